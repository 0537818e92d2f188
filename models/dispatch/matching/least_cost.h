/* Matches a round exactly: as many loads as possible, at least cost. */
#ifndef TL_DISPATCH_LEAST_COST_H
#define TL_DISPATCH_LEAST_COST_H

#include "models/dispatch/matching/dispatcher.h"

/* Each arc costs its pair's cost less the load's tl_delay_cost. The dispatcher keeps the problem
 * and its solution. */
const int *tl_match_least_cost(tl_world *world, tl_dispatcher *self, tl_round *round);

/* Opens a dispatcher that matches so, and spares its effort in a large pool. */
bool tl_least_cost_open(tl_world *world, tl_pair_price *cost);

#endif
