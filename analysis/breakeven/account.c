#include "analysis/breakeven/account.h"

#include <math.h>
#include <string.h>

#include "analysis/summary.h"

/* A difference in the freight moved that is too small to mention. */
#define SAME_FREIGHT_SHARE 0.005

static void add(tl_warnings *warnings, const char *text)
{
    if (text && warnings->count < TL_MAX_WARNINGS)
        warnings->items[warnings->count++] = text;
}

static void warn_of_backlog(const tl_case_results *const *by_point, tl_warnings *warnings,
                            tl_arena *arena)
{
    uint64_t needed = 0;
    size_t behind = 0;
    for (size_t point = 0; point < TL_LEVER_POINTS; point++) {
        needed =
            by_point[point]->drivers_needed > needed ? by_point[point]->drivers_needed : needed;
        behind += by_point[point]->drivers_needed > 0;
    }
    if (behind > 0)
        add(warnings, tl_arena_printf(arena,
                                      "The backlog of %s keeps growing over %s of the range. Loads "
                                      "left waiting cost nothing, so total cost flatters it. Give "
                                      "it about %.0f drivers, or set demand.max_wait so that "
                                      "another carrier is paid for them.",
                                      by_point[0]->name, behind == TL_LEVER_POINTS ? "all" : "part",
                                      (double)needed));
}

static double loads_paid_for(const tl_case_results *results)
{
    return tl_estimate_of(results, "deliveries").mean +
           tl_estimate_of(results, "loads_rejected").mean -
           tl_estimate_of(results, "loads_declined").mean;
}

static void warn_of_other_freight(const tl_breakeven *pair, tl_warnings *warnings, tl_arena *arena)
{
    double own = 0, base = 0;
    for (size_t point = 0; point < TL_LEVER_POINTS; point++) {
        own += loads_paid_for(pair->results[point]);
        base += loads_paid_for(pair->baseline[point]);
    }
    double shortfall = fabs(own - base) / fmax(own, base);
    if (shortfall > SAME_FREIGHT_SHARE)
        add(warnings, tl_arena_printf(
                          arena,
                          "%s moves %.1f%% fewer loads than the other case, so total cost "
                          "flatters it. Compare cost_per_load with `tlsim run` too.",
                          (own < base ? pair->results : pair->baseline)[0]->name, 100 * shortfall));
}

static bool has_effects(const tl_case_results *const *by_point)
{
    return tl_estimate_of(by_point[0], "assumed_effects").mean > 0 ||
           tl_estimate_of(by_point[TL_LEVER_POINTS - 1], "assumed_effects").mean > 0;
}

bool tl_effects_are_assumed(const tl_breakeven *pairs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (has_effects(pairs[i].results) || has_effects(pairs[i].baseline))
            return true;
    return false;
}

static void warn_of_settings(const tl_breakeven *pair, const tl_lever *lever, tl_warnings *warnings,
                             tl_arena *arena)
{
    const tl_scenario *own = pair->plan->scenario, *base = pair->baseline_plan->scenario;
    bool same_effects = true;
    for (int thing = 0; thing < TL_LIVED_COUNT; thing++)
        same_effects =
            same_effects && own->turnover.effects[thing] == base->turnover.effects[thing];
    if (tl_lever_value(lever, own) != tl_lever_value(lever, base))
        add(warnings, tl_arena_printf(arena,
                                      "The cases differ in %s. Here both get the same value, so "
                                      "that difference is gone.",
                                      lever->key->path));
    if (lever->kind == TL_VARY_SCALE && !same_effects)
        add(warnings, tl_arena_printf(arena,
                                      "The cases have different effects. Each one's are scaled; "
                                      "those described are the effects of %s.",
                                      lever->model->case_name));
    if (own->run.warmup_unsettled || base->run.warmup_unsettled)
        add(warnings, "`warmup: auto` found no steady state. Set run.warmup yourself.");
    if (lever->kind != TL_VARY_COST && (own->run.warmup_hours == 0 || base->run.warmup_hours == 0))
        add(warnings, "Without a warm-up, drivers start with the experience and the tenures of the "
                      "reference conditions. Set run.warmup to turnover.memory or more.");
}

static void warn_of_unused_relays(const tl_case_results *results, tl_warnings *warnings,
                                  tl_arena *arena)
{
    if (strcmp(results->network, "hybrid") == 0 &&
        tl_estimate_of(results, "relay_drivers").mean == 0)
        add(warnings,
            tl_arena_printf(arena,
                            "In %s every load goes direct: no lane is cheaper by relay at "
                            "the prices of network.design, which leave the effects out.",
                            results->name));
}

