/* A round: the drivers, loads and allowed pairs of one pool at one epoch, for a policy to match.
 *
 * Each waiting load is paired with the drivers nearest to it, found by walking out from its place,
 * so a round costs O(loads * drivers_per_load) however large the fleet. Of a long backlog, only the
 * oldest few loads of each line take part: enough for all the drivers there are.
 *
 * A match is carried out only if its driver is free and must leave now. The rest is a plan, which
 * the next round makes afresh. */
#ifndef TL_DISPATCH_ROUND_H
#define TL_DISPATCH_ROUND_H

#include "models/fleet/policy.h"

typedef struct {
    int column;
    double empty_distance;
    tl_time arrival, start; /* at the load; and of loading */
    double late_hours;      /* for the pickup and the delivery together */
} tl_pair;

/* Rows are loads and columns are drivers. Starts as {.drivers_per_load = n}, and keeps its memory
 * from one epoch to the next. */
typedef struct {
    size_t drivers_per_load;

    TL_VECTOR(tl_load *) loads;
    TL_VECTOR(tl_driver *) drivers;
    TL_VECTOR(tl_pair) pairs;
    TL_VECTOR(size_t) first; /* row i has pairs[first[i]] up to pairs[first[i + 1]] */
    bool is_partial;         /* some waiting load, or some pair, was left out for size */

    int *column_of;        /* by driver; valid only if drivers[] agrees */
    tl_place **neighbours; /* by place, nearest first; made on first use */
    TL_VECTOR(tl_driver *) nearby;
} tl_round;

/* Returns the matched column of each row, or a negative number; NULL after an error. */
typedef const int *tl_matcher(tl_world *world, const tl_round *round);

/* Gathers, matches and assigns, again if the round was partial, and asks for the epoch at which the
 * first postponed match must leave. */
void tl_play_rounds(tl_world *world, tl_pool *pool, tl_round *round, tl_matcher *match);

void tl_round_free(tl_round *round);

#endif
