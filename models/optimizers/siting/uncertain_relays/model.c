#include "models/optimizers/siting/uncertain_relays/model.h"

#include <math.h>

#include <gsl/gsl_sort_double.h>

#include "models/optimizers/siting/uncertain_relays/cuts.h"

#define MAX_REGIONS 40
#define GROUP_SPREAD 1.15 /* the most total demand in a group that we form, over the least */

static const tl_recourse relay_recourse = {
    .cost = tl_relay_recourse_cost,
    .cut = tl_relay_recourse_cut,
    .polish = tl_relay_recourse_polish,
    .keep = tl_relay_recourse_keep,
};

static bool check(const tl_relay_problem *problem, const tl_relay_uncertainty *uncertainty,
                  tl_error *error)
{
    const tl_place_info *places = problem->geography->places;
    if (!(uncertainty->hop_cost_per_week >= 0) || isinf(uncertainty->hop_cost_per_week))
        return tl_reject(error, TL_NOWHERE,
                         "a hop costs %g a week. Give a finite cost of 0 or more",
                         uncertainty->hop_cost_per_week);
    for (size_t k = 0; uncertainty->capacity_loads_per_week && k < problem->site_count; k++)
        if (!(uncertainty->capacity_loads_per_week[k] >= 0))
            return tl_reject(error, TL_NOWHERE, "site \"%s\" has capacity %g. Give 0 or more",
                             places[problem->sites[k].place].id,
                             uncertainty->capacity_loads_per_week[k]);
    for (size_t s = 0; s < uncertainty->scenario_count; s++) {
        for (size_t q = 0; q < problem->lane_count; q++) {
            double loads = uncertainty->scenarios[s].loads_per_week[q];
            if (!(loads >= 0) || isinf(loads))
                return tl_reject(error, TL_NOWHERE,
                                 "scenario %zu has %g loads from \"%s\" to \"%s\". Give a finite "
                                 "number of 0 or more",
                                 s + 1, loads, places[problem->lanes[q].origin].id,
                                 places[problem->lanes[q].destination].id);
        }
    }
    return true;
}

void tl_relay_mean_loads(const tl_relay_model *model, tl_two_stage_scenarios scenarios,
                         double *loads)
{
    double total = 0;
    for (size_t s = 0; s < scenarios.count; s++)
        total += scenarios.items[s].probability;
    for (size_t q = 0; q < model->network.lane_count; q++)
        loads[q] = 0;
    for (size_t s = 0; s < scenarios.count; s++) {
        const tl_two_stage_scenario *scenario = &scenarios.items[s];
        double weight = total > 0 ? scenario->probability / total : 1 / (double)scenarios.count;
        for (size_t q = 0; q < model->network.lane_count; q++)
            loads[q] += weight * model->loads[scenario->id][q];
    }
}

bool tl_relay_mean_problem(const tl_relay_model *model, tl_two_stage_scenarios scenarios,
                           tl_arena *arena, tl_relay_problem *problem)
{
    *problem = *model->network.problem;
    tl_relay_lane *lanes =
        tl_arena_copy(arena, problem->lanes, problem->lane_count * sizeof *lanes);
    double *loads = tl_arena_array(arena, double, problem->lane_count);
    if (!lanes || !loads)
        return false;
    tl_relay_mean_loads(model, scenarios, loads);
    for (size_t q = 0; q < problem->lane_count; q++)
        lanes[q].loads_per_week = loads[q];
    problem->lanes = lanes;
    return true;
}

static double total_loads(const tl_relay_model *model, size_t id)
{
    double total = 0;
    for (size_t q = 0; q < model->network.lane_count; q++)
        total += model->loads[id][q];
    return total;
}

static bool group_by_demand(tl_relay_model *model, size_t count, tl_arena *arena)
{
    double *totals = tl_arena_array(arena, double, count);
    size_t *order = tl_arena_array(arena, size_t, count);
    if (!totals || !order)
        return false;
    for (size_t s = 0; s < count; s++)
        totals[s] = total_loads(model, s);
    gsl_sort_index(order, totals, 1, count);
    for (size_t i = 0, first = 0, group = 0; i < count; i++) {
        if (totals[order[i]] > GROUP_SPREAD * totals[order[first]]) {
            first = i;
            group++;
        }
        model->groups[order[i]] = group;
    }
    return true;
}

static bool list_scenarios(tl_relay_model *model, const tl_relay_uncertainty *uncertainty,
                           tl_arena *arena)
{
    bool given = uncertainty->scenario_count > 0;
    size_t count = given ? uncertainty->scenario_count : 1, lanes = model->network.lane_count;
    tl_two_stage_scenario *scenarios = tl_arena_array(arena, tl_two_stage_scenario, count);
    double *own = tl_arena_array(arena, double, lanes),
           *mean = tl_arena_array(arena, double, lanes);
    model->loads = tl_arena_array(arena, const double *, count + 1);
    model->groups = tl_arena_array(arena, size_t, count + 1);
    if (!scenarios || !own || !mean || !model->loads || !model->groups)
        return false;
    for (size_t q = 0; q < lanes; q++)
        own[q] = model->network.lanes[q].loads;
    for (size_t s = 0; s < count; s++) {
        model->loads[s] = given ? uncertainty->scenarios[s].loads_per_week : own;
        model->groups[s] = given ? uncertainty->scenarios[s].group : 0;
    }
    if (!uncertainty->has_groups && !group_by_demand(model, count, arena))
        return false;
    for (size_t s = 0; s < count; s++)
        scenarios[s] = (tl_two_stage_scenario){s, given ? uncertainty->scenarios[s].probability : 1,
                                               model->groups[s]};
    model->problem.scenarios = (tl_two_stage_scenarios){scenarios, count};
    model->problem.mean_id = model->groups[count] = count;
    tl_relay_mean_loads(model, model->problem.scenarios, mean);
    model->loads[count] = mean;
    return true;
}

