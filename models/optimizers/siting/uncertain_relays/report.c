#include "models/optimizers/siting/uncertain_relays/report.h"

#include <math.h>
#include <string.h>

#include "models/optimizers/siting/uncertain_relays/flows.h"

#define NEGLIGIBLE_SHARE 1e-9

typedef TL_VECTOR(tl_relay_split) split_list;

typedef struct {
    tl_relay_model *model;
    tl_arena *arena;
    split_list *splits; /* by lane */
    const tl_two_stage_scenario *scenario;
} route_survey;

static const double *mean_loads(const tl_relay_model *model)
{
    return model->loads[model->problem.mean_id];
}

/* A lane that never has loads weighs the scenarios by their probability alone. */
static void add_split(void *context, size_t lane, const tl_path *path, double share)
{
    route_survey *survey = context;
    double mean = mean_loads(survey->model)[lane];
    share *= survey->scenario->probability *
             (mean > 0 ? survey->model->loads[survey->scenario->id][lane] / mean : 1);
    split_list *splits = &survey->splits[lane];
    size_t bytes = path->site_count * sizeof *path->sites;
    for (size_t i = 0; i < splits->count; i++) {
        const tl_relay_route *route = &splits->items[i].route;
        if (route->site_count == path->site_count &&
            memcmp(route->sites, path->sites, bytes) == 0) {
            splits->items[i].share += share;
            return;
        }
    }
    tl_relay_route route = {tl_arena_copy(survey->arena, path->sites, bytes), path->site_count,
                            path->local_distance, path->lane_distance};
    if (!route.sites || !tl_vector_push(splits, (tl_relay_split){route, share}))
        (void)tl_out_of_memory(survey->arena->error);
}

static bool survey_scenarios(route_survey *survey)
{
    tl_relay_model *model = survey->model;
    tl_error *error = survey->arena->error;
    for (size_t s = 0; s < model->problem.scenarios.count && error->status == TL_OK; s++) {
        survey->scenario = &model->problem.scenarios.items[s];
        tl_relay_flows_visit(model, &model->best.flows[s], add_split, survey);
    }
    return error->status == TL_OK;
}

/* Keeps them largest first, and of equal shares the one met first. */
static bool keep_splits(split_list *found, tl_arena *arena, tl_relay_lane_plan *lane)
{
    tl_relay_split *splits = tl_arena_array(arena, tl_relay_split, found->count);
    if (!splits)
        return false;
    size_t count = 0;
    double total = 0;
    for (size_t i = 0; i < found->count; i++) {
        tl_relay_split split = found->items[i];
        if (split.share < NEGLIGIBLE_SHARE)
            continue;
        size_t at = count++;
        for (; at > 0 && splits[at - 1].share < split.share; at--)
            splits[at] = splits[at - 1];
        splits[at] = split;
        total += split.share;
    }
    for (size_t i = 0; i < count; i++)
        splits[i].share /= total;
    *lane = (tl_relay_lane_plan){splits, count};
    return true;
}

static void add_up_lane(const tl_relay_model *model, size_t lane, double *site_loads,
                        tl_relay_hop *hops, tl_relay_plan *plan)
{
    tl_relay_rates rates = model->network.problem->cost_per_distance;
    for (size_t i = 0; i < plan->lanes[lane].split_count; i++) {
        const tl_relay_route *route = &plan->lanes[lane].splits[i].route;
        double loads = mean_loads(model)[lane] * plan->lanes[lane].splits[i].share;
        if (route->site_count == 0)
            plan->direct_cost += loads * model->network.lanes[lane].direct_cost;
        plan->local_cost += loads * rates.local * route->local_distance;
        plan->lane_cost += loads * rates.lane * route->lane_distance;
        for (uint32_t at = 0; at < route->site_count; at++) {
            site_loads[route->sites[at]] += loads;
            if (at == 0)
                continue;
            uint32_t hop = tl_hop_resource(&model->router, route->sites[at - 1], route->sites[at]);
            hops[hop - model->network.site_count].loads_per_week += loads;
        }
    }
}

