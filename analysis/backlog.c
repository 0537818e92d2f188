#include "analysis/backlog.h"

#include <math.h>

#include "models/dispatch/planning/sizing.h"

#define MOST_STRANDED 0.02
#define MOST_PASSED_ON 0.2

static double mean_of(const tl_case_results *results, const char *metric)
{
    return tl_estimate_of(results, metric).mean;
}

/* The gain over half the run must matter beside the backlog itself, and be more than chance: either
 * the replications agree on it, or it is more than even a fleet at exactly full load would drift
 * by, which is about the root of the number of loads. */
bool tl_backlog_grows(const tl_case_results *results)
{
    tl_estimate growth = tl_estimate_of(results, "backlog_growth");
    double half_run_weeks = mean_of(results, "run_hours") / TL_HOURS_PER_WEEK / 2;
    double gain = growth.mean * half_run_weeks;
    double drift = sqrt(mean_of(results, "loads_offered") / (double)growth.count);
    bool matters = gain > 3 && gain > 0.1 * mean_of(results, "backlog");
    return matters && (growth.mean > 1.5 * growth.half_width || gain > 1.5 * drift);
}

/* By Little's law, so many are under way at any time in a sound run. */
double tl_share_stranded(const tl_case_results *results)
{
    double offered = mean_of(results, "loads_offered");
    double under_way =
        offered * fmax(0, mean_of(results, "transit_hours")) / mean_of(results, "run_hours");
    double share = (mean_of(results, "loads_open") - 2 * under_way - 3) / offered;
    return mean_of(results, "outage_hours") > 0 && share > MOST_STRANDED
               ? mean_of(results, "loads_open") / offered
               : 0;
}

double tl_share_passed_on(const tl_case_results *results)
{
    double share = fmax(mean_of(results, "loads_rejected") / mean_of(results, "loads_offered"),
                        mean_of(results, "emergency_order_share"));
    return share > MOST_PASSED_ON ? share : 0;
}

/* Sizing assumes `nearest` and a tractor for each driver. Where that finds the fleet large enough,
 * the freight that it failed to move is the better guide. */
uint64_t tl_drivers_to_keep_up(const tl_plan *plan, const tl_case_results *results, tl_error *error)
{
    tl_arena scratch = {.error = error};
    const size_t *by_pool = tl_size_pools(plan, &scratch);
    uint64_t needed = 0;
    for (size_t pool = 0; by_pool && pool < plan->network->pool_count; pool++)
        needed += by_pool[pool];
    tl_arena_free(&scratch);
    if (!by_pool || needed > plan->roster.drivers)
        return needed;
    return tl_drivers_for_shortfall(plan, results);
}

uint64_t tl_drivers_for_shortfall(const tl_plan *plan, const tl_case_results *results)
{
    double shortfall = mean_of(results, "loads_offered") / fmax(1, mean_of(results, "deliveries"));
    return (uint64_t)((double)plan->roster.drivers * fmax(1, shortfall)) + 1;
}