static bool list_assets(tl_relay_model *model, const tl_relay_uncertainty *uncertainty,
                        tl_arena *arena)
{
    const tl_router *router = &model->router;
    size_t sites = model->network.site_count;
    size_t count = sites + (router->hops_are_assets ? router->hop_count : 0);
    double *costs = tl_arena_array(arena, double, count);
    model->capacities = tl_arena_array(arena, double, sites);
    model->hop_ends = tl_arena_alloc(arena, router->hop_count, sizeof *model->hop_ends);
    if (!costs || !model->capacities || !model->hop_ends)
        return false;
    for (size_t j = 0; j < count; j++)
        costs[j] = j < sites ? model->network.problem->sites[j].cost_per_week
                             : uncertainty->hop_cost_per_week;
    model->problem.fixed_costs = costs;
    model->problem.asset_count = count;

    double most_loads = 0;
    for (size_t s = 0; s < model->problem.scenarios.count; s++)
        most_loads = fmax(most_loads, total_loads(model, s));
    const double *capacities = uncertainty->capacity_loads_per_week;
    for (uint32_t k = 0; k < sites; k++) {
        bool binds = capacities && capacities[k] < most_loads;
        model->capacities[k] = binds ? capacities[k] : INFINITY;
        model->capacitated = model->capacitated || binds;
        for (uint32_t l = k + 1; l < sites; l++) {
            uint32_t hop = tl_hop_resource(router, k, l);
            if (hop != 0) {
                model->hop_ends[hop - sites][0] = k;
                model->hop_ends[hop - sites][1] = l;
            }
        }
    }
    return true;
}

/* A lane's region is the site nearest its origin, unless there are few enough to keep them apart.
 */
static bool divide_lanes(tl_relay_model *model, tl_arena *arena)
{
    const tl_relay_network *network = &model->network;
    model->regions = tl_arena_array(arena, uint32_t, network->lane_count);
    if (!model->regions)
        return false;
    model->region_count = 1;
    for (size_t q = 0; q < network->lane_count; q++) {
        tl_relay_links entries = network->entries[network->lanes[q].origin];
        if (network->lane_count <= MAX_REGIONS)
            model->regions[q] = (uint32_t)q;
        else if (entries.count > 0)
            model->regions[q] = entries.items[0].to % MAX_REGIONS;
        if (model->regions[q] >= model->region_count)
            model->region_count = model->regions[q] + 1;
    }
    model->problem.part_count = model->capacitated ? 1 : model->region_count;
    return true;
}

/* The scale of prices and tolerances. Where moving a load is free, its share of the assets is. */
static double typical_load_cost(const tl_relay_model *model)
{
    const tl_relay_problem *problem = model->network.problem;
    tl_relay_rates rates = problem->cost_per_distance;
    double rate = fmax(rates.local, rates.lane), cost = 0, fixed = 0;
    if (rate == 0 && problem->allow_direct)
        rate = rates.direct;
    for (size_t q = 0; q < problem->lane_count; q++)
        if (isfinite(problem->lanes[q].direct_distance))
            cost += rate * problem->lanes[q].direct_distance / (double)problem->lane_count;
    if (cost > 0)
        return cost;
    for (size_t j = 0; j < model->problem.asset_count; j++)
        fixed += fabs(model->problem.fixed_costs[j]);
    double loads = total_loads(model, model->problem.mean_id);
    return fixed > 0 && loads > 0 ? fixed / loads : 1;
}

bool tl_relay_model_init(tl_relay_model *model, const tl_relay_problem *problem,
                         const tl_relay_uncertainty *uncertainty, tl_arena *arena)
{
    model->problem = (tl_two_stage_problem){
        .recourse = &relay_recourse, .model = model, .convex = true, .risk = uncertainty->risk};
    model->clock = tl_budget_start(INFINITY, UINT64_MAX);
    if (!check(problem, uncertainty, arena->error) ||
        !tl_relay_network_build(problem, arena, &model->network) ||
        !tl_router_init(&model->router, &model->network, uncertainty->hop_cost_per_week > 0,
                        arena) ||
        !list_scenarios(model, uncertainty, arena) || !list_assets(model, uncertainty, arena) ||
        !divide_lanes(model, arena))
        return false;
    model->typical_load_cost = typical_load_cost(model);
    model->design_prices =
        tl_arena_alloc(arena, model->problem.mean_id + 1, problem->site_count * sizeof(double));
    model->cutter = tl_relay_cutter_create(model, arena);
    return model->design_prices && model->cutter;
}

void tl_relay_model_free(tl_relay_model *model)
{
    tl_router_free(&model->router);
    tl_relay_cutter_free(model->cutter);
    tl_arena_free(&model->latest.arena);
    tl_arena_free(&model->best.arena);
}
