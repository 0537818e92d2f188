#include "analysis/statistics/difference.h"

#include <math.h>

#include <gsl/gsl_cdf.h>

static double variance_of_mean(const tl_tally *tally)
{
    return tl_tally_variance(tally) / (double)tally->count;
}

tl_difference tl_difference_of_pairs(const tl_tally *differences)
{
    return (tl_difference){tl_tally_mean(differences), sqrt(variance_of_mean(differences)),
                           differences->count > 1 ? (double)differences->count - 1 : NAN};
}

tl_difference tl_difference_of_samples(const tl_tally *a, const tl_tally *b)
{
    double of_a = variance_of_mean(a), of_b = variance_of_mean(b);
    double share = of_a / (of_a + of_b);
    double freedom = 1 / (share * share / ((double)a->count - 1) +
                          (1 - share) * (1 - share) / ((double)b->count - 1));
    return (tl_difference){tl_tally_mean(a) - tl_tally_mean(b), sqrt(of_a + of_b), freedom};
}

double tl_difference_half_width(tl_difference difference, double confidence)
{
    if (!(difference.standard_error > 0))
        return difference.standard_error;
    return difference.standard_error *
           gsl_cdf_tdist_Qinv((1 - confidence) / 2, difference.degrees_of_freedom);
}

double tl_difference_p_value(tl_difference difference)
{
    if (isnan(difference.standard_error))
        return NAN;
    if (difference.standard_error == 0)
        return difference.mean == 0 ? 1 : 0;
    return 2 * gsl_cdf_tdist_Q(fabs(difference.mean) / difference.standard_error,
                               difference.degrees_of_freedom);
}
