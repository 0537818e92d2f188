#include "sim/distribution.h"

#include <math.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

#include "sim/vector.h"

static const char *no_fault(const double *parameter)
{
    (void)parameter;
    return NULL;
}

static const char *spread_fault(const double *mean_sd)
{
    if (mean_sd[0] <= 0)
        return "its mean must be above 0";
    return mean_sd[1] > 100 * mean_sd[0] ? "its sd must be at most 100 times its mean" : NULL;
}

static double first_parameter(const double *parameter)
{
    return parameter[0];
}

static double draw_constant(const gsl_rng *rng, const double *value)
{
    (void)rng;
    return value[0];
}

static double draw_exponential(const gsl_rng *rng, const double *mean)
{
    return gsl_ran_exponential(rng, mean[0]);
}

static double draw_lognormal(const gsl_rng *rng, const double *mean_sd)
{
    double ratio = mean_sd[1] / mean_sd[0];
    double log_variance = log1p(ratio * ratio);
    return mean_sd[0] * exp(gsl_ran_gaussian_ziggurat(rng, sqrt(log_variance)) - log_variance / 2);
}

static double draw_gamma(const gsl_rng *rng, const double *mean_sd)
{
    double ratio = mean_sd[1] / mean_sd[0];
    if (ratio < 1e-9)
        return mean_sd[0];
    return gsl_ran_gamma(rng, 1 / (ratio * ratio), mean_sd[0] * ratio * ratio);
}

/* Negative draws are drawn again, which raises the mean by the inverse Mills ratio. */
static double normal_mean(const double *mean_sd)
{
    if (mean_sd[1] == 0)
        return mean_sd[0];
    double z = mean_sd[0] / mean_sd[1];
    return mean_sd[0] + mean_sd[1] * gsl_ran_ugaussian_pdf(z) / gsl_cdf_ugaussian_P(z);
}

static double draw_normal(const gsl_rng *rng, const double *mean_sd)
{
    double value;
    do
        value = mean_sd[0] + gsl_ran_gaussian_ziggurat(rng, mean_sd[1]);
    while (value < 0);
    return value;
}

static const char *uniform_fault(const double *min_max)
{
    return min_max[0] > min_max[1] ? "its min must not exceed its max" : NULL;
}

static double uniform_mean(const double *min_max)
{
    return (min_max[0] + min_max[1]) / 2;
}

static double draw_uniform(const gsl_rng *rng, const double *min_max)
{
    return gsl_ran_flat(rng, min_max[0], min_max[1]);
}

static const char *triangular_fault(const double *corner)
{
    return corner[0] > corner[1] || corner[1] > corner[2] ? "it needs min <= mode <= max" : NULL;
}

static double triangular_mean(const double *corner)
{
    return (corner[0] + corner[1] + corner[2]) / 3;
}

static double draw_triangular(const gsl_rng *rng, const double *corner)
{
    double width = corner[2] - corner[0];
    double rise = corner[1] - corner[0];
    double along = gsl_rng_uniform(rng) * width;
    if (along < rise)
        return corner[0] + sqrt(along * rise);
    return fmax(corner[0], corner[2] - sqrt((width - along) * (width - rise)));
}

static const char *weibull_fault(const double *shape_scale)
{
    return shape_scale[0] < 0.1 ? "its shape must be at least 0.1" : NULL;
}

static double weibull_mean(const double *shape_scale)
{
    return shape_scale[1] * tgamma(1 + 1 / shape_scale[0]);
}

static double draw_weibull(const gsl_rng *rng, const double *shape_scale)
{
    return gsl_ran_weibull(rng, shape_scale[1], shape_scale[0]);
}

const tl_family tl_families[] = {
    {"constant", {"value"}, no_fault, first_parameter, draw_constant},
    {"exponential", {"mean"}, no_fault, first_parameter, draw_exponential},
    {"gamma", {"mean", "sd"}, spread_fault, first_parameter, draw_gamma},
    {"lognormal", {"mean", "sd"}, spread_fault, first_parameter, draw_lognormal},
    {"normal", {"mean", "sd"}, no_fault, normal_mean, draw_normal},
    {"triangular", {"min", "mode", "max"}, triangular_fault, triangular_mean, draw_triangular},
    {"uniform", {"min", "max"}, uniform_fault, uniform_mean, draw_uniform},
    {"weibull", {"shape", "scale"}, weibull_fault, weibull_mean, draw_weibull},
};
const size_t tl_family_count = TL_COUNT(tl_families);

double tl_distribution_mean(const tl_distribution *distribution)
{
    const double *parameter = distribution->parameter;
    return distribution->family ? distribution->family->mean(parameter) : parameter[0];
}

double tl_distribution_draw(const tl_distribution *distribution, tl_stream *stream)
{
    if (!distribution->family)
        return distribution->parameter[0];
    gsl_rng rng = tl_stream_as_gsl(stream);
    return distribution->family->draw(&rng, distribution->parameter);
}
