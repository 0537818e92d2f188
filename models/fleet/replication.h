/* A replication: a pure function of a plan and a seed.
 *
 * It owns its memory, does no I/O, reads no wall clock and shares only read-only data, so any
 * number may run at once. */
#ifndef TL_FLEET_REPLICATION_H
#define TL_FLEET_REPLICATION_H

#include "models/fleet/records.h"
#include "models/fleet/roster.h"

/* One case, ready to run. */
typedef struct {
    const tl_scenario *scenario;
    const tl_network *network;
    tl_roster roster;
    const struct tl_policy *policy;
} tl_plan;

typedef struct {
    double *metrics; /* in the order of tl_metrics */
    tl_pool_record *pools;
    tl_week_records weeks;
    tl_trace trace;
} tl_outcome;

/* Free the outcome afterwards, also after a failure. */
bool tl_replicate(const tl_plan *plan, tl_seed seed, bool traced, tl_outcome *outcome,
                  tl_error *error);

void tl_outcome_free(tl_outcome *outcome);

#endif
