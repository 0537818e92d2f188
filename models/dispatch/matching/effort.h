/* How hard a dispatcher looks for pairs, and how long it holds on to them.
 *
 * A matching costs more for each load the more loads it holds, and in a large fleet the second-best
 * driver is nearly as good as the best. So a large pool can do with less. The effort falls by small
 * steps, so that a sweep over the size of the fleet meets no cliff. */
#ifndef TL_DISPATCH_EFFORT_H
#define TL_DISPATCH_EFFORT_H

#include "models/fleet/world.h"

#define TL_MOST_LOOKED_OVER 32
#define TL_MOST_LISTED 5

typedef struct {
    size_t drivers_looked_over, drivers_listed, spares_looked_over; /* by a new load */
    size_t loads_looked_over, loads_listed;                         /* by a new driver */
    /* An idle driver's pairs slip with the clock. Those that no matching uses are planned again
     * only this often. */
    double stale_hours;
    /* A pair is dropped once using it would add more than this to the last matching. */
    double hopeless_cost;
} tl_effort;

tl_effort tl_full_effort(void);

/* For a matcher that gives duals. */
tl_effort tl_thrifty_effort(const tl_scenario *scenario, size_t drivers);

/* Whether that policy does with less in a pool of this size, unless the scenario forbids it. */
bool tl_may_spare_effort(const char *policy, double drivers);

/* Whether the case starts with less than the full effort in some pool. */
bool tl_plan_is_thrifty(const tl_plan *plan);

#endif
