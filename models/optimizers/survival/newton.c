#include "models/optimizers/survival/newton.h"

#include <math.h>
#include <string.h>

#include "models/optimizers/survival/cholesky.h"

#define MAX_ITERATIONS 100
#define MAX_HALVINGS 40

/* A step that promises less than this is under a ten-thousandth of a standard error. */
#define LEVEL_GAIN 1e-8
#define SHORT_STEP 1e-4

/* Near a maximum the steps shrink at once. Where the likelihood only levels off on its way to a
 * limit, they keep their length. */
#define MAX_LEVEL_STEPS 4

/* Of a log-likelihood summed over millions of rows. */
#define RELATIVE_ROUNDING 1e-11

typedef struct {
    const tl_likelihood *likelihood;
    double *parameters, *trial, *step, *score, *information;
    double value;
    tl_error *error;
} climb;

static double evaluate(climb *at, const double *parameters)
{
    size_t size = at->likelihood->size;
    memset(at->score, 0, size * sizeof *at->score);
    memset(at->information, 0, size * size * sizeof *at->information);
    return at->likelihood->evaluate(at->likelihood->context, parameters, at->score,
                                    at->information);
}

/* Sets the Newton step from the factored information. Returns twice the gain that it promises. */
static double aim(climb *at)
{
    size_t size = at->likelihood->size;
    memcpy(at->step, at->score, size * sizeof *at->step);
    tl_cholesky_solve(at->information, size, at->step);
    double gain = 0;
    for (size_t k = 0; k < size; k++)
        gain += at->score[k] * at->step[k];
    return gain;
}

static bool advance(climb *at)
{
    size_t size = at->likelihood->size;
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        for (size_t k = 0; k < size; k++)
            at->trial[k] = at->parameters[k] + ldexp(at->step[k], -halvings);
        double value = evaluate(at, at->trial);
        if (isfinite(value) && value >= at->value - RELATIVE_ROUNDING * (1 + fabs(at->value))) {
            memcpy(at->parameters, at->trial, size * sizeof *at->trial);
            at->value = value;
            return true;
        }
    }
    return false;
}

static size_t longest(const double *step, size_t count)
{
    size_t found = 0;
    for (size_t k = 1; k < count; k++)
        found = fabs(step[k]) > fabs(step[found]) ? k : found;
    return found;
}

static bool give_up(const climb *at)
{
    return tl_fail(at->error,
                   "the %s fit does not converge. The data may hold too few different times, or "
                   "follow no such curve%s.",
                   at->likelihood->model,
                   at->likelihood->named > 0 ? ", or the covariates may predict them perfectly: "
                                               "try fewer covariates"
                                             : "");
}

static bool reject_monotone(const climb *at)
{
    const tl_likelihood *likelihood = at->likelihood;
    size_t k = longest(at->step, likelihood->named);
    if (likelihood->named == 0 || fabs(at->step[k]) < SHORT_STEP)
        return give_up(at);
    return tl_reject(at->error, TL_NOWHERE,
                     "the effect of \"%s\" has no finite estimate in the %s fit: the likelihood is "
                     "monotone, as when nobody in one group has left, or all of it left first. "
                     "Merge that group with another, or leave the covariate out.",
                     likelihood->names[k], likelihood->model);
}

static bool reject_flat(const climb *at, size_t k)
{
    if (k >= at->likelihood->named)
        return give_up(at);
    return tl_reject(at->error, TL_NOWHERE,
                     "the %s fit cannot measure the effect of \"%s\": among those at risk together "
                     "it is constant, or collinear with other covariates. Leave it out.",
                     at->likelihood->model, at->likelihood->names[k]);
}

/* Leaves the information factored. */
static bool reach_top(climb *at)
{
    size_t size = at->likelihood->size;
    bool arrived = false;
    int level_steps = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        size_t flat = tl_cholesky_factor(at->information, size);
        if (flat < size)
            return iteration == 0 ? reject_flat(at, flat) : reject_monotone(at);
        if (arrived)
            return true;
        bool level = aim(at) < LEVEL_GAIN;
        arrived = level && fabs(at->step[longest(at->step, size)]) < SHORT_STEP;
        level_steps = level ? level_steps + 1 : 0;
        if (!arrived && level_steps >= MAX_LEVEL_STEPS)
            return reject_monotone(at);
        if (!advance(at))
            break;
    }
    return give_up(at);
}

bool tl_maximize_likelihood(const tl_likelihood *likelihood, double *parameters, tl_arena *arena,
                            tl_maximum *maximum)
{
    size_t size = likelihood->size;
    climb at = {
        .likelihood = likelihood,
        .parameters = parameters,
        .trial = tl_arena_array(arena, double, size),
        .step = tl_arena_array(arena, double, size),
        .score = tl_arena_array(arena, double, size),
        .information = tl_arena_array(arena, double, (size * size)),
        .error = arena->error,
    };
    maximum->covariance = tl_arena_array(arena, double, (size * size));
    if (!at.trial || !at.step || !at.score || !at.information || !maximum->covariance)
        return false;
    maximum->at_start = at.value = evaluate(&at, parameters);
    if (!isfinite(at.value))
        return give_up(&at);
    if (!reach_top(&at))
        return false;
    maximum->log_likelihood = at.value;
    for (size_t k = 0; k < size; k++) {
        maximum->covariance[k * size + k] = 1;
        tl_cholesky_solve(at.information, size, &maximum->covariance[k * size]);
    }
    return true;
}
