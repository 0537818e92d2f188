/* The exact cost of a design in each scenario, and which of its hops stand idle in them all. */
#include <math.h>

#include "models/optimizers/siting/uncertain_relays/flows.h"

typedef struct {
    const tl_relay_model *model;
    const double *loads;
    bool *needed; /* by asset */
} hop_survey;

static void mark_hops(void *context, size_t lane, const tl_path *path, double share)
{
    (void)share;
    hop_survey *survey = context;
    if (survey->loads[lane] == 0 && isfinite(survey->model->network.lanes[lane].direct_cost))
        return;
    for (uint32_t i = 1; i < path->site_count; i++)
        survey
            ->needed[tl_hop_resource(&survey->model->router, path->sites[i - 1], path->sites[i])] =
            true;
}

bool tl_relay_recourse_cost(void *context, tl_two_stage_scenarios scenarios, bool *open,
                            double *costs, tl_error *error)
{
    tl_relay_model *model = context;
    size_t assets = model->problem.asset_count;
    tl_arena *arena = &model->latest.arena;
    tl_arena_free(arena);
    *arena = (tl_arena){.error = error};
    tl_relay_flows *flows = model->latest.flows =
        tl_arena_array(arena, tl_relay_flows, scenarios.count);
    bool *design = tl_arena_copy(arena, open, assets * sizeof *open);
    hop_survey survey = {model, NULL, tl_arena_array(arena, bool, assets)};
    bool done = flows && design && survey.needed, trim = model->router.hops_are_assets;
    for (size_t s = 0; done && s < scenarios.count; s++) {
        size_t id = scenarios.items[s].id;
        survey.loads = model->loads[id];
        done =
            tl_relay_flows_solve(model, design, survey.loads, model->groups[id], arena, &flows[s]);
        costs[s] = flows[s].cost;
        trim = trim && done && flows[s].status == TL_FLOWS_FIT;
        if (trim)
            tl_relay_flows_visit(model, &flows[s], mark_hops, &survey);
    }
    for (size_t j = model->network.site_count; done && trim && j < assets; j++)
        open[j] = design[j] = survey.needed[j];
    return error->status == TL_OK;
}

void tl_relay_recourse_keep(void *context)
{
    tl_relay_model *model = context;
    tl_costed_design former = model->best;
    model->best = model->latest;
    model->latest = former;
}
