/* Covariates as the fits want them: less their means and over their ranges, so that a step of one
 * means as much for pay in dollars as for a share. */
#ifndef TL_SURVIVAL_COVARIATES_H
#define TL_SURVIVAL_COVARIATES_H

#include "models/optimizers/survival/lifetimes.h"

typedef struct {
    double *values; /* row after row */
    double *means, *ranges;
} tl_scaled_covariates;

/* Refuses a covariate that is constant, or that follows from the others. */
bool tl_scale_covariates(const tl_lifetimes *data, tl_arena *arena, tl_scaled_covariates *scaled);

#endif
