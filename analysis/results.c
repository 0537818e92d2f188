#include "analysis/results.h"

#include <math.h>
#include <string.h>

#include "models/input/names.h"
#include "models/input/text.h"
#include "models/planning/sizing/goals.h"
#include "models/scenario/sites.h"

const tl_metric_values *tl_case_metric(const tl_case_results *results, const char *name)
{
    for (size_t m = 0; m < results->metric_count; m++)
        if (strcmp(results->metrics[m].name, name) == 0)
            return &results->metrics[m];
    return NULL;
}

bool tl_check_metric(const tl_case_results *results, const char *name, tl_arena *arena)
{
    if (tl_case_metric(results, name))
        return true;
    const char **names = tl_arena_array(arena, const char *, results->metric_count);
    for (size_t m = 0; names && m < results->metric_count; m++)
        names[m] = results->metrics[m].name;
    tl_reject(arena->error, TL_NOWHERE, "there is no metric \"%s\".", tl_excerpt_of(name).text);
    if (names && !tl_suggest(names, results->metric_count, name, arena->error))
        tl_error_append(arena->error, " `tlsim help metrics` lists them.");
    return false;
}

uint64_t tl_replication_number(const tl_case_results *results, uint64_t index)
{
    return results->numbers ? results->numbers[index] : index + 1;
}

tl_tally tl_tally_of(const tl_case_results *results, const char *metric)
{
    const tl_metric_values *stored = tl_case_metric(results, metric);
    tl_tally tally = {0};
    for (uint64_t r = 0; stored && r < results->replications; r++)
        if (isfinite(stored->values[r]))
            tl_tally_add(&tally, stored->values[r]);
    return tally;
}

tl_tally tl_paired_tally(const tl_case_results *results, const tl_case_results *baseline,
                         const char *metric)
{
    const tl_metric_values *plus = tl_case_metric(results, metric);
    const tl_metric_values *minus = tl_case_metric(baseline, metric);
    tl_tally tally = {0};
    uint64_t r = 0, b = 0;
    while (plus && minus && r < results->replications && b < baseline->replications) {
        uint64_t mine = tl_replication_number(results, r);
        uint64_t theirs = tl_replication_number(baseline, b);
        if (mine == theirs && isfinite(plus->values[r] - minus->values[b]))
            tl_tally_add(&tally, plus->values[r] - minus->values[b]);
        r += mine <= theirs;
        b += theirs <= mine;
    }
    return tally;
}

static tl_estimate estimate(tl_tally tally)
{
    return (tl_estimate){tl_tally_mean(&tally), tl_tally_half_width(&tally, 0.95), tally.count};
}

tl_estimate tl_estimate_of(const tl_case_results *results, const char *metric)
{
    return estimate(tl_tally_of(results, metric));
}

tl_estimate tl_paired_difference(const tl_case_results *results, const tl_case_results *baseline,
                                 const char *metric)
{
    return estimate(tl_paired_tally(results, baseline, metric));
}

/* Whether the study uses an extension with a service, as its metrics show. Trailers and charging
 * have metrics too, but leave the loads as they are. */
static bool has_service(const tl_case_results *results)
{
    for (size_t slot = 0; slot < tl_extension_count; slot++) {
        const tl_extension *extension = tl_extensions[slot].extension;
        for (size_t m = 0; extension->service && m < extension->metric_count; m++)
            if (tl_case_metric(results, extension->metrics[m].name))
                return true;
    }
    return false;
}

const char *tl_cost_yardstick(const tl_case_results *results)
{
    if (has_service(results))
        return "cost_per_week";
    return results->study_buys ? "net_cost_per_load" : "cost_per_load";
}

tl_prominence tl_prominence_in(const tl_case_results *results, const tl_metric *metric)
{
    /* An older file has these for the whole measured time alone. */
    if (strcmp(metric->name, "revenue") == 0 || strcmp(metric->name, "profit") == 0)
        return tl_case_metric(results, "profit_per_week") ? TL_DETAIL : TL_HEADLINE_IF_USED;
    /* Others' freight lowers the floor. */
    if (results->study_buys && strcmp(metric->name, "empty_share_floor") == 0)
        return TL_DETAIL;
    if (strcmp(metric->name, "cost_per_load") != 0 && strcmp(metric->name, "cost_per_week") != 0 &&
        strcmp(metric->name, "net_cost_per_load") != 0)
        return metric->prominence;
    return strcmp(metric->name, tl_cost_yardstick(results)) == 0 ? TL_HEADLINE : TL_DETAIL;
}

bool tl_has_families(const tl_results *results)
{
    const char *first = results->cases[0].family;
    return first && strcmp(first, results->cases[results->case_count - 1].family) != 0;
}

static bool is_sized(const tl_scenario *scenario)
{
    return scenario->fleet.drivers == 0 && !tl_scenario_given(scenario, "fleet.pools");
}

double tl_target_wait_of(const tl_scenario *scenario)
{
    bool by_wait = is_sized(scenario) && !tl_has_service_goals(scenario);
    return by_wait ? scenario->fleet.target_wait_hours : 0;
}

static bool has_sized_trailers(const tl_scenario *scenario)
{
    return scenario->trailers.type_count > 0 && scenario->trailers.count == 0;
}

double tl_on_time_goal_of(const tl_scenario *scenario)
{
    bool has_sized_tractors =
        scenario->fleet.tractors == 0 && tl_scenario_given(scenario, "fleet.tractors");
    return is_sized(scenario) || has_sized_tractors || has_sized_trailers(scenario)
               ? fmax(0, scenario->fleet.service.on_time_share)
               : 0;
}

double tl_kept_home_goal_of(const tl_scenario *scenario)
{
    return is_sized(scenario) ? fmax(0, 1 - scenario->fleet.service.missed_home_share) : 0;
}

/* The metric counts all types, and the goal is only of those that have no count of their own. */
double tl_trailer_ready_goal_of(const tl_scenario *scenario)
{
    for (size_t type = 0; type < scenario->trailers.type_count; type++)
        if (scenario->trailers.types[type].count > 0)
            return 0;
    return has_sized_trailers(scenario) ? scenario->trailers.ready_share : 0;
}
