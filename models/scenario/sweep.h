/* A sweep: the points at which every case of a study is run. They are all combinations of its
 * ranges, with the last key changing fastest, or else a Latin hypercube sample of them. */
#ifndef TL_SCENARIO_SWEEP_H
#define TL_SCENARIO_SWEEP_H

#include "models/scenario/scenario.h"

#define TL_MAX_CASES 10000

typedef struct {
    const char *name;       /* "drivers=500, policy=nearest" or "sample 07" */
    const tl_node *changes; /* a mapping of keys to values */
    const tl_factor *factors;
    size_t factor_count;
} tl_sweep_point;

typedef struct {
    const tl_sweep_point *points;
    size_t count; /* 0 without a sweep */
} tl_sweep;

/* Refuses a sweep that, crossed with `case_count` cases, would pass TL_MAX_CASES. */
bool tl_read_sweep(const struct tl_settings *settings, size_t case_count, tl_arena *arena,
                   tl_sweep *sweep);

#endif