tl_warnings tl_breakeven_warnings(const tl_breakeven *pair, const tl_lever *lever, tl_arena *arena)
{
    tl_warnings warnings = {0};
    warn_of_backlog(pair->baseline, &warnings, arena);
    warn_of_backlog(pair->results, &warnings, arena);
    if (warnings.count == 0)
        warn_of_other_freight(pair, &warnings, arena);
    warn_of_unused_relays(pair->baseline[0], &warnings, arena);
    warn_of_unused_relays(pair->results[0], &warnings, arena);
    warn_of_settings(pair, lever, &warnings, arena);
    if (pair->results[0]->replications == 1)
        add(&warnings, "One replication gives no interval, so any of this may be chance. Add "
                       "--replications 10.");
    return warnings;
}

static json_t *pair_json(double first, double second)
{
    return json_pack("[oo]", tl_json_number(first), tl_json_number(second));
}

static json_t *crossing_json(const tl_crossing *crossing, const tl_lever *lever)
{
    json_t *effects = json_object();
    for (int thing = 0; thing < TL_LIVED_COUNT; thing++)
        if (tl_lever_effect(lever, thing, 1) != 0)
            json_object_set_new(effects, strrchr(tl_effect_key(thing)->path, '.') + 1,
                                tl_json_number(tl_lever_effect(lever, thing, crossing->x)));
    return json_pack("{so so so}", "value", tl_json_number(crossing->x), "ci95",
                     isnan(crossing->low) ? json_null() : pair_json(crossing->low, crossing->high),
                     "effects", effects);
}

static json_t *span_json(const tl_lever_span *span, const tl_breakeven *pair)
{
    const char *cheaper = (span->sign < 0 ? pair->results : pair->baseline)[0]->name;
    return json_pack("{sf sf ss?}", "from", span->from, "to", span->to, "cheaper",
                     span->sign == 0 ? NULL : cheaper);
}

static json_t *rate_json(const tl_case_results *results)
{
    return tl_json_estimate(tl_estimate_of(results, "turnover_rate"),
                            tl_case_metric(results, "turnover_rate")->unit);
}

static json_t *point_json(const tl_breakeven *pair, const tl_lever *lever, size_t point)
{
    return json_pack(
        "{sf so so so so sb}", "value", lever->values[point], "cost_difference",
        tl_json_estimate(pair->extra_cost[point], pair->plan->scenario->costs.currency),
        "baseline_total_cost", tl_json_number(pair->baseline_cost[point]), "turnover_rate",
        rate_json(pair->results[point]), "baseline_turnover_rate", rate_json(pair->baseline[point]),
        "backlog_grows", tl_breakeven_falls_behind(pair, point));
}

static json_t *comparison_json(const tl_breakeven *pair, const tl_lever *lever, tl_arena *arena)
{
    json_t *crossings = json_array(), *spans = json_array(), *points = json_array();
    json_t *sentences = json_array();
    tl_warnings warnings = tl_breakeven_warnings(pair, lever, arena);
    int failed = 0;
    for (size_t i = 0; i < pair->found.crossing_count; i++)
        failed |= json_array_append_new(crossings, crossing_json(&pair->found.crossings[i], lever));
    for (size_t i = 0; i < pair->found.span_count; i++)
        failed |= json_array_append_new(spans, span_json(&pair->found.spans[i], pair));
    for (size_t point = 0; point < TL_LEVER_POINTS; point++)
        failed |= json_array_append_new(points, point_json(pair, lever, point));
    for (size_t i = 0; i < warnings.count; i++)
        failed |= json_array_append_new(sentences, json_string(warnings.items[i]));
    return json_pack("{ss ss so so so so}", "case", failed ? NULL : pair->results[0]->name,
                     "baseline", pair->baseline[0]->name, "breakevens", crossings, "spans", spans,
                     "points", points, "warnings", sentences);
}

json_t *tl_breakeven_json(const tl_breakeven *pairs, size_t count, const tl_lever *lever,
                          tl_arena *arena)
{
    json_t *comparisons = json_array();
    for (size_t i = 0; i < count; i++)
        if (json_array_append_new(comparisons, comparison_json(&pairs[i], lever, arena)) != 0) {
            json_decref(comparisons);
            return NULL;
        }
    return json_pack("{ss so sf sI sb so}", "vary", lever->key->path, "range",
                     pair_json(lever->values[0], lever->values[TL_LEVER_POINTS - 1]),
                     "scenario_value", tl_lever_value(lever, lever->model), "replications",
                     (json_int_t)pairs->results[0]->replications, "effects_assumed",
                     tl_effects_are_assumed(pairs, count), "comparisons", comparisons);
}
