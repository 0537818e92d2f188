/* Random quantities that are never negative, such as durations, drawn by GSL.
 *
 * Each family is one row of a table, with its parameters as a practitioner gives them: the mean
 * and standard deviation of the quantity itself, also for the lognormal. */
#ifndef TL_SIM_DISTRIBUTION_H
#define TL_SIM_DISTRIBUTION_H

#include <stddef.h>

#include "sim/stream.h"

#define TL_MAX_PARAMETERS 3

typedef struct {
    const char *name;
    const char *parameters[TL_MAX_PARAMETERS]; /* all in the quantity's unit, except "shape" */
    /* What is wrong with parameters that are finite and not negative, or NULL. */
    const char *(*fault)(const double *parameter);
    double (*mean)(const double *parameter);
    double (*draw)(const gsl_rng *rng, const double *parameter);
} tl_family;

extern const tl_family tl_families[];
extern const size_t tl_family_count;

/* {0} is the constant zero. */
typedef struct {
    const tl_family *family; /* NULL for the constant parameter[0] */
    double parameter[TL_MAX_PARAMETERS];
} tl_distribution;

double tl_distribution_mean(const tl_distribution *distribution);
double tl_distribution_draw(const tl_distribution *distribution, tl_stream *stream);

#endif
