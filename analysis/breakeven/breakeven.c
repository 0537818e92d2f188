#include "analysis/breakeven/breakeven.h"

#include "analysis/batch.h"
#include "analysis/statistics/difference.h"

static const tl_case_results *run_at(const tl_plan *plans, size_t count, const tl_lever *lever,
                                     double value, int threads, tl_arena *arena)
{
    tl_plan *moved = tl_arena_copy(arena, plans, count * sizeof *plans);
    tl_scenario *scenarios = tl_arena_array(arena, tl_scenario, count);
    if (!moved || !scenarios)
        return NULL;
    for (size_t c = 0; c < count; c++) {
        scenarios[c] = tl_lever_set(lever, plans[c].scenario, value);
        moved[c].scenario = &scenarios[c];
    }
    return tl_run_batch(moved, count, 1, plans->scenario->run.replications, threads, arena);
}

/* The one run for the cost of a quit is at the first value. */
static double cost_at(const tl_case_results *results, const tl_lever *lever, size_t point,
                      size_t replication)
{
    double cost = tl_case_metric(results, "total_cost")->values[replication];
    if (lever->kind != TL_VARY_COST)
        return cost;
    return cost + (lever->values[point] - lever->values[0]) *
                      tl_case_metric(results, "quits")->values[replication];
}

static bool compare(tl_breakeven *pair, const tl_lever *lever, tl_arena *arena)
{
    size_t replications = pair->results[0]->replications;
    double *extra = tl_arena_array(arena, double, (TL_LEVER_POINTS * replications));
    if (!extra)
        return false;
    for (size_t point = 0; point < TL_LEVER_POINTS; point++) {
        tl_tally differences = {0}, baseline = {0};
        for (size_t r = 0; r < replications; r++) {
            double base = cost_at(pair->baseline[point], lever, point, r);
            double difference = cost_at(pair->results[point], lever, point, r) - base;
            extra[point * replications + r] = difference;
            tl_tally_add(&differences, difference);
            tl_tally_add(&baseline, base);
        }
        double half_width = tl_difference_half_width(tl_difference_of_pairs(&differences), 0.95);
        pair->extra_cost[point] = (tl_estimate){differences.mean, half_width, replications};
        pair->baseline_cost[point] = baseline.mean;
    }
    tl_curve curve = {lever->values, extra, TL_LEVER_POINTS, replications};
    return tl_find_crossings(&curve, arena, &pair->found);
}

const tl_breakeven *tl_find_breakevens(const tl_plan *plans, size_t plan_count,
                                       const tl_lever *lever, int threads,
                                       tl_breakeven_progress progress, tl_arena *arena)
{
    tl_breakeven *pairs = tl_arena_array(arena, tl_breakeven, (plan_count - 1));
    if (!pairs)
        return NULL;
    const tl_case_results *cases = NULL;
    for (size_t point = 0; point < TL_LEVER_POINTS; point++) {
        if (!cases || lever->kind != TL_VARY_COST)
            cases = run_at(plans, plan_count, lever, lever->values[point], threads, arena);
        if (!cases)
            return NULL;
        for (size_t c = 1; c < plan_count; c++) {
            pairs[c - 1].results[point] = &cases[c];
            pairs[c - 1].baseline[point] = cases;
        }
        progress.update(progress.context, point + 1, TL_LEVER_POINTS);
    }
    for (size_t c = 1; c < plan_count; c++) {
        pairs[c - 1].plan = &plans[c];
        pairs[c - 1].baseline_plan = plans;
        if (!compare(&pairs[c - 1], lever, arena))
            return NULL;
    }
    return pairs;
}

bool tl_breakeven_falls_behind(const tl_breakeven *pair, size_t point)
{
    return pair->results[point]->drivers_needed > 0 || pair->baseline[point]->drivers_needed > 0;
}
