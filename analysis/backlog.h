/* Does a case keep up with its freight? If not it has no steady state, and its waits say more
 * about the length of the run than about the fleet. */
#ifndef TL_ANALYSIS_BACKLOG_H
#define TL_ANALYSIS_BACKLOG_H

#include "analysis/results.h"
#include "models/fleet/replication.h"

bool tl_backlog_grows(const tl_case_results *results);

/* About how many drivers such a case would need; always more than it has. 0 after an error. */
uint64_t tl_drivers_to_keep_up(const tl_plan *plan, const tl_case_results *results,
                               tl_error *error);

/* A rougher answer at once, without pilot runs. */
uint64_t tl_drivers_for_shortfall(const tl_plan *plan, const tl_case_results *results);

#endif
