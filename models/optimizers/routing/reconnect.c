/* 2-opt within a route and 2-opt* between two. The estimates take distances to be the same both
 * ways and ignore time; the plan prices the move in full once it is made. */
#include "models/optimizers/routing/search.h"

#define NEIGHBOURS_TRIED 10
/* Ends are traded at one try in so many, as that takes a walk along both routes to judge. */
#define TRADE_CHANCE 2

/* What is added by joining a to b, and the visits after them to each other. */
static double cost_of_crossing(const tl_routes *plan, int a, int b)
{
    const tl_visit *visits = plan->visits;
    return (double)tl_routes_leg(plan, a, b) + tl_routes_leg(plan, visits[a].next, visits[b].next) -
           visits[a].leg - visits[b].leg;
}

static bool comes_before(const tl_routes *plan, int a, int b)
{
    if (!tl_routes_is_stop(plan, b))
        return false;
    do
        a = plan->visits[a].next;
    while (a != b && tl_routes_is_stop(plan, a));
    return a == b;
}

static bool reverse_between(tl_routes *plan, int a, int b, double allowance)
{
    if (plan->visits[a].next == b || plan->visits[b].next == a ||
        cost_of_crossing(plan, a, b) >= allowance)
        return false;
    int before = comes_before(plan, a, b) ? a : b, last = a + b - before;
    for (int first = plan->visits[before].next; first != last; first = plan->visits[before].next) {
        tl_routes_remove(plan, first);
        tl_routes_add(plan, first, last);
    }
    return true;
}

static int step(const tl_routes *plan, int visit, bool forward)
{
    return forward ? plan->visits[visit].next : plan->visits[visit].previous;
}

/* The demand from a visit to the depot, in one direction. */
static double load_from(const tl_routes *plan, int visit, bool forward)
{
    double load = 0;
    for (; tl_routes_is_stop(plan, visit); visit = step(plan, visit, forward))
        load += plan->atlas->stops[visit].demand;
    return load;
}

static void lift_from(tl_route_search *search, int visit, bool forward)
{
    while (tl_routes_is_stop(&search->plan, visit)) {
        int next = step(&search->plan, visit, forward);
        tl_routes_remove(&search->plan, visit);
        search->removed[search->removed_count++] = visit;
        visit = next;
    }
}

/* Lays removed stops in a row that leads away from `anchor`. */
static void lay(tl_route_search *search, int first, int end, int anchor, bool forward)
{
    tl_routes *plan = &search->plan;
    for (int i = first; i < end; anchor = search->removed[i++])
        tl_routes_add(plan, search->removed[i], forward ? anchor : plan->visits[anchor].previous);
}

/* What lies beyond `a` in its direction changes places with `b` and what lies beyond in its own. */
static bool trade_ends(tl_route_search *search, int a, bool a_forward, int b, bool b_forward,
                       double allowance)
{
    tl_routes *plan = &search->plan;
    int beyond_a = step(plan, a, a_forward), short_of_b = step(plan, b, !b_forward);
    double cost = (double)tl_routes_leg(plan, a, b) + tl_routes_leg(plan, short_of_b, beyond_a) -
                  tl_routes_leg(plan, a, beyond_a) - tl_routes_leg(plan, short_of_b, b);
    if (cost >= allowance)
        return false;
    double gained = load_from(plan, b, b_forward) - load_from(plan, beyond_a, a_forward);
    double room_a = plan->routes[plan->visits[a].route].room;
    double room_b = plan->routes[plan->visits[b].route].room;
    /* The ruin that follows may shed an overload of about a stop or two. */
    double sheddable = plan->atlas->stops[a].demand + plan->atlas->stops[b].demand;
    if (gained > room_a + sheddable || -gained > room_b + sheddable)
        return false;
    lift_from(search, b, b_forward);
    int from_b = search->removed_count;
    lift_from(search, beyond_a, a_forward);
    lay(search, 0, from_b, a, a_forward);
    lay(search, from_b, search->removed_count, short_of_b, b_forward);
    search->removed_count = 0;
    return true;
}

bool tl_search_reconnect(tl_route_search *search, int stop, double allowance)
{
    tl_routes *plan = &search->plan;
    int count = plan->atlas->neighbour_count;
    if (count == 0)
        return false;
    int choice = tl_search_draw(search, 4 * (count < NEIGHBOURS_TRIED ? count : NEIGHBOURS_TRIED));
    int other = tl_atlas_neighbours(plan->atlas, stop)[choice / 4];
    bool forward = choice & 1, other_forward = choice & 2;
    const tl_visit *a = &plan->visits[stop], *b = &plan->visits[other];
    if (a->route == b->route)
        return forward ? reverse_between(plan, stop, other, allowance)
                       : reverse_between(plan, a->previous, b->previous, allowance);
    return tl_search_draw(search, TRADE_CHANCE) == 0 &&
           trade_ends(search, stop, forward, other, other_forward, allowance);
}
