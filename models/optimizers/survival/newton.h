/* The maximum of a concave log-likelihood, by Newton's method with step halving. */
#ifndef TL_SURVIVAL_NEWTON_H
#define TL_SURVIVAL_NEWTON_H

#include "sim/arena.h"

typedef struct {
    const char *model;        /* "Cox", for messages */
    size_t size;              /* parameters, each scaled so that a change of one is a large one */
    const char *const *names; /* of the first `named` parameters, which are covariates' effects */
    size_t named;

    /* Gives the log-likelihood, which is not finite outside its domain. Adds its gradient to
     * `score`, and its negated Hessian to the lower triangle of `information`. */
    double (*evaluate)(void *context, const double *parameters, double *score, double *information);
    void *context;
} tl_likelihood;

typedef struct {
    double log_likelihood, at_start;
    double *covariance; /* the inverse of the information, row after row */
} tl_maximum;

/* Moves `parameters` from their start to the maximum. A likelihood that rises for ever, or is
 * flat in some direction, is refused. */
bool tl_maximize_likelihood(const tl_likelihood *likelihood, double *parameters, tl_arena *arena,
                            tl_maximum *maximum);

#endif
