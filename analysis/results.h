/* Results: each case's metrics, a value a replication. Every summary is made from these.
 *
 * Replication r has the same loads in every case, so cases are compared in pairs. */
#ifndef TL_ANALYSIS_RESULTS_H
#define TL_ANALYSIS_RESULTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "models/fleet/ledger/metrics.h"
#include "models/scenario/scenario.h"
#include "sim/arena.h"
#include "sim/tally.h"

typedef struct {
    const char *name, *unit, *description;
    const double *values; /* NaN where a replication has none, as for a mean over no loads */
} tl_metric_values;

/* How a file falls short of the whole run. {0} if it does not. */
typedef struct {
    uint64_t shard, shards;
    uint64_t replications_planned; /* if it is unfinished */
    bool precision_missed;
} tl_shortcomings;

typedef struct tl_case_results {
    const char *name;
    const char *family;       /* the named case that a sweep varied to give this one; else NULL */
    const tl_factor *factors; /* the same keys in every case */
    size_t factor_count;
    const char *network, *policy;
    double warmup_hours;
    uint64_t replications;
    const uint64_t *numbers;    /* of the replications, rising; NULL for 1, 2, 3 and so on */
    uint64_t drivers_needed;    /* 0 unless the backlog keeps growing */
    uint64_t tractors_needed;   /* 0 unless more of those, and no more drivers, would stop that */
    uint64_t trailers_needed;   /* likewise */
    const char *unhauled_lanes; /* of loads_unhauled in the worst replication; may be NULL */
    const char *shortfall;      /* how an automatic fleet misses fleet.service; may be NULL */
    const char *dear_goal;      /* that a far smaller one nearly meets it; may be NULL */
    double target_wait_hours;   /* for which the fleet was sized; 0 if it was given */
    /* The shares of loads and of home promises for which the fleet was sized; 0 for no goal. */
    double on_time_goal, kept_home_goal;
    double trailer_ready_goal;  /* likewise, of loads with a trailer at hand */
    bool warmup_unsettled;      /* `warmup: auto` found no steady state */
    bool design_has_own_prices; /* so that design_cost_per_week predicts nothing */
    bool has_opening_hours;
    bool study_buys; /* some case of the study has hauled spot loads */
    bool on_globe;   /* its places have latitudes and longitudes */
    tl_shortcomings file;
    const tl_metric_values *metrics;
    size_t metric_count;
    const tl_history_section *history;    /* see history.h; may be NULL */
    const struct tl_case_results *fleets; /* the named ones, each with a name and some metrics */
    size_t fleet_count;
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

/* Of the replications that have a value. */
tl_tally tl_tally_of(const tl_case_results *results, const char *metric);

uint64_t tl_replication_number(const tl_case_results *results, uint64_t index);

/* Case minus baseline, over the replication numbers for which both have a value. */
tl_tally tl_paired_tally(const tl_case_results *results, const tl_case_results *baseline,
                         const char *metric);
tl_estimate tl_paired_difference(const tl_case_results *results, const tl_case_results *baseline,
                                 const char *metric);

/* For the fields of those names. */
double tl_target_wait_of(const tl_scenario *scenario);
double tl_on_time_goal_of(const tl_scenario *scenario);
double tl_kept_home_goal_of(const tl_scenario *scenario);
double tl_trailer_ready_goal_of(const tl_scenario *scenario);

/* Whether a sweep was crossed with more than one named case. */
bool tl_has_families(const tl_results *results);

/* A service decides how many loads its freight makes, so the cost of one can mislead: such a study
 * is compared on its cost a week. One that hauls spot loads is compared net of their revenue. */
const char *tl_cost_yardstick(const tl_case_results *results);

/* The metric's own, but that of those costs only the one that the study is compared on is a
 * headline. */
tl_prominence tl_prominence_in(const tl_case_results *results, const tl_metric *metric);

/* Refuses a name that is not a metric of the case, with a hint. */
bool tl_check_metric(const tl_case_results *results, const char *name, tl_arena *arena);

#endif
