/* Benders decomposition with strengthened and disaggregated cuts.
 *
 * Benders (1962), "Partitioning procedures for solving mixed-variables programming problems".
 * Magnanti and Wong (1981), "Accelerating Benders decomposition: algorithmic enhancement and model
 * selection criteria". */
#include "models/optimizers/siting/two_stage/branch_and_cut.h"

/* A cut for every part of every scenario would swamp the master, so it is one or the other. */
static bool run(tl_two_stage_search *search)
{
    bool by_part = search->problem->part_count > 1;
    return tl_branch_and_cut(search,
                             (tl_cut_plan){.bundling = by_part ? TL_ONE_CUT : TL_CUT_BY_SCENARIO,
                                           .by_part = by_part,
                                           .pareto_optimal = true});
}

const tl_two_stage_method tl_method_benders = {
    .name = "benders",
    .help = "exact: Pareto-optimal cuts, split by region or else by scenario",
    .exact = true,
    .run = run,
};
