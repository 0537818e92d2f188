#include "sim/tally.h"

#include <math.h>

#include <gsl/gsl_cdf.h>

void tl_tally_add(tl_tally *tally, double value)
{
    double step = value - tally->mean;
    tally->mean += step / (double)++tally->count;
    tally->squares += step * (value - tally->mean);
}

double tl_tally_mean(const tl_tally *tally)
{
    return tally->count > 0 ? tally->mean : NAN;
}

double tl_tally_variance(const tl_tally *tally)
{
    return tally->count > 1 ? tally->squares / (double)(tally->count - 1) : NAN;
}

double tl_tally_half_width(const tl_tally *tally, double confidence)
{
    if (tally->count < 2)
        return NAN;
    double count = (double)tally->count;
    return gsl_cdf_tdist_Pinv((1 + confidence) / 2, count - 1) *
           sqrt(tl_tally_variance(tally) / count);
}

void tl_level_restart(tl_level *level, tl_time now)
{
    *level = (tl_level){.value = level->value, .since = now, .changed = now};
}

double tl_level_mean(const tl_level *level, tl_time now)
{
    return now > level->since ? tl_level_area(level, now) / (now - level->since) : NAN;
}
