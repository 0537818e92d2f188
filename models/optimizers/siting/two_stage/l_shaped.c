/* The L-shaped method: plain cuts from each scenario, summed over all of them, none, or each group.
 *
 * Van Slyke and Wets (1969), "L-shaped linear programs with applications to optimal control and
 * stochastic programming". Birge and Louveaux (1988), "A multicut algorithm for two-stage
 * stochastic linear programs". */
#include "models/optimizers/siting/two_stage/branch_and_cut.h"

static bool run_single(tl_two_stage_search *search)
{
    return tl_branch_and_cut(search, (tl_cut_plan){.bundling = TL_ONE_CUT});
}

static bool run_multi(tl_two_stage_search *search)
{
    return tl_branch_and_cut(search, (tl_cut_plan){.bundling = TL_CUT_BY_SCENARIO});
}

static bool run_groups(tl_two_stage_search *search)
{
    return tl_branch_and_cut(search, (tl_cut_plan){.bundling = TL_CUT_BY_GROUP});
}

const tl_two_stage_method tl_method_l_shaped = {
    .name = "l-shaped",
    .help = "exact: one cut a round",
    .exact = true,
    .run = run_single,
};

const tl_two_stage_method tl_method_l_shaped_multi = {
    .name = "l-shaped-multi",
    .help = "exact: one cut for each scenario",
    .exact = true,
    .run = run_multi,
};

const tl_two_stage_method tl_method_l_shaped_groups = {
    .name = "l-shaped-groups",
    .help = "exact: one cut for each group of scenarios",
    .exact = true,
    .run = run_groups,
};
