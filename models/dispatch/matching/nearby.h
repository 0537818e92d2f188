/* The spatial index of a round: which drivers are, or will soon be, nearest to a place. */
#ifndef TL_DISPATCH_NEARBY_H
#define TL_DISPATCH_NEARBY_H

#include "models/dispatch/matching/round.h"

/* Fills round->nearby with about `wanted` drivers who are not due home, and those who are due and
 * as near. Returns false if it has listed every driver. */
bool tl_find_nearby(tl_world *world, const tl_pool *pool, tl_round *round, const tl_load *load,
                    size_t wanted);

#endif
