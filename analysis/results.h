/* Results: each case's metrics, a value a replication. Every summary is made from these.
 *
 * Replication r has the same loads in every case, so cases are compared in pairs. */
#ifndef TL_ANALYSIS_RESULTS_H
#define TL_ANALYSIS_RESULTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name, *unit, *description;
    const double *values; /* NaN where a replication has none, as for a mean over no loads */
} tl_metric_values;

typedef struct {
    const char *name;
    const char *network, *policy;
    double warmup_hours;
    bool warmup_unsettled; /* `warmup: auto` found no steady state */
    uint64_t replications;
    uint64_t drivers_needed; /* 0 unless the backlog keeps growing */
    const tl_metric_values *metrics;
    size_t metric_count;
} tl_case_results;

typedef struct {
    const char *name;
    uint64_t seed;
    const tl_case_results *cases; /* the first is the baseline */
    size_t case_count;
} tl_results;

/* A mean with its 95% Student interval, over the replications that have a value. The mean is NaN
 * without any, and the half width with fewer than two. */
typedef struct {
    double mean, half_width;
    uint64_t count;
} tl_estimate;

/* NULL if the case has no such metric. */
const tl_metric_values *tl_case_metric(const tl_case_results *results, const char *name);

tl_estimate tl_estimate_of(const tl_case_results *results, const char *metric);

/* Case minus baseline, replication by replication. */
tl_estimate tl_paired_difference(const tl_case_results *results, const tl_case_results *baseline,
                                 const char *metric);

#endif
