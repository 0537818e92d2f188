/* The cheapest fleet that meets a case's goals under its own policy, found by pilot runs.
 *
 * A first pilot with drivers to spare shows each pool's workload, and the best service that can be
 * had. All pools then share one level of slack, which is searched on the same loads; a pool whose
 * loads wait longer than the others' gets more. The relays' tractors are searched likewise. Last,
 * pilots on fresh loads confirm the fleet, or enlarge it. Only those have the market: a fleet must
 * keep its service with it, but is not to grow for the sake of others' freight. */
#ifndef TL_SIZING_SEARCH_H
#define TL_SIZING_SEARCH_H

#include "models/planning/sizing/fleet_size.h"

typedef struct {
    tl_fleet_size size;
    bool keeps_up;
    const char *shortfall; /* see tl_shortfall */
    const char *dear_goal; /* see tl_dear_goal */
    double strain;         /* the worst miss over what is allowed; 1 if all goals are in reach */
    /* See tl_pilot_result. Only the first counts the market's freight. */
    double cost, cost_per_week, empty_ratio;
} tl_sizing;

typedef struct {
    int threads;
    bool shows_progress;
    bool fewest; /* the smallest fleet that meets the goals, even if a larger one is cheaper */
} tl_sizing_options;

/* By arithmetic alone, with one tractor each where they are to be found. `slack` is 0 for the bare
 * workload, and 1 for drivers to spare. */
bool tl_guess_fleet(const tl_plan *plan, tl_fleet_size given, double slack, tl_arena *arena,
                    tl_fleet_size *guess);

/* The plan's policy is prepared, and its roster is not read. */
bool tl_search_fleet(const tl_plan *plan, tl_fleet_size given, tl_sizing_options options,
                     tl_arena *arena, tl_sizing *sizing);

#endif
