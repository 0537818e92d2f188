#include "models/dispatch/planning/design.h"

#include <math.h>

#include "models/dispatch/planning/design/methods.h"

#define DESIGN_WORK 3e9
#define REDESIGN_WORK 2e8

const char *const tl_design_keys[] = {
    "geography", "demand", "network", "costs", "turnover.annual_rate", "turnover.cost_per_quit",
    NULL};

bool tl_solve_design(const tl_design_task *task, const tl_design_options *options, tl_arena *arena,
                     tl_design_answer *answer)
{
    if (!tl_check_design_method(task, options->method, arena->error)) {
        tl_error_locate(arena->error, tl_scenario_where(task->scenario, "network.design.method"));
        return false;
    }
    return tl_solve_at_flat_rates(task, options, arena, answer);
}

bool tl_reject_design(const tl_design_task *task, const tl_design_answer *answer, tl_error *error)
{
    const tl_relay_design *design = &answer->design;
    if (design->unserved_lane == SIZE_MAX)
        return tl_reject(error, tl_scenario_where(task->scenario, "network.mode"),
                         "the relays cannot carry all the loads: %s.", design->obstacle);
    const tl_lane *lane = &task->scenario->demand.freight.lanes[design->unserved_lane];
    const tl_place_info *places = task->problem.geography->places;
    return tl_reject(error, lane->where,
                     "the relays cannot serve the lane from \"%s\" to \"%s\": %s. With `mode: "
                     "hybrid` it would go direct.",
                     places[lane->origin].id, places[lane->destination].id, design->obstacle);
}

const tl_network *tl_network_of(const tl_design_task *task, const tl_design_answer *answer,
                                tl_arena *arena)
{
    tl_relay_problem *problem = tl_arena_copy(arena, &task->problem, sizeof *problem);
    tl_relay_design *design = tl_arena_copy(arena, &answer->design, sizeof *design);
    if (!problem || !design)
        return NULL;
    tl_cost_design(problem, design);
    return tl_network_build(task->scenario, problem, design, arena);
}

static tl_design_options counted_work(double work_limit, int threads)
{
    return (tl_design_options){
        .time_limit_seconds = INFINITY, .work_limit = work_limit, .threads = threads, .seed = 1};
}

const tl_network *tl_design_network(const tl_scenario *scenario, int threads, tl_arena *arena)
{
    if (scenario->network.mode == TL_POINT_TO_POINT)
        return tl_network_build(scenario, NULL, NULL, arena);
    tl_design_options options = counted_work(DESIGN_WORK, threads);
    options.method = scenario->network.design.method;
    tl_design_task task;
    tl_design_answer answer;
    if (!tl_pose_design(scenario, arena, &task) ||
        !tl_solve_design(&task, &options, arena, &answer))
        return NULL;
    if (answer.design.feasible)
        return tl_network_of(&task, &answer, arena);
    tl_reject_design(&task, &answer, arena->error);
    return NULL;
}

/* To keep a site open spares the cost of closing it. */
static bool charge_for_changes(tl_design_task *task, double horizon_weeks, tl_arena *arena)
{
    const tl_design_section *design = &task->scenario->network.design;
    size_t count = task->problem.site_count;
    tl_relay_site *sites = tl_arena_copy(arena, task->problem.sites, count * sizeof *sites);
    for (size_t k = 0; sites && k < count; k++)
        sites[k].cost_per_week +=
            (task->start[k] ? -design->closing_cost : design->opening_cost) / horizon_weeks;
    task->problem.sites = sites;
    return sites != NULL;
}

const tl_network *tl_redesign_network(const tl_scenario *scenario, const tl_network *current,
                                      const double *loads_per_week, double horizon_weeks,
                                      tl_arena *arena)
{
    if (!current->problem)
        return current;
    tl_design_options options = counted_work(REDESIGN_WORK, 1);
    tl_design_task task;
    if (!tl_pose_redesign(scenario, current->problem, loads_per_week, arena, &task))
        return NULL;
    tl_design_task charged = task;
    tl_design_answer answer;
    charged.start = current->design->open;
    if (!charge_for_changes(&charged, horizon_weeks, arena) ||
        !tl_solve_design(&charged, &options, arena, &answer))
        return NULL;
    if (!answer.design.feasible)
        answer.design = *current->design;
    return tl_network_of(&task, &answer, arena);
}
