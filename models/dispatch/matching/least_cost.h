/* Matches a round exactly: as many loads as possible, at least cost. */
#ifndef TL_DISPATCH_LEAST_COST_H
#define TL_DISPATCH_LEAST_COST_H

#include "models/dispatch/matching/round.h"
#include "models/optimizers/matching/assignment.h"

/* What a pair costs beyond tl_present_cost: the policy's view of the future. */
typedef double tl_future_cost(const tl_world *world, double empty_price, const tl_driver *driver,
                              const tl_load *load, const tl_pair *pair);

/* Starts as {0}. After a match it holds the problem and its solution. */
typedef struct {
    tl_matching_workspace workspace;
    TL_VECTOR(tl_assignment_arc) arcs;
    tl_assignment_problem problem;
    tl_assignment_solution solution;
} tl_least_cost;

/* As a tl_matcher. A pair that misses a window is left out if the load has one that keeps it. */
const int *tl_match_least_cost(tl_world *world, const tl_round *round, tl_future_cost *future,
                               tl_least_cost *matcher);

void tl_least_cost_free(tl_least_cost *matcher);

#endif
