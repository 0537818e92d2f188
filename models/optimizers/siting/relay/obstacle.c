#include "models/optimizers/siting/relay/obstacle.h"

#include <math.h>

/* To four digits, and upward, so that the figure works when it is typed in as a limit. */
static double round_up(double value)
{
    double scale = pow(10, 3 - floor(log10(value)));
    return ceil(value * scale * (1 - 1e-12)) / scale;
}

static const char *id_of(const tl_relay_problem *problem, tl_place place)
{
    return problem->geography->places[place].id;
}

static const char *out_of_reach(const tl_relay_layout *layout, tl_place place, bool outbound,
                                tl_arena *arena)
{
    const tl_relay_problem *problem = layout->network->problem;
    double nearest = INFINITY;
    for (uint32_t i = 0; i < layout->open_count; i++) {
        tl_place site = problem->sites[layout->open_sites[i]].place;
        nearest = fmin(nearest, tl_relay_reach(problem, place, site, outbound));
    }
    if (isinf(nearest))
        return tl_arena_printf(arena, "no road joins \"%s\" to any site. Add a site near it",
                               id_of(problem, place));
    double needed = round_up(nearest), limit = problem->max_local_distance;
    return tl_arena_printf(arena,
                           "no site lies within %g of \"%s\": the nearest is %g away, %.4g too "
                           "far. Add a site near it, or raise network.max_local_distance to %g",
                           limit, id_of(problem, place), needed, needed - limit, needed);
}

/* The longest hop of a chain. */
typedef struct {
    double distance;
    tl_place from, to;
    bool settled;
} bottleneck;

/* Of all chains from an entry to an exit, the one whose longest hop is shortest. */
static bottleneck narrowest_gap(const tl_relay_layout *layout, const tl_relay_lane *lane,
                                bottleneck *gaps)
{
    const tl_relay_problem *problem = layout->network->problem;
    tl_relay_links entries = layout->entries[lane->origin];
    tl_relay_links exits = layout->exits[lane->destination];
    for (size_t site = 0; site < problem->site_count; site++)
        gaps[site] = (bottleneck){.distance = INFINITY, .settled = !layout->open[site]};
    for (uint32_t i = 0; i < entries.count; i++)
        gaps[entries.items[i].to].distance = 0;

    for (;;) {
        uint32_t at = TL_NO_SITE;
        for (uint32_t site = 0; site < problem->site_count; site++)
            if (!gaps[site].settled &&
                (at == TL_NO_SITE || gaps[site].distance < gaps[at].distance))
                at = site;
        for (uint32_t i = 0; i < exits.count; i++)
            if (exits.items[i].to == at)
                return gaps[at];
        gaps[at].settled = true;
        for (uint32_t site = 0; site < problem->site_count; site++) {
            bottleneck hop = {.from = problem->sites[at].place, .to = problem->sites[site].place};
            hop.distance = tl_distance(problem->geography, hop.from, hop.to);
            if (hop.distance < gaps[at].distance)
                hop = gaps[at];
            hop.settled = false;
            if (!gaps[site].settled && hop.distance < gaps[site].distance)
                gaps[site] = hop;
        }
    }
}

static const char *no_chain(const tl_relay_layout *layout, const tl_relay_lane *lane,
                            tl_arena *arena)
{
    const tl_relay_problem *problem = layout->network->problem;
    const char *origin = id_of(problem, lane->origin);
    const char *destination = id_of(problem, lane->destination);
    bottleneck *gaps = tl_arena_array(arena, bottleneck, problem->site_count);
    if (!gaps)
        return NULL;
    bottleneck gap = narrowest_gap(layout, lane, gaps);
    if (isinf(gap.distance))
        return tl_arena_printf(arena,
                               "no road joins the sites near \"%s\" to those near \"%s\". Add the "
                               "missing distances",
                               origin, destination);
    double needed = round_up(gap.distance), limit = problem->max_lane_distance;
    return tl_arena_printf(arena,
                           "no chain of hops within %g joins \"%s\" to \"%s\": the hop from \"%s\" "
                           "to \"%s\" is %g long, %.4g too far. Add a site between them, or raise "
                           "network.max_lane_distance to %g",
                           limit, origin, destination, id_of(problem, gap.from),
                           id_of(problem, gap.to), needed, needed - limit, needed);
}

static const char *too_roundabout(const tl_relay_problem *problem, const tl_relay_lane *lane,
                                  double shortest, tl_arena *arena)
{
    double allowed = (1 + problem->max_circuity) * lane->direct_distance;
    const char *cure =
        lane->direct_distance > 0
            ? tl_arena_printf(arena,
                              "Add a site nearer the straight line, or raise network.max_circuity "
                              "to %g",
                              round_up(shortest / lane->direct_distance - 1))
            : "Add a site at the place itself, or remove network.max_circuity";
    if (!cure)
        return NULL;
    return tl_arena_printf(arena,
                           "the shortest relay route from \"%s\" to \"%s\" is %g long where a "
                           "circuity of %g allows %g, %.4g too far. %s",
                           id_of(problem, lane->origin), id_of(problem, lane->destination),
                           shortest, problem->max_circuity, allowed, shortest - allowed, cure);
}

const char *tl_relay_obstacle(const tl_relay_layout *layout, const tl_relay_lane *lane,
                              tl_arena *arena)
{
    const tl_relay_problem *problem = layout->network->problem;
    tl_relay_links entries = layout->entries[lane->origin];
    tl_relay_links exits = layout->exits[lane->destination];
    if (layout->open_count == 0)
        return tl_arena_printf(arena, "there is no relay site at all. Add one within %g of \"%s\"",
                               problem->max_local_distance, id_of(problem, lane->origin));
    if (entries.count == 0)
        return out_of_reach(layout, lane->origin, true, arena);
    if (exits.count == 0)
        return out_of_reach(layout, lane->destination, false, arena);

    double shortest = INFINITY;
    for (uint32_t i = 0; i < entries.count; i++)
        for (uint32_t j = 0; j < exits.count; j++) {
            tl_relay_link entry = entries.items[i], exit = exits.items[j];
            double hops = layout->chain[entry.to * problem->site_count + exit.to];
            shortest = fmin(shortest, entry.distance + hops + exit.distance);
        }
    return isinf(shortest) ? no_chain(layout, lane, arena)
                           : too_roundabout(problem, lane, shortest, arena);
}