static bool add_up(const tl_relay_model *model, tl_arena *arena, tl_relay_plan *plan)
{
    size_t sites = model->network.site_count;
    const bool *open = plan->solution.open;
    double *site_loads = tl_arena_array(arena, double, sites);
    tl_relay_hop *hops = tl_arena_array(arena, tl_relay_hop, model->router.hop_count);
    if (!site_loads || !hops)
        return false;
    for (size_t q = 0; q < model->network.lane_count; q++)
        add_up_lane(model, q, site_loads, hops, plan);
    for (size_t j = 0; j < model->problem.asset_count; j++)
        *(j < sites ? &plan->site_cost : &plan->hop_cost) +=
            open[j] ? model->problem.fixed_costs[j] : 0;
    for (size_t hop = 0; hop < model->router.hop_count; hop++) {
        const uint32_t *ends = model->hop_ends[hop];
        double loads = hops[hop].loads_per_week;
        if (model->router.hops_are_assets ? open[sites + hop] : loads > 0)
            hops[plan->hop_count++] = (tl_relay_hop){{ends[0], ends[1]}, loads};
    }
    plan->hops = hops;
    plan->site_loads_per_week = site_loads;
    return true;
}

bool tl_relay_plan_describe(tl_relay_model *model, tl_arena *arena, tl_relay_plan *plan)
{
    size_t count = model->network.lane_count;
    tl_arena scratch = {.error = arena->error};
    route_survey survey = {model, arena, tl_arena_array(&scratch, split_list, count), NULL};
    tl_relay_lane_plan *lanes = tl_arena_array(arena, tl_relay_lane_plan, count);
    bool done = survey.splits && lanes && survey_scenarios(&survey);
    for (size_t q = 0; survey.splits && q < count; q++) {
        done = done && keep_splits(&survey.splits[q], arena, &lanes[q]);
        tl_vector_free(&survey.splits[q]);
    }
    tl_arena_free(&scratch);
    plan->lanes = lanes;
    return done && add_up(model, arena, plan);
}

/* Finds a scenario that overloads the sites even when all are open, and the site most in the way.
 */
static const char *explain_capacity(tl_relay_model *model, tl_arena *scratch, tl_arena *arena)
{
    const tl_relay_problem *problem = model->network.problem;
    bool *open = tl_arena_array(scratch, bool, model->problem.asset_count);
    if (!open)
        return NULL;
    memset(open, true, model->problem.asset_count);
    for (size_t s = 0; s < model->problem.scenarios.count; s++) {
        tl_relay_flows flows;
        if (!tl_relay_flows_solve(model, open, model->loads[s], model->groups[s], scratch, &flows))
            return NULL;
        if (flows.status != TL_FLOWS_OVERLOADED)
            continue;
        size_t worst = 0;
        for (size_t k = 0; k < problem->site_count; k++)
            worst = flows.prices[k] > flows.prices[worst] ? k : worst;
        return tl_arena_printf(arena,
                               "with every site open, scenario %zu needs capacity for %.6g more "
                               "loads a week, starting at \"%s\". Raise the capacities, add "
                               "candidates, or allow direct shipment",
                               s + 1, flows.excess_loads,
                               problem->geography->places[problem->sites[worst].place].id);
    }
    return "no set of sites serves every lane within the capacities. Raise the capacities, add "
           "candidates, or allow direct shipment";
}

bool tl_relay_plan_explain(tl_relay_model *model, tl_arena *arena, tl_relay_plan *plan)
{
    tl_relay_design design;
    /* Opening every site tells whether the lanes can be served, except under single assignment. */
    tl_budget search = tl_budget_start(tl_budget_seconds_left(&model->clock),
                                       model->network.problem->single_assignment ? UINT64_MAX : 0);
    if (!tl_relay_search(model->network.problem, search, arena, &design))
        return false;
    tl_arena scratch = {.error = arena->error};
    plan->unserved_lane = design.feasible ? SIZE_MAX : design.unserved_lane;
    plan->obstacle = design.feasible ? explain_capacity(model, &scratch, arena) : design.obstacle;
    tl_arena_free(&scratch);
    return plan->obstacle != NULL;
}
