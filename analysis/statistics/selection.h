/* Selection of the best of several systems: Kim and Nelson (2001), "A fully sequential procedure
 * for indifference-zone selection in simulation".
 *
 * If the best mean leads the others by at least the indifference, it is chosen with at least the
 * confidence. Observations should be about normal; common random numbers make it end sooner. */
#ifndef TL_STATISTICS_SELECTION_H
#define TL_STATISTICS_SELECTION_H

#include <stdint.h>

#include "sim/arena.h"

typedef struct {
    size_t systems;
    double indifference, confidence;
    uint64_t first_observations; /* at least 2 */
    uint64_t max_observations;
    /* Gives observation `index`, from 0, of each system that is still in. Larger is better, and
     * one that is not finite puts its system out. Returns false after an error. */
    bool (*observe)(void *context, const bool *still_in, uint64_t index, double *values);
    void *context;
} tl_selection_problem;

typedef struct {
    size_t best;
    bool guaranteed;        /* false if the cap came first: `best` then just has the best mean */
    bool *still_in;         /* by system */
    uint64_t *observations; /* by system */
} tl_selection;

bool tl_select_best(const tl_selection_problem *problem, tl_arena *arena, tl_selection *selection);

#endif
