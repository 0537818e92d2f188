/* Ruin and recreate under simulated annealing.
 *
 * Christiaens and Vanden Berghe (2020), "Slack induction by string removals for vehicle routing
 * problems". Here overload and lateness are allowed at prices that adapt, which is how a limited
 * fleet is met, and 2-opt moves make the long changes that strings cannot. */
#ifndef TL_ROUTING_SEARCH_H
#define TL_ROUTING_SEARCH_H

#include "models/optimizers/routing/plan.h"

typedef struct {
    tl_routes plan;
    tl_stream stream;
    double overload_price, overrun_price; /* in distance */
    int *removed, removed_count;
    double *keys; /* by which the removed stops are sorted */
    int until_blink;
} tl_route_search;

/* From 0 to count - 1. */
static inline int tl_search_draw(tl_route_search *search, int count)
{
    return (int)((tl_stream_bits(&search->stream) >> 32) * (uint64_t)count >> 32);
}

/* Removes strings of stops from the routes near `centre`. */
void tl_search_ruin(tl_route_search *search, int centre);

/* Adds each removed stop where it costs least. Gives up, and returns false, as soon as the stops
 * cannot be added for less than `allowance`. */
bool tl_search_recreate(tl_route_search *search, double allowance);

/* Tries one way to join the stop to a neighbour, by reversing part of their route or by trading
 * the ends of their two. Makes the move if it seems to add less than `allowance`. */
bool tl_search_reconnect(tl_route_search *search, int stop, double allowance);

#endif
