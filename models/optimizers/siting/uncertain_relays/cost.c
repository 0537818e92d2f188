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
    tl_arena arena = {.error = error};
    hop_survey survey = {model, NULL, tl_arena_array(&arena, bool, model->problem.asset_count)};
    bool done = survey.needed != NULL, trim = model->router.hops_are_assets;
    for (size_t s = 0; done && s < scenarios.count; s++) {
        size_t id = scenarios.items[s].id;
        tl_arena scratch = {.error = error};
        tl_relay_flows flows;
        survey.loads = model->loads[id];
        done = tl_relay_flows_solve(model, open, survey.loads, model->groups[id], &scratch, &flows);
        costs[s] = flows.cost;
        trim = trim && done && flows.status == TL_FLOWS_FIT;
        if (trim)
            tl_relay_flows_visit(model, &flows, mark_hops, &survey);
        tl_arena_free(&scratch);
    }
    for (size_t j = model->network.site_count; done && trim && j < model->problem.asset_count; j++)
        open[j] = survey.needed[j];
    tl_arena_free(&arena);
    return error->status == TL_OK;
}
