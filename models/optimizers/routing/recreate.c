/* Cheapest insertion. Most gaps are never priced: a route is passed over if its overload alone
 * costs too much, and far routes are searched only when nothing near will do. */
#include <math.h>

#include "models/optimizers/routing/search.h"

#define NEIGHBOURS_TRIED 12
#define SHORT_ROUTE 40
/* One chance in so many: that a better gap is overlooked, that a route is opened unasked, and that
 * far routes are searched whole when nothing near will do. */
#define BLINK 100
#define FRESH_START 100
#define FAR_SEARCH 8

/* The search for one stop's gap. */
typedef struct {
    tl_route_search *search;
    const tl_visit *visits;
    const float *from, *to;
    int stop;
    double demand;
    double cost; /* of the best so far, which is a gap or else a new route */
    int after, depot;
} insertion;

static inline double load_cost(const insertion *best, double room)
{
    return best->search->overload_price *
           tl_smaller(tl_larger(best->demand - room, 0), best->demand);
}

static double overrun_between(const tl_atlas *atlas, tl_span head, int from, int stop, int to,
                              tl_span tail, int depot)
{
    head = tl_span_join(head, atlas->drives[tl_atlas_cell(atlas, from, stop)],
                        tl_span_of_stop(&atlas->stops[stop]));
    head = tl_span_join(head, atlas->drives[tl_atlas_cell(atlas, stop, to)], tail);
    return tl_span_overrun(head, &atlas->depots[depot]);
}

static void weigh_gap(insertion *best, int after, double cost)
{
    tl_route_search *search = best->search;
    tl_routes *plan = &search->plan;
    if (plan->atlas->drives) {
        const tl_visit *visit = &best->visits[after];
        const tl_route *route = &plan->routes[visit->route];
        if (!route->timed)
            tl_routes_time(plan, visit->route);
        double overrun = overrun_between(plan->atlas, plan->heads[after], visit->place, best->stop,
                                         best->visits[visit->next].place, plan->tails[visit->next],
                                         route->depot);
        cost += search->overrun_price * (overrun - route->overrun);
        if (cost >= best->cost)
            return;
    }
    if (--search->until_blink <= 0 && isfinite(best->cost)) {
        search->until_blink = 1 + tl_search_draw(search, 2 * BLINK);
        return;
    }
    best->cost = cost;
    best->after = after;
}

static inline void try_gap(insertion *best, int after, double surcharge)
{
    const tl_visit *visit = &best->visits[after];
    double cost = surcharge + (best->to[visit->place] +
                               best->from[best->visits[visit->next].place] - visit->leg);
    if (cost < best->cost)
        weigh_gap(best, after, cost);
}

static inline void try_route(insertion *best, int route, bool ends_only)
{
    const tl_routes *plan = &best->search->plan;
    double surcharge = load_cost(best, plan->routes[route].room);
    if (surcharge >= best->cost)
        return;
    int home = plan->atlas->stop_count + route;
    try_gap(best, home, surcharge);
    if (ends_only)
        try_gap(best, best->visits[home].previous, surcharge);
    else
        for (int visit = best->visits[home].next; visit != home; visit = best->visits[visit].next)
            try_gap(best, visit, surcharge);
}

static void try_new_routes(insertion *best)
{
    const tl_routes *plan = &best->search->plan;
    const tl_atlas *atlas = plan->atlas;
    for (int depot = 0, home = atlas->stop_count; depot < atlas->depot_count; depot++, home++) {
        double cost = best->to[home] + best->from[home] +
                      load_cost(best, tl_lenient(atlas->depots[depot].capacity));
        if (plan->idle[depot] == 0 || cost >= best->cost)
            continue;
        tl_span hours = tl_span_of_depot(&atlas->depots[depot]);
        if (atlas->drives)
            cost += best->search->overrun_price *
                    overrun_between(atlas, hours, home, best->stop, home, hours, depot);
        if (cost < best->cost) {
            best->cost = cost;
            best->depot = depot;
        }
    }
}

/* The routes that have just lost stops have room, and are searched first and whole. */
static inline bool goes_first(const tl_route *route)
{
    return route->touched && route->size <= SHORT_ROUTE;
}

