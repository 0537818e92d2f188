/* The fit works with log cumulative hazard = effects . x + level + shape * log(age / typical age).
 * That is a binary regression with the complementary log-log link, whose likelihood is concave. */
#include "models/optimizers/survival/inspections.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_psi.h>

#include "models/optimizers/survival/cholesky.h"
#include "models/optimizers/survival/covariates.h"
#include "models/optimizers/survival/newton.h"

typedef struct {
    const tl_lifetimes *data;
    const double *counts;
    tl_scaled_covariates covariates;
    double log_typical;
    size_t level, shape, size; /* where those parameters stand, after the effects */
    double *parameters, *terms;
    tl_maximum maximum;
} inspection_model;

static double evaluate(void *context, const double *parameters, double *score, double *information)
{
    const inspection_model *model = context;
    size_t width = model->data->covariate_count;
    double *terms = model->terms, sum = 0;
    for (size_t i = 0; i < model->data->count; i++) {
        const tl_lifetime *row = &model->data->rows[i];
        memcpy(terms, &model->covariates.values[i * width], width * sizeof *terms);
        terms[model->level] = 1;
        terms[model->shape] = log(row->exit) - model->log_typical;
        double log_hazard = 0;
        for (size_t k = 0; k < model->size; k++)
            log_hazard += parameters[k] * terms[k];
        double hazard = exp(log_hazard), count = model->counts[i];
        double slope = row->ended ? hazard / expm1(hazard) : -hazard;
        sum += count * (row->ended ? log(-expm1(-hazard)) : -hazard);
        for (size_t k = 0; k < model->size; k++)
            score[k] += count * slope * terms[k];
        tl_add_outer_product(information, model->size,
                             count * (row->ended ? slope * (hazard + slope - 1) : hazard), terms);
    }
    return sum;
}

static bool reject_ageless(tl_error *error)
{
    return tl_reject(error, TL_NOWHERE,
                     "failures are no more common among the old than among the young, so no life "
                     "can be fitted. Inspect over a wider range of ages.");
}

static bool check_overlap(const tl_lifetimes *data, tl_error *error)
{
    double youngest[2] = {INFINITY, INFINITY}, oldest[2] = {0, 0}; /* passed, failed */
    for (size_t i = 0; i < data->count; i++) {
        const tl_lifetime *row = &data->rows[i];
        youngest[row->ended] = fmin(youngest[row->ended], row->exit);
        oldest[row->ended] = fmax(oldest[row->ended], row->exit);
    }
    if (oldest[0] == 0 || oldest[1] == 0)
        return tl_reject(error, TL_NOWHERE,
                         "%s inspection failed, so no life can be fitted. It takes both passes and "
                         "failures.",
                         oldest[1] == 0 ? "no" : "every");
    if (oldest[1] <= youngest[0])
        return reject_ageless(error);
    return youngest[1] < oldest[0] ||
           tl_reject(error, TL_NOWHERE,
                     "nothing failed before the age of %g and nothing passed after it, so the "
                     "spread of lives cannot be measured. Inspect more at about that age.",
                     youngest[1]);
}

/* The delta method, for a quantity with the slopes that stand in `terms`. */
static tl_fitted with_error(const inspection_model *model, double value)
{
    double variance = 0;
    for (size_t j = 0; j < model->size; j++)
        for (size_t k = 0; k < model->size; k++)
            variance +=
                model->terms[j] * model->maximum.covariance[j * model->size + k] * model->terms[k];
    return (tl_fitted){value, sqrt(variance)};
}

/* The log of the scale at scaled covariates `at`, plus a function of the shape with that slope. */
static tl_fitted log_life(const inspection_model *model, const double *at, double added,
                          double added_slope)
{
    double shape = model->parameters[model->shape], risk = model->parameters[model->level];
    for (size_t k = 0; k < model->level; k++) {
        risk += model->parameters[k] * at[k];
        model->terms[k] = -at[k] / shape;
    }
    model->terms[model->level] = -1 / shape;
    model->terms[model->shape] = risk / (shape * shape) + added_slope;
    return with_error(model, model->log_typical - risk / shape + added);
}

static tl_fitted unlogged(tl_fitted log_value)
{
    return (tl_fitted){exp(log_value.value), exp(log_value.value) * log_value.se};
}

/* `at` is room for one row of covariates. */
static void describe(const inspection_model *model, double *at, tl_inspection_fit *fit)
{
    size_t width = model->level;
    double shape = model->parameters[model->shape], square = shape * shape, half = log(M_LN2);
    fit->shape = (tl_fitted){shape, sqrt(model->maximum.covariance[model->size * model->size - 1])};
    for (size_t i = 0; i < model->data->count; i++)
        for (size_t k = 0; k < width; k++)
            at[k] += model->counts[i] / fit->inspections * model->covariates.values[i * width + k];
    fit->scale = unlogged(log_life(model, at, 0, 0));
    fit->median_life = unlogged(log_life(model, at, half / shape, -half / square));
    fit->mean_life = unlogged(
        log_life(model, at, gsl_sf_lngamma(1 + 1 / shape), -gsl_sf_psi(1 + 1 / shape) / square));
    for (size_t k = 0; k < width; k++) {
        double range = model->covariates.ranges[k], effect = model->parameters[k] / range;
        memset(model->terms, 0, model->size * sizeof *model->terms);
        model->terms[k] = -1 / (shape * range);
        model->terms[model->shape] = effect / square;
        fit->slopes[k] = with_error(model, -effect / shape);
        at[k] = -model->covariates.means[k] / range;
    }
    fit->intercept = log_life(model, at, 0, 0);
    fit->log_likelihood = model->maximum.log_likelihood;
}

static bool estimate(inspection_model *model, tl_arena *scratch, tl_inspection_fit *fit)
{
    const tl_lifetimes *data = model->data;
    model->parameters = tl_arena_array(scratch, double, model->size);
    model->terms = tl_arena_array(scratch, double, model->size);
    double *at = tl_arena_array(scratch, double, data->covariate_count);
    if (!model->parameters || !model->terms || !at ||
        !tl_scale_covariates(data, scratch, &model->covariates))
        return false;
    for (size_t i = 0; i < data->count; i++) {
        fit->inspections += model->counts[i];
        fit->failures += data->rows[i].ended ? model->counts[i] : 0;
        model->log_typical += model->counts[i] * log(data->rows[i].exit);
    }
    model->log_typical /= fit->inspections;
    /* The start is the best chance of failure that ignores age. */
    model->parameters[model->level] = log(-log1p(-fit->failures / fit->inspections));
    tl_likelihood likelihood = {"Weibull", model->size, data->names, model->level, evaluate, model};
    if (!tl_maximize_likelihood(&likelihood, model->parameters, scratch, &model->maximum))
        return false;
    /* Below this the mean life overflows. */
    if (model->parameters[model->shape] < 0.02)
        return reject_ageless(scratch->error);
    describe(model, at, fit);
    return true;
}

bool tl_fit_inspections(const tl_lifetimes *data, const double *counts, tl_arena *arena,
                        tl_inspection_fit *fit)
{
    size_t width = data->covariate_count;
    inspection_model model = {data, counts, .level = width, .shape = width + 1, .size = width + 2};
    *fit = (tl_inspection_fit){.slopes = tl_arena_array(arena, tl_fitted, width)};
    tl_arena scratch = {.error = arena->error};
    bool fitted = fit->slopes && check_overlap(data, arena->error) &&
                  tl_lifetimes_check(data, arena->error) && estimate(&model, &scratch, fit);
    tl_arena_free(&scratch);
    return fitted;
}
