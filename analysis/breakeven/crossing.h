/* Where does a noisy curve cross zero, and where can it not be told from zero?
 *
 * Each replication's curve is taken as straight between the points. The values at which a t test
 * does not reject zero form a 95% confidence set for a crossing. For a straight line that is the
 * interval of Fieller (1954), "Some problems in interval estimation"; like his, the set may be
 * empty, be in pieces, or run on beyond the points. */
#ifndef TL_BREAKEVEN_CROSSING_H
#define TL_BREAKEVEN_CROSSING_H

#include "sim/arena.h"

typedef struct {
    const double *x; /* rising; at least two */
    const double *y; /* by point, then replication */
    size_t points, replications;
} tl_curve;

typedef struct {
    double from, to;
    int sign; /* 0 where the curve cannot be told from zero */
} tl_lever_span;

typedef struct {
    double x;
    double low,
        high; /* infinite where the interval passes the last point; NaN for one replication */
} tl_crossing;

typedef struct {
    tl_lever_span
        *spans; /* from the first point to the last; for one replication, by its own sign */
    size_t span_count;
    tl_crossing *crossings; /* of the mean; none if that is zero throughout */
    size_t crossing_count;
    bool always_zero;
} tl_crossings;

bool tl_find_crossings(const tl_curve *curve, tl_arena *arena, tl_crossings *found);

#endif