static void try_gaps(insertion *best)
{
    const tl_routes *plan = &best->search->plan;
    const tl_atlas *atlas = plan->atlas;
    for (int i = 0; i < plan->touched_count; i++) {
        const tl_route *route = &plan->routes[plan->touched[i]];
        if (route->size > 0 && goes_first(route))
            try_route(best, plan->touched[i], false);
    }
    const int *neighbours = tl_atlas_neighbours(atlas, best->stop);
    int count =
        atlas->neighbour_count < NEIGHBOURS_TRIED ? atlas->neighbour_count : NEIGHBOURS_TRIED;
    for (int i = 0; i < count; i++) {
        const tl_visit *visit = &best->visits[neighbours[i]];
        if (visit->route == TL_UNROUTED || goes_first(&plan->routes[visit->route]))
            continue;
        double surcharge = load_cost(best, plan->routes[visit->route].room);
        if (surcharge < best->cost) {
            try_gap(best, neighbours[i], surcharge);
            try_gap(best, visit->previous, surcharge);
        }
    }
    /* A gap between two far visits is cheap only on a long leg, as those at a depot are. */
    bool ends_only =
        count > 0 && (best->cost <= best->from[neighbours[count - 1]] ||
                      (isfinite(best->cost) && tl_search_draw(best->search, FAR_SEARCH) > 0));
    for (int rank = 0; rank < plan->used; rank++)
        if (!goes_first(&plan->routes[plan->order[rank]]))
            try_route(best, plan->order[rank], ends_only);
}

/* Takes the cost out of the allowance. */
static bool insert(tl_route_search *search, int stop, bool prefer_new_route, double *allowance)
{
    tl_routes *plan = &search->plan;
    const tl_atlas *atlas = plan->atlas;
    insertion best = {
        .search = search,
        .visits = plan->visits,
        .from = &atlas->from[tl_atlas_cell(atlas, stop, 0)],
        .to = &atlas->to[tl_atlas_cell(atlas, stop, 0)],
        .stop = stop,
        .demand = atlas->stops[stop].demand,
        .cost = *allowance,
        .after = TL_UNROUTED,
        .depot = TL_UNROUTED,
    };
    try_new_routes(&best);
    if (!prefer_new_route || best.depot == TL_UNROUTED)
        try_gaps(&best);
    if (best.after == TL_UNROUTED && best.depot == TL_UNROUTED)
        return false;
    *allowance -= best.cost;
    tl_routes_add(plan, stop,
                  best.after != TL_UNROUTED ? best.after : tl_routes_new_route(plan, best.depot));
    return true;
}

/* Of 11 sorts, 4 are at random, 4 by demand, 2 far first and 1 near first. Where time is limited
 * there are 4 more, by the windows. */
static double sort_key(tl_route_search *search, int stop, int rule)
{
    const tl_atlas *atlas = search->plan.atlas;
    const tl_stop *facts = &atlas->stops[stop];
    if (rule < 4)
        return tl_stream_uniform(&search->stream);
    if (rule < 8)
        return -facts->demand;
    if (rule < 11)
        return rule < 10 ? -atlas->remoteness[stop] : atlas->remoteness[stop];
    return rule < 13 ? facts->closes - facts->opens : rule < 14 ? facts->opens : -facts->closes;
}

bool tl_search_recreate(tl_route_search *search, double allowance)
{
    int rule = tl_search_draw(search, search->plan.atlas->drives ? 15 : 11);
    for (int i = 0; i < search->removed_count; i++) {
        int stop = search->removed[i], at = i;
        double key = sort_key(search, stop, rule);
        for (; at > 0 && search->keys[at - 1] > key; at--) {
            search->keys[at] = search->keys[at - 1];
            search->removed[at] = search->removed[at - 1];
        }
        search->keys[at] = key;
        search->removed[at] = stop;
    }
    /* A new route seldom pays for its first stop, though it may for several. */
    bool fresh_start = tl_search_draw(search, FRESH_START) == 0;
    bool whole = true;
    for (int i = 0; whole && i < search->removed_count; i++)
        whole = insert(search, search->removed[i], fresh_start && i == 0, &allowance);
    search->removed_count = 0;
    return whole;
}
