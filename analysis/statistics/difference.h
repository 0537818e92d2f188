/* The difference between two means, with Student's t. */
#ifndef TL_STATISTICS_DIFFERENCE_H
#define TL_STATISTICS_DIFFERENCE_H

#include "sim/tally.h"

/* What there is too little data for is NaN. */
typedef struct {
    double mean, standard_error, degrees_of_freedom;
} tl_difference;

/* From the tally of the pairs' differences. */
tl_difference tl_difference_of_pairs(const tl_tally *differences);

/* a - b for independent samples, whose variances need not be equal: Welch (1947). */
tl_difference tl_difference_of_samples(const tl_tally *a, const tl_tally *b);

double tl_difference_half_width(tl_difference difference, double confidence);

/* Two-sided, against a difference of 0. */
double tl_difference_p_value(tl_difference difference);

#endif
