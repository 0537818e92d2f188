#include "models/optimizers/siting/uncertain_relays/uncertain_relays.h"

#include <math.h>
#include <string.h>

#include "models/optimizers/siting/two_stage/budget.h"
#include "models/optimizers/siting/uncertain_relays/report.h"

const tl_two_stage_method *tl_uncertain_relay_method_at(size_t index)
{
    return tl_two_stage_method_at(index);
}

static const tl_two_stage_method *find_method(const char *name, tl_error *error)
{
    const tl_two_stage_method *method;
    for (size_t i = 0; (method = tl_uncertain_relay_method_at(i)); i++)
        if (strcmp(method->name, name) == 0)
            return method;
    tl_error_set(error, TL_BAD_INPUT, TL_NOWHERE, "no method is named \"%s\". Choose from", name);
    for (size_t i = 0; (method = tl_uncertain_relay_method_at(i)); i++)
        tl_error_append(error, "%s %s", i > 0 ? "," : "", method->name);
    return NULL;
}

static const tl_two_stage_method *choose_method(const tl_relay_model *model, const char *name,
                                                tl_error *error)
{
    (void)model;
    return name ? find_method(name, error) : &tl_method_benders;
}

/* The best sites for mean demand that local search can find, with every hop; then everything, which
 * is the likeliest to carry all the loads. */
static bool add_starts(tl_relay_model *model, tl_arena *arena)
{
    size_t assets = model->problem.asset_count;
    tl_relay_problem mean;
    tl_relay_design design;
    bool *starts = tl_arena_array(arena, bool, 2 * assets);
    if (!starts || !tl_relay_mean_problem(model, model->problem.scenarios, arena, &mean) ||
        !tl_relay_search(&mean, arena, &design))
        return false;
    memset(starts, true, 2 * assets);
    if (design.feasible)
        memcpy(starts, design.open, mean.site_count * sizeof *starts);
    model->problem.starts = starts;
    model->problem.start_count = 2;
    return true;
}

static bool solve_model(tl_relay_model *model, const tl_budget *budget,
                        tl_two_stage_options options, tl_arena *scratch, tl_arena *arena,
                        tl_relay_plan *plan)
{
    if (!tl_two_stage_check(&model->problem, &options, arena->error) ||
        (!plan->method->by_the_mean && !add_starts(model, scratch)))
        return false;
    options.time_limit_seconds = tl_budget_seconds_left(budget);
    if (!tl_two_stage_solve(&model->problem, plan->method, &options, arena, &plan->solution))
        return false;
    if (plan->solution.status == TL_TWO_STAGE_INFEASIBLE)
        return tl_relay_plan_explain(model, arena, plan);
    return isinf(plan->solution.objective) || tl_relay_plan_describe(model, arena, plan);
}

bool tl_uncertain_relay_solve(const tl_relay_problem *problem,
                              const tl_relay_uncertainty *uncertainty, const char *method_name,
                              const tl_two_stage_options *options, tl_arena *arena,
                              tl_relay_plan *plan)
{
    tl_budget budget = tl_budget_start(options->time_limit_seconds, UINT64_MAX, NULL);
    tl_arena scratch = {.error = arena->error};
    tl_relay_model model = {0};
    *plan = (tl_relay_plan){.unserved_lane = SIZE_MAX};
    if (tl_relay_model_init(&model, problem, uncertainty, &scratch))
        plan->method = choose_method(&model, method_name, arena->error);
    bool done = plan->method && solve_model(&model, &budget, *options, &scratch, arena, plan);
    tl_relay_model_free(&model);
    tl_arena_free(&scratch);
    return done;
}
