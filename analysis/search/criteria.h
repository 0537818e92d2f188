/* Criteria: how a setting's results stand against a search's constraints and objectives. */
#ifndef TL_SEARCH_CRITERIA_H
#define TL_SEARCH_CRITERIA_H

#include "analysis/results.h"
#include "models/scenario/search_brief.h"

/* From best to worst. */
typedef enum {
    TL_FEASIBLE,      /* the whole interval of each constrained mean is within its limit */
    TL_BORDERLINE,    /* an interval straddles its limit */
    TL_BREAKS_LIMIT,  /* an interval lies beyond its limit */
    TL_BACKLOG_GROWS, /* there is no steady state */
    TL_INVALID,       /* it cannot be run, or a metric that matters has no value */
} tl_standing;

const char *tl_standing_name(tl_standing standing);

#define TL_MAX_CRITERIA (TL_MAX_GOALS + TL_MAX_LIMITS + 1)

/* Lists the metrics that the brief names, each once, and returns their number. */
size_t tl_criteria_metrics(const tl_search_brief *brief, const char *names[TL_MAX_CRITERIA]);

/* Refuses metrics that do not exist, and limits in the wrong kind of unit. */
bool tl_check_criteria(const tl_search_brief *brief, tl_arena *arena);

/* One of the first three standings. */
tl_standing tl_limit_standing(const tl_limit *limit, const tl_case_results *results,
                              double confidence);

/* The worst standing over the brief's first `limit_count` limits. */
tl_standing tl_standing_of(const tl_search_brief *brief, size_t limit_count,
                           const tl_case_results *results, double confidence);

/* How far from feasible, for telling apart settings of one standing. */
double tl_shortfall_of(const tl_search_brief *brief, size_t limit_count,
                       const tl_case_results *results);

/* A metric of the brief that lacks a value in some replication, or NULL. */
const char *tl_metric_without_value(const tl_search_brief *brief, const tl_case_results *results);

/* The mean, signed so that less is better. */
double tl_loss_of(const tl_goal *goal, const tl_case_results *results);

#endif
