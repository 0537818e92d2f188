#include "analysis/warnings.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "analysis/backlog.h"

#define LEAST_MISS_HOURS 2.0
#define MOST_UNDER_WAY 0.02
#define LEAST_LOADS 20

static void add(tl_warnings *warnings, const char *text)
{
    if (text && warnings->count < TL_MAX_WARNINGS)
        warnings->items[warnings->count++] = text;
}

static double mean_of(const tl_case_results *results, const char *metric)
{
    return tl_estimate_of(results, metric).mean;
}

static double most_of(const tl_case_results *results, const char *metric)
{
    const tl_metric_values *stored = tl_case_metric(results, metric);
    double most = NAN;
    for (uint64_t r = 0; stored && r < results->replications; r++)
        most = fmax(most, stored->values[r]);
    return most;
}

static const char *what_is_short(const tl_case_results *results, tl_arena *arena)
{
    double drivers = mean_of(results, "drivers"), tractors = mean_of(results, "tractors");
    if (results->trailers_needed > 0)
        return tl_arena_printf(
            arena, "It is short of trailers: it has %.0f and would need about %" PRIu64 ".",
            mean_of(results, "trailers"), results->trailers_needed);
    if (results->tractors_needed > 0)
        return tl_arena_printf(
            arena, "It is short of tractors: it has %.0f and would need about %" PRIu64 ".",
            tractors, results->tractors_needed);
    return tl_arena_printf(arena, "It has %.0f driver%s and would need about %" PRIu64 "%s.",
                           drivers, drivers == 1 ? "" : "s", results->drivers_needed,
                           tractors < drivers ? ", and tractors for them" : "");
}

static const char *growing_backlog(const tl_case_results *results, const char *old, tl_arena *arena)
{
    double growth = mean_of(results, "backlog_growth");
    const char *rate = growth >= 0.05 ? tl_arena_printf(arena, ", by %.*f loads a week",
                                                        growth < 10 ? 1 : 0, growth)
                                      : "";
    const char *cure = what_is_short(results, arena);
    return rate && cure ? tl_arena_printf(arena,
                                          "No steady state: the backlog keeps growing%s, so these "
                                          "figures depend on the length of the run. %s%s%s",
                                          rate, cure, old ? " " : "", old ? old : "")
                        : NULL;
}

static const char *old_loads(const tl_case_results *results, tl_arena *arena)
{
    double loads = most_of(results, "loads_unhauled");
    if (!(loads > 0))
        return NULL;
    const char *lanes = results->unhauled_lanes;
    return tl_arena_printf(
        arena,
        "%s ends with %.0f load%s left waiting for over a week%s%s. The oldest wait is %.0f days. "
        "Their cost and their wait are in no figure.",
        results->replications > 1 ? "The worst replication" : "The run", loads,
        loads > 1 ? "s" : "", lanes ? ": " : "", lanes ? lanes : "",
        most_of(results, "oldest_wait_hours") / TL_HOURS_PER_DAY);
}

static const char *why_loads_wait(const tl_case_results *results, double share_in_queue)
{
    if (share_in_queue < 0.5)
        return "Most of that is the driver's way to the load, which the target does not cover. "
               "Another policy, or homes nearer the freight, may shorten it.";
    if (strcmp(results->policy, "nearest") == 0)
        return "The pilot runs that sized the fleet met easier weeks. Give fleet.drivers a larger "
               "number.";
    return "The fleet was sized under `nearest`, and this policy keeps loads longer for a driver "
           "who suits it.";
}

/* Sizing counts a load's wait until it has a driver. By Little's law that is the backlog over the
 * flow; with relays it includes the waits of later legs. No fleet can open a closed door. */
static const char *missed_target(const tl_case_results *results, tl_arena *arena)
{
    double queue_hours = mean_of(results, "backlog") * mean_of(results, "run_hours") /
                         mean_of(results, "loads_offered");
    double wait_hours = mean_of(results, "wait_hours"), target = results->target_wait_hours;
    if (results->has_opening_hours)
        wait_hours = fmin(wait_hours, queue_hours);
    if (target == 0 || results->drivers_needed > 0 ||
        !(wait_hours > target + fmax(target, LEAST_MISS_HOURS)))
        return NULL;
    return tl_arena_printf(arena,
                           "Loads wait %.0f h for pickup, against a fleet.target_wait of %g h. %s",
                           wait_hours, target, why_loads_wait(results, queue_hours / wait_hours));
}

