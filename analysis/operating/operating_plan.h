/* The operating plan: what to run, where and with whom, as tables.
 *
 * Routes, counts, timed turns and rostered shifts come from the case's plan. The rest is read from
 * one traced replication of it.
 * The document is a list of {name, title, columns, rows}. */
#ifndef TL_OPERATING_PLAN_H
#define TL_OPERATING_PLAN_H

#include "analysis/report/profile.h"
#include "models/fleet/replication.h"
#include "models/scenario/study.h"

typedef struct {
    const tl_plan *plan;
    const tl_trace *trace;
    tl_period measured;
    tl_arena *scratch;
    double saving_per_load; /* as simulated, against the direct case; NaN without one */
} tl_operation;

/* For a case that relays everything: the study's case that is most like it, but hauls direct. NULL
 * if there is none with the same freight, and for other cases. */
const tl_scenario *tl_direct_case(const tl_study *study, const tl_scenario *relayed);

/* Each table is cut to `most_rows`, and says how many it has as `row_count`. NULL after an error.
 */
json_t *tl_operating_plan(const tl_operation *run, size_t most_rows);

/* NULL past the last. */
const char *tl_operating_table_name(size_t table);

#endif
