/* A Weibull life from one-off inspections, which show only whether a thing has failed by its age:
 *
 *     F(t | x) = 1 - exp(-(t / scale)^shape),   log scale = intercept + sum_k slope_k * x_k
 *
 * By maximum likelihood, with standard errors from the observed information. Lertworawanich and
 * Karoonsoontawong (2012), "Service life analysis and maintenance program of pavement markings in
 * Thailand". */
#ifndef TL_SURVIVAL_INSPECTIONS_H
#define TL_SURVIVAL_INSPECTIONS_H

#include "models/optimizers/survival/lifetimes.h"

typedef struct {
    tl_fitted shape, intercept;
    tl_fitted *slopes;
    tl_fitted scale, median_life, mean_life; /* at the covariates' means over all inspections */
    double inspections, failures, log_likelihood;
} tl_inspection_fit;

/* A row's `exit` is its age, and `ended` says that it had failed by then. It stands for
 * `counts[row]` inspections, which is above zero. */
bool tl_fit_inspections(const tl_lifetimes *data, const double *counts, tl_arena *arena,
                        tl_inspection_fit *fit);

#endif
