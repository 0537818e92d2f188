/* Which of a sweep's inputs matter most to a metric: a rank regression over the cases' means.
 *
 * The named cases that the sweep was crossed with count as one more input, "case". */
#ifndef TL_ANALYSIS_SENSITIVITY_H
#define TL_ANALYSIS_SENSITIVITY_H

#include "analysis/results.h"
#include "sim/arena.h"

typedef struct {
    const char *input;
    double explained;   /* the R squared that is lost without it */
    double coefficient; /* from -1 to 1; NaN for an input whose values are not numbers */
    bool clear;         /* it explains more than chance would */
} tl_influence;

typedef struct {
    double r_squared;
    const tl_influence *influences; /* the largest first */
    size_t count; /* 0 without a sweep, with too few cases, or if the metric never changes */
} tl_sensitivity;

/* Cases in which the metric has no value are left out. */
tl_sensitivity tl_sensitivity_of(const tl_results *results, const char *metric, tl_arena *arena);

#endif
