/* The timing of a run of visits, such that two runs join in O(1).
 *
 * A vehicle that is late is put back to the window's end, and the time so gained is its warp.
 * Vidal, Crainic, Gendreau and Prins (2013), "A hybrid genetic algorithm with adaptive diversity
 * management for a large class of vehicle routing problems with time-windows". */
#ifndef TL_ROUTING_SPAN_H
#define TL_ROUTING_SPAN_H

#include "models/optimizers/routing/routing.h"

typedef struct {
    double duration, warp;
    double earliest, latest; /* the starts that give the least of both */
} tl_span;

/* A limit with room for the rounding of a sum that meets it exactly. */
static inline double tl_lenient(double limit)
{
    return limit * (1 + 1e-11);
}

/* Unlike fmax and fmin, these compile to one instruction. */
static inline double tl_larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double tl_smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline tl_span tl_span_of_stop(const tl_stop *stop)
{
    return (tl_span){stop->service_time, 0, stop->opens, tl_lenient(stop->closes)};
}

static inline tl_span tl_span_of_depot(const tl_depot *depot)
{
    return (tl_span){0, 0, depot->opens, tl_lenient(depot->closes)};
}

/* The drive must be finite. */
static inline tl_span tl_span_join(tl_span first, double drive, tl_span second)
{
    double reach = first.duration - first.warp + drive;
    double wait = tl_larger(second.earliest - reach - first.latest, 0);
    double warp = tl_larger(first.earliest + reach - second.latest, 0);
    return (tl_span){first.duration + drive + wait + second.duration,
                     first.warp + warp + second.warp,
                     tl_larger(second.earliest - reach, first.earliest) - wait,
                     tl_smaller(second.latest - reach, first.latest) + warp};
}

/* Zero if the span keeps its windows and the depot's limit on duration. */
static inline double tl_span_overrun(tl_span span, const tl_depot *depot)
{
    return span.warp + tl_larger(span.duration - tl_lenient(depot->max_duration), 0);
}

#endif
