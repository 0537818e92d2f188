#include "models/optimizers/survival/covariates.h"

#include <math.h>

#include "models/optimizers/survival/cholesky.h"

static bool scale_one(const tl_lifetimes *data, size_t k, tl_scaled_covariates *scaled,
                      tl_error *error)
{
    size_t width = data->covariate_count;
    double sum = 0;
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t i = 0; i < data->count; i++) {
        double value = data->covariates[i * width + k];
        sum += value;
        least = value < least ? value : least;
        most = value > most ? value : most;
    }
    if (least == most)
        return tl_reject(error, TL_NOWHERE,
                         "\"%s\" is the same in every row, so its effect cannot be measured. Leave "
                         "it out.",
                         data->names[k]);
    scaled->means[k] = sum / (double)data->count;
    scaled->ranges[k] = most - least;
    for (size_t i = 0; i < data->count; i++)
        scaled->values[i * width + k] =
            (data->covariates[i * width + k] - scaled->means[k]) / scaled->ranges[k];
    return true;
}

bool tl_scale_covariates(const tl_lifetimes *data, tl_arena *arena, tl_scaled_covariates *scaled)
{
    size_t width = data->covariate_count;
    *scaled = (tl_scaled_covariates){tl_arena_array(arena, double, (data->count * width)),
                                     tl_arena_array(arena, double, width),
                                     tl_arena_array(arena, double, width)};
    double *products = tl_arena_array(arena, double, (width * width));
    if (!scaled->values || !scaled->means || !scaled->ranges || !products)
        return false;
    for (size_t k = 0; k < width; k++)
        if (!scale_one(data, k, scaled, arena->error))
            return false;
    for (size_t i = 0; i < data->count; i++)
        tl_add_outer_product(products, width, 1, &scaled->values[i * width]);
    size_t dependent = tl_cholesky_factor(products, width);
    return dependent == width ||
           tl_reject(arena->error, TL_NOWHERE,
                     "the covariates are collinear: \"%s\" follows from those before it, so their "
                     "effects cannot be told apart. Leave one out.",
                     data->names[dependent]);
}
