/* The brief for a search, from experiment.optimize: what to vary, what to aim for, what to keep to,
 * and how sure to be. Metrics are only names here; the search looks them up. */
#ifndef TL_SCENARIO_SEARCH_BRIEF_H
#define TL_SCENARIO_SEARCH_BRIEF_H

#include "models/scenario/range.h"

#define TL_MAX_GOALS 8
#define TL_MAX_LIMITS 32

typedef struct {
    const char *metric;
    tl_where where;
    bool maximize;
} tl_goal;

/* On a metric's mean. */
typedef struct {
    const char *metric;
    tl_where where;
    bool at_least; /* or else at most */
    double bound;
    enum {
        TL_BOUND_PLAIN,
        TL_BOUND_PERCENT, /* `bound` is the share */
        TL_BOUND_DURATION /* `bound` is in hours */
    } written;
} tl_limit;

typedef struct tl_search_brief {
    tl_ranges ranges;
    tl_goal goals[TL_MAX_GOALS];
    size_t goal_count;
    /* The first `search_limit_count` hold throughout, and the rest only for the selection. */
    tl_limit limits[TL_MAX_LIMITS];
    size_t search_limit_count, limit_count;
    uint64_t budget; /* settings */

    tl_goal select_by; /* without a metric, nothing is selected */
    double indifference;
    bool relative_indifference; /* a share of the best mean */
    double confidence;
    uint64_t shortlist, first_replications, max_replications;
    uint64_t confirm_replications; /* 0 to leave it to the search */
} tl_search_brief;

const tl_search_brief *tl_read_search_brief(const tl_node *mapping, tl_arena *arena);

#endif
