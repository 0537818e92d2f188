/* Rank regression: which inputs does an output follow?
 *
 * A linear fit to ranks suits any relation that only rises or only falls, and R squared says how
 * well this one does. Iman and Conover (1979); Helton and Davis (2003). */
#ifndef TL_STATISTICS_REGRESSION_H
#define TL_STATISTICS_REGRESSION_H

#include "sim/arena.h"

/* Replaces values by their ranks, with ties sharing theirs, and scales those to a mean of 0 and a
 * length of 1. Values that are all the same become 0. */
bool tl_standardize_ranks(double *values, size_t count, tl_arena *scratch);

/* For standardised inputs and output. `products` holds the dot products of the `count` inputs with
 * each other, and `with_output` those with the output. Fits the inputs that are `used`, fills in
 * their coefficients, and returns R squared; NaN after an error. */
double tl_fit_standardized(const double *products, const double *with_output, const bool *used,
                           size_t count, double *coefficients, tl_arena *scratch);

#endif
