#include "analysis/warnings.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/backlog.h"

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

static void add_shortcomings(tl_warnings *warnings, const tl_case_results *results, tl_arena *arena)
{
    const tl_shortcomings *file = &results->file;
    if (file->replications_planned > 0)
        add(warnings,
            tl_arena_printf(arena,
                            "The run is unfinished: this file has %" PRIu64 " of its %" PRIu64
                            " replications. `tlsim run --resume` finishes it.",
                            results->replications, file->replications_planned));
    if (file->shards > 1)
        add(warnings, tl_arena_printf(arena,
                                      "This is only shard %" PRIu64 " of %" PRIu64
                                      ". `tlsim merge` joins the shards.",
                                      file->shard, file->shards));
    if (file->precision_missed)
        add(warnings, "The run stopped at run.max_replications, short of run.precision, so some "
                      "intervals are wider than was asked.");
}

static void add_unhauled(tl_warnings *warnings, const tl_case_results *results, tl_arena *arena)
{
    if (results->drivers_needed == 0 && tl_share_stranded(results) > 0)
        add(warnings,
            tl_arena_printf(
                arena,
                "%.0f%% of the loads are undelivered at the end, held up by outages. Their cost "
                "and their lateness are in no figure. Lengthen the run, or lower outages.max_wait.",
                100 * tl_share_stranded(results)));
    if (tl_share_passed_on(results) > 0)
        add(warnings,
            tl_arena_printf(arena,
                            "%.0f%% of the freight is rejected or goes by another carrier. Waits, "
                            "transit times and the share on time cover only the rest.",
                            100 * tl_share_passed_on(results)));
}

tl_warnings tl_case_warnings(const tl_case_results *results, tl_arena *arena)
{
    tl_warnings warnings = {0};
    if (results->drivers_needed > 0)
        add(&warnings, growing_backlog(results, arena));
    else if (results->warmup_unsettled)
        add(&warnings, "`warmup: auto` found no steady state in its pilot runs, so these figures "
                       "may depend on the warm-up and the length of the run. Look at `tlsim export "
                       "--table weekly`, and set run.warmup yourself.");
    add_unhauled(&warnings, results, arena);
    uint64_t with_deliveries = tl_estimate_of(results, "transit_hours").count;
    if (with_deliveries < results->replications)
        add(&warnings,
            tl_arena_printf(arena,
                            "No load was delivered in %" PRIu64 " of %" PRIu64
                            " replications. Means over loads leave those out.",
                            results->replications - with_deliveries, results->replications));
    if (strcmp(results->network, "hybrid") == 0 &&
        tl_estimate_of(results, "relay_drivers").mean == 0 &&
        !(tl_estimate_of(results, "relayed_share").mean > 0))
        add(&warnings, "No lane is cheaper by relay at the prices of network.design, so every "
                       "load goes direct.");
    if (tl_estimate_of(results, "assumed_effects").mean > 0)
        add(&warnings, "The turnover effects are assumptions, not fitted to a roster. `tlsim "
                       "breakeven` shows the answer over a range that includes zero.");
    add_shortcomings(&warnings, results, arena);
    return warnings;
}
