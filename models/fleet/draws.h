/* The fleet's random streams. */
#ifndef TL_FLEET_DRAWS_H
#define TL_FLEET_DRAWS_H

#include <math.h>

#include <gsl/gsl_randist.h>

#include "sim/stream.h"

/* What a stream is for. The numbers decide the draws, so they never change. */
enum {
    TL_DRAW_ARRIVALS = 1,
    TL_DRAW_LOADING = 2,
    TL_DRAW_UNLOADING = 3,
    TL_DRAW_QUITS = 4,
    TL_DRAW_DETENTION = 5,
    TL_DRAW_LOADED_TRAVEL = 6,
    TL_DRAW_EMPTY_TRAVEL = 7,
    TL_DRAW_BREAKDOWNS = 8,
    TL_DRAW_SHOP = 9,
    TL_DRAW_TASTES = 10,
    TL_DRAW_HIRING = 11,
};

/* Lognormal, with a mean of 1 and a standard deviation of `spread`. */
static inline double tl_draw_factor(double spread, tl_stream *stream)
{
    gsl_rng rng = tl_stream_as_gsl(stream);
    double log_variance = log1p(spread * spread);
    return gsl_ran_lognormal(&rng, -log_variance / 2, sqrt(log_variance));
}

#endif