/* A miss counts if it is beyond chance, or a fifth of what the goal allows. */
static const char *missed_goal(const tl_case_results *results, const char *metric,
                               bool counts_misses, double goal, tl_arena *arena)
{
    tl_estimate got = tl_estimate_of(results, metric);
    double gap = goal - (counts_misses ? 1 - got.mean : got.mean);
    if (goal == 0 || results->shortfall || results->drivers_needed > 0 ||
        !(gap > fmin(got.half_width, (1 - goal) / 5)))
        return NULL;
    return tl_arena_printf(
        arena, "This run misses fleet.service: %s is %.1f%%, against a goal of %g%%. %s", metric,
        100 * got.mean, 100 * (counts_misses ? 1 - goal : goal),
        gap > got.half_width
            ? "Give fleet.drivers a larger number. If that is `auto`, its pilot runs met easier "
              "weeks, and a stricter goal will do too."
            : "That may be chance: run more replications.");
}

/* A miss counts if it is half of what the goal allows, since a want of trailers comes in spells. */
static const char *missed_trailer_goal(const tl_case_results *results, tl_arena *arena)
{
    double goal = results->trailer_ready_goal;
    if (goal == 0 || results->drivers_needed > 0)
        return NULL;
    double got = mean_of(results, "trailer_ready_share");
    return goal - got > (1 - goal) / 2
               ? tl_arena_printf(arena,
                                 "This run misses trailers.ready_share with %.0f trailers: "
                                 "trailer_ready_share is %.1f%%, against a goal of %g%%. Give "
                                 "trailers.count a larger number, or ask for a stricter goal.",
                                 mean_of(results, "trailers"), 100 * got, 100 * goal)
               : NULL;
}

/* The loads under way at the end are paid for in part, and none from before the start makes up for
 * them. */
static const char *empty_start(const tl_case_results *results)
{
    double offered = mean_of(results, "loads_offered");
    double transit_hours = mean_of(results, "transit_hours");
    double share = fmin(mean_of(results, "loads_open") / offered,
                        transit_hours / mean_of(results, "run_hours"));
    if (results->drivers_needed > 0 || !(results->warmup_hours < transit_hours) ||
        !(share > MOST_UNDER_WAY) || offered < LEAST_LOADS)
        return NULL;
    return "The run starts with an empty road and rested drivers at home, which biases so short a "
           "run. Give it a warm-up, such as `run.warmup: 4 weeks` or `auto`.";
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
    const tl_extension *holder = tl_stranded_by(results);
    if (results->drivers_needed == 0 && tl_share_stranded(results) > 0)
        add(warnings,
            tl_arena_printf(
                arena,
                "%.0f%% of the loads are undelivered at the end, held up by %s. Their cost "
                "and their lateness are in no figure. Lengthen the run, or lower %s.",
                100 * tl_share_stranded(results), holder->name, holder->holds_loads.limit));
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
    const char *old = old_loads(results, arena);
    if (results->drivers_needed > 0)
        add(&warnings, growing_backlog(results, old, arena));
    else if (results->warmup_unsettled)
        add(&warnings, "`warmup: auto` found no steady state in its pilot runs, so these figures "
                       "may depend on the warm-up and the length of the run. Look at `tlsim export "
                       "--table weekly`, and set run.warmup yourself.");
    if (results->drivers_needed == 0)
        add(&warnings, old);
    add_unhauled(&warnings, results, arena);
    add(&warnings, results->shortfall);
    add(&warnings, results->dear_goal);
    add(&warnings, missed_goal(results, "on_time_share", false, results->on_time_goal, arena));
    add(&warnings, missed_goal(results, "missed_home_share", true, results->kept_home_goal, arena));
    add(&warnings, missed_trailer_goal(results, arena));
    add(&warnings, missed_target(results, arena));
    add(&warnings, empty_start(results));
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
        add(&warnings, "No lane is cheaper by relay at these prices, so every load goes direct.");
    if (tl_estimate_of(results, "assumed_effects").mean > 0)
        add(&warnings, "The turnover effects are assumptions, not fitted to a roster. `tlsim "
                       "breakeven` shows the answer over a range that includes zero.");
    add_shortcomings(&warnings, results, arena);
    return warnings;
}
