#include "analysis/warnings.h"

#include <inttypes.h>
#include <string.h>

static void add(tl_warnings *warnings, const char *text)
{
    if (text && warnings->count < TL_MAX_WARNINGS)
        warnings->items[warnings->count++] = text;
}

static const char *growing_backlog(const tl_case_results *results, tl_arena *arena)
{
    double growth = tl_estimate_of(results, "backlog_growth").mean;
    double drivers = tl_estimate_of(results, "drivers").mean;
    bool short_of_tractors = tl_estimate_of(results, "tractors").mean < drivers;
    return tl_arena_printf(arena,
                           "No steady state: the backlog keeps growing, by %.*f loads a week, so "
                           "these figures depend on the length of the run. It has %.0f driver%s "
                           "and would need about %" PRIu64 "%s.",
                           growth < 10 ? 1 : 0, growth, drivers, drivers == 1 ? "" : "s",
                           results->drivers_needed, short_of_tractors ? ", or more tractors" : "");
}

tl_warnings tl_case_warnings(const tl_case_results *results, tl_arena *arena)
{
    tl_warnings warnings = {0};
    if (results->drivers_needed > 0)
        add(&warnings, growing_backlog(results, arena));
    uint64_t with_deliveries = tl_estimate_of(results, "transit_hours").count;
    if (with_deliveries < results->replications)
        add(&warnings,
            tl_arena_printf(arena,
                            "No load was delivered in %" PRIu64 " of %" PRIu64
                            " replications. Means over loads leave those out.",
                            results->replications - with_deliveries, results->replications));
    if (strcmp(results->network, "hybrid") == 0 &&
        tl_estimate_of(results, "relay_drivers").mean == 0)
        add(&warnings, "No lane is cheaper by relay at the prices of network.design, so every "
                       "load goes direct.");
    return warnings;
}
