#include "models/dispatch/planning/design.h"

#include "models/fleet/costs.h"
#include "models/fleet/workload.h"
#include "models/optimizers/siting/relay_proposal.h"

const char *const tl_design_keys[] = {"geography", "demand", "network", "costs", "turnover", NULL};

static double given_or(double given, double otherwise)
{
    return isnan(given) ? otherwise : given;
}

/* By default a direct haul bears the industry's empty distance, a local leg comes back empty, and
 * a hop comes back loaded. */
static tl_relay_rates rates_of(const tl_scenario *scenario)
{
    const tl_design_section *design = &scenario->network.design;
    double driven = tl_usual_cost_per_distance(scenario);
    return (tl_relay_rates){
        .local = given_or(design->local_per_distance, 2 * driven),
        .lane = given_or(design->lane_per_distance, driven),
        .direct = given_or(design->direct_per_distance, (1 + TL_USUAL_EMPTY_RATIO) * driven),
    };
}

static bool add_lanes(const tl_freight *freight, tl_relay_problem *problem, tl_arena *arena)
{
    tl_relay_lane *lanes = tl_arena_array(arena, tl_relay_lane, freight->lane_count);
    for (size_t i = 0; lanes && i < freight->lane_count; i++) {
        const tl_lane *lane = &freight->lanes[i];
        lanes[i] =
            (tl_relay_lane){lane->origin, lane->destination, lane->loads_per_week, lane->distance};
    }
    problem->lanes = lanes;
    problem->lane_count = freight->lane_count;
    return lanes != NULL;
}

static bool propose_sites(const tl_scenario *scenario, tl_relay_problem *problem, tl_arena *arena,
                          tl_place_list *sites)
{
    tl_relay_proposal *proposal = tl_arena_array(arena, tl_relay_proposal, 1);
    if (!proposal || !tl_relay_propose(problem, arena, proposal)) {
        tl_error_locate(arena->error, tl_scenario_where(scenario, "network.candidates"));
        return false;
    }
    problem->geography = &proposal->geography;
    *sites = (tl_place_list){.places = proposal->sites, .count = proposal->site_count};
    return true;
}

static bool add_sites(const tl_scenario *scenario, tl_relay_problem *problem, tl_arena *arena)
{
    const tl_network_section *network = &scenario->network;
    tl_place_list listed = network->sites;
    if (network->siting == TL_SITES_AUTO && !propose_sites(scenario, problem, arena, &listed))
        return false;
    tl_relay_site *sites = tl_arena_array(arena, tl_relay_site, listed.count);
    for (size_t i = 0; sites && i < listed.count; i++) {
        double cost = tl_place_value(&listed, TL_SITE_COST, i, network->design.relay_cost_per_week);
        sites[i] = (tl_relay_site){listed.places[i], cost};
    }
    problem->sites = sites;
    problem->site_count = listed.count;
    return sites != NULL;
}

const tl_relay_problem *tl_pose_relay_problem(const tl_scenario *scenario, tl_arena *arena)
{
    const tl_network_section *network = &scenario->network;
    tl_relay_problem *problem = tl_arena_array(arena, tl_relay_problem, 1);
    if (!problem)
        return NULL;
    *problem = (tl_relay_problem){
        .geography = scenario->geography.map,
        .cost_per_distance = rates_of(scenario),
        .max_local_distance = network->max_local_distance,
        .max_lane_distance = network->max_lane_distance,
        .max_circuity = network->max_circuity,
        .allow_direct = network->mode != TL_RELAY,
        .single_assignment = network->entry == TL_ENTRY_NEAREST,
    };
    bool posed =
        add_lanes(&scenario->demand.freight, problem, arena) && add_sites(scenario, problem, arena);
    return posed ? problem : NULL;
}

static bool solve(const tl_scenario *scenario, const tl_relay_problem *problem, tl_arena *arena,
                  tl_relay_design *design)
{
    if (scenario->network.siting != TL_SITES_FIXED)
        return tl_relay_search(problem, arena, design);
    bool *open = tl_arena_array(arena, bool, problem->site_count);
    for (size_t site = 0; open && site < problem->site_count; site++)
        open[site] = true;
    return open && tl_relay_route_lanes(problem, open, arena, design);
}

const tl_network *tl_design_network(const tl_scenario *scenario, int threads, tl_arena *arena)
{
    (void)threads;
    if (scenario->network.mode == TL_POINT_TO_POINT)
        return tl_network_build(scenario, NULL, NULL, arena);
    const tl_relay_problem *problem = tl_pose_relay_problem(scenario, arena);
    tl_relay_design *design = tl_arena_array(arena, tl_relay_design, 1);
    if (!problem || !design || !solve(scenario, problem, arena, design))
        return NULL;
    if (design->feasible)
        return tl_network_build(scenario, problem, design, arena);

    const tl_lane *lane = &scenario->demand.freight.lanes[design->unserved_lane];
    const tl_place_info *places = problem->geography->places;
    tl_reject(arena->error, lane->where,
              "the relays cannot serve the lane from \"%s\" to \"%s\": %s. With `mode: hybrid` it "
              "would go direct.",
              places[lane->origin].id, places[lane->destination].id, design->obstacle);
    return NULL;
}
