/* Lifetimes: how long drivers stayed or assets lasted, as far as anyone saw.
 *
 * A row is at risk after its entry, up to and including its exit. There it either ended, or was
 * lost from sight (right censoring). An entry above zero says that the row would not be in the
 * data had it ended earlier (left truncation). Times are in any one unit.
 *
 * The fits in this folder take their memory from an arena and report to its error. Where the data
 * do not determine an estimate, they fail and give none. */
#ifndef TL_SURVIVAL_LIFETIMES_H
#define TL_SURVIVAL_LIFETIMES_H

#include "sim/arena.h"

/* Half the width of a 95% interval, in standard errors. */
#define TL_SURVIVAL_Z95 1.959963984540054

typedef struct {
    double entry, exit; /* 0 <= entry < exit */
    bool ended;
} tl_lifetime;

typedef struct {
    const tl_lifetime *rows;
    size_t count;
    size_t covariate_count;
    const double *covariates; /* row after row */
    const char *const *names; /* of the covariates, for messages */
} tl_lifetimes;

typedef struct {
    double value, se;
} tl_fitted;

size_t tl_lifetimes_ended(const tl_lifetimes *data);

/* The time at risk, over all rows. */
double tl_lifetimes_exposure(const tl_lifetimes *data);

/* Refuses times out of order, values that are not finite, and data in which nothing ended. */
bool tl_lifetimes_check(const tl_lifetimes *data, tl_error *error);

typedef struct {
    double time;
    size_t row;
} tl_timed_row;

/* Both by rising time, and then by row. */
typedef struct {
    tl_timed_row *exits;
    tl_timed_row *entries; /* those above zero */
    size_t entry_count;
} tl_timeline;

bool tl_lifetimes_sort(const tl_lifetimes *data, tl_arena *arena, tl_timeline *timeline);

#endif
