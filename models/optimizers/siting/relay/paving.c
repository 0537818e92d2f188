/* A cheapest path towards the destination, on which a site that must be added costs a penalty.
 * The penalty falls until the path is short enough. */
#include "models/optimizers/siting/relay/paving.h"

#include <math.h>

#define LONGEST_BRIDGE_HOPS 4

typedef struct {
    tl_place place;
    double remaining; /* to the destination */
    double newness;   /* 0 for a site, up to 1 for a point in the open country */
    double cost, length;
    uint32_t before;
} stop;

static int farthest_first(const void *a, const void *b)
{
    const stop *first = a, *second = b;
    if (first->remaining != second->remaining)
        return first->remaining > second->remaining ? -1 : 1;
    return (first->place > second->place) - (first->place < second->place);
}

static uint32_t list_stops(const tl_relay_draft *draft, const tl_relay_lane *lane,
                           double max_length, const double *busyness, stop *stops)
{
    uint32_t count = 0;
    for (tl_place place = 0; place < draft->geography.place_count; place++) {
        double remaining = tl_relay_draft_distance(draft, place, lane->destination);
        if (tl_relay_draft_distance(draft, lane->origin, place) + remaining <= max_length)
            stops[count++] = (stop){
                .place = place,
                .remaining = remaining,
                .newness = draft->is_site[place] ? 0 : 0.7 - 0.3 * busyness[place],
            };
    }
    qsort(stops, count, sizeof *stops, farthest_first);
    return count;
}

/* Whether a place could enter or leave by a stop, were that a site. */
static bool may_use(const tl_relay_draft *draft, tl_place place, tl_place site, bool outbound)
{
    double out = tl_relay_draft_distance(draft, place, site);
    double in = tl_relay_draft_distance(draft, site, place);
    if (!draft->problem.single_assignment)
        return tl_within(outbound ? out : in, draft->problem.max_local_distance);
    const tl_relay_reach_list *assigned = &draft->entries[place];
    return site == place || (assigned->count > 0 && draft->sites[assigned->items[0].to] == site);
}

static void reach_stop(const tl_relay_draft *draft, stop *stops, uint32_t at, double max_length,
                       double penalty)
{
    stop *here = &stops[at];
    double horizon = here->remaining + LONGEST_BRIDGE_HOPS * draft->problem.max_lane_distance;
    for (uint32_t before = at; before-- > 0 && stops[before].remaining <= horizon;) {
        const stop *there = &stops[before];
        if (there->cost + there->remaining - here->remaining >= here->cost)
            continue;
        double length, hops = tl_relay_draft_span(draft, there->place, here->place, &length);
        double cost = there->cost + length + penalty * (hops - 1);
        if (cost < here->cost && there->length + length + here->remaining <= max_length) {
            here->cost = cost;
            here->length = there->length + length;
            here->before = before;
        }
    }
}

/* Gives the last stop of the path. */
static uint32_t find_path(const tl_relay_draft *draft, const tl_relay_lane *lane, stop *stops,
                          uint32_t count, double max_length, double penalty)
{
    uint32_t last = TL_NO_SITE;
    double least = INFINITY;
    for (uint32_t at = 0; at < count; at++) {
        stop *here = &stops[at];
        here->before = TL_NO_SITE;
        here->cost = here->length = may_use(draft, lane->origin, here->place, true)
                                        ? tl_relay_draft_distance(draft, lane->origin, here->place)
                                        : INFINITY;
        reach_stop(draft, stops, at, max_length, penalty);
        here->cost += penalty * here->newness;
        if (here->cost + here->remaining < least &&
            may_use(draft, lane->destination, here->place, false)) {
            least = here->cost + here->remaining;
            last = at;
        }
    }
    return last;
}

bool tl_relay_pave(tl_relay_draft *draft, const tl_relay_lane *lane, double max_length,
                   const double *busyness)
{
    stop *stops = malloc(draft->geography.place_count * sizeof *stops);
    if (!stops)
        return tl_out_of_memory(draft->error);
    uint32_t count = list_stops(draft, lane, max_length, busyness, stops), at = TL_NO_SITE;
    double penalty = fmin(draft->problem.max_lane_distance, max_length);
    for (int attempt = 0; attempt < 4 && at == TL_NO_SITE; attempt++)
        at = find_path(draft, lane, stops, count, max_length, ldexp(penalty, -2 * attempt));

    bool done = at == TL_NO_SITE || tl_relay_draft_add(draft, stops[at].place);
    for (; done && at != TL_NO_SITE && stops[at].before != TL_NO_SITE; at = stops[at].before)
        done = tl_relay_draft_bridge(draft, stops[stops[at].before].place, stops[at].place);
    free(stops);
    return done;
}
