#include "models/optimizers/routing/search.h"

#define MEAN_REMOVED 10
#define LONGEST_STRING 10
#define MOST_STRINGS (2 * MEAN_REMOVED)
#define LONG_ROUTE 50
/* A split string spares a run of stops in its middle, which ends at each with one chance in: */
#define SPARED_RUN 100

/* Removes `length` stops of a string that holds `stop` and `spared` more. */
static void remove_string(tl_route_search *search, int stop, int length, int spared)
{
    tl_routes *plan = &search->plan;
    const tl_visit *visits = plan->visits;
    int first = stop, last = stop, count = 1;
    for (int behind = tl_search_draw(search, length + spared);
         behind > 0 && tl_routes_is_stop(plan, visits[first].previous); behind--, count++)
        first = visits[first].previous;
    for (; count < length + spared && tl_routes_is_stop(plan, visits[last].next); count++)
        last = visits[last].next;
    for (; count < length + spared; count++)
        first = visits[first].previous;

    int gap_at = spared > 0 ? 1 + tl_search_draw(search, length - 1) : 0;
    for (int i = 0, visit = first; i < count; i++) {
        int next = visits[visit].next;
        if (i < gap_at || i >= gap_at + spared) {
            tl_routes_remove(plan, visit);
            search->removed[search->removed_count++] = visit;
        }
        visit = next;
    }
}

static void ruin_route(tl_route_search *search, int stop, double longest)
{
    int size = search->plan.routes[search->plan.visits[stop].route].size;
    int length = 1 + (int)(tl_stream_uniform(&search->stream) * tl_smaller(size, longest));
    int spared = 0;
    if (length > 1 && length < size && tl_search_draw(search, 2) == 0)
        for (spared = 1; length + spared < size && tl_search_draw(search, SPARED_RUN) > 0;)
            spared++;
    remove_string(search, stop, length < size ? length : size, spared);
}

/* A long route may pass the centre several times, and then loses a string from each pass. */
static bool may_ruin(const tl_routes *plan, int stop, const int *ruined, int count)
{
    const tl_visit *visit = &plan->visits[stop];
    if (visit->route == TL_UNROUTED)
        return false;
    for (int i = 0; i < count; i++)
        if (ruined[i] == visit->route)
            return plan->routes[visit->route].size > LONG_ROUTE;
    return true;
}

void tl_search_ruin(tl_route_search *search, int centre)
{
    const tl_routes *plan = &search->plan;
    const tl_atlas *atlas = plan->atlas;
    double longest = tl_smaller(LONGEST_STRING, (double)atlas->stop_count / plan->used);
    double most_strings = 4.0 * MEAN_REMOVED / (1 + longest) - 1;
    int strings = 1 + (int)(tl_stream_uniform(&search->stream) * most_strings);
    int ruined[MOST_STRINGS], count = 0;
    const int *neighbours = tl_atlas_neighbours(atlas, centre);
    for (int i = -1; i < atlas->neighbour_count && count < strings; i++) {
        int stop = i < 0 ? centre : neighbours[i];
        if (may_ruin(plan, stop, ruined, count)) {
            ruined[count++] = plan->visits[stop].route;
            ruin_route(search, stop, longest);
        }
    }
}
