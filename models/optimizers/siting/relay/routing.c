/* Turns a set of open sites into a design: every lane's route, and the parts of the cost. */
#include "models/optimizers/siting/relay/obstacle.h"

#include <math.h>

static bool route_lane(const tl_relay_layout *layout, size_t index, const uint32_t *before,
                       tl_arena *arena, tl_relay_design *design)
{
    const tl_relay_problem *problem = layout->network->problem;
    const tl_relay_demand *lane = &layout->network->lanes[index];
    tl_relay_choice choice = tl_relay_layout_choose(layout, lane);
    if (choice.entry.to == TL_NO_SITE) {
        design->direct_cost += lane->loads * lane->direct_cost;
        return true;
    }
    tl_relay_route *route = &design->routes[index];
    route->sites = tl_relay_trace(&before[choice.entry.to * problem->site_count], choice.exit.to,
                                  arena, &route->site_count);
    route->local_distance = choice.entry.distance + choice.exit.distance;
    route->lane_distance = layout->chain[choice.entry.to * problem->site_count + choice.exit.to];
    design->local_cost += lane->loads * problem->cost_per_distance.local * route->local_distance;
    design->lane_cost += lane->loads * problem->cost_per_distance.lane * route->lane_distance;
    return route->sites != NULL;
}

static bool describe(const tl_relay_layout *layout, tl_arena *scratch, tl_arena *arena,
                     tl_relay_design *design)
{
    const tl_relay_problem *problem = layout->network->problem;
    *design = (tl_relay_design){
        .feasible = layout->score.unserved == 0,
        .open = tl_arena_copy(arena, layout->open, problem->site_count * sizeof(bool)),
        .routes = tl_arena_array(arena, tl_relay_route, problem->lane_count),
    };
    size_t sites = problem->site_count;
    uint32_t *before = tl_arena_array(scratch, uint32_t, (sites * sites));
    if (!design->open || !design->routes || !before)
        return false;
    if (!design->feasible) {
        while (isfinite(layout->lane_cost[design->unserved_lane]))
            design->unserved_lane++;
        design->obstacle = tl_relay_obstacle(layout, &problem->lanes[design->unserved_lane], arena);
        return design->obstacle != NULL;
    }
    for (uint32_t i = 0; i < layout->open_count; i++) {
        uint32_t site = layout->open_sites[i];
        tl_relay_layout_fan_out(layout, site, &before[site * sites]);
        design->site_cost += problem->sites[site].cost_per_week;
    }
    for (size_t lane = 0; lane < problem->lane_count; lane++)
        if (!route_lane(layout, lane, before, arena, design))
            return false;
    design->total_cost =
        design->site_cost + design->local_cost + design->lane_cost + design->direct_cost;
    return true;
}

bool tl_relay_route_lanes(const tl_relay_problem *problem, const bool *open, tl_arena *arena,
                          tl_relay_design *design)
{
    tl_arena scratch = {.error = arena->error};
    tl_budget budget = {0};
    tl_relay_network network;
    tl_relay_layout layout = {0};
    bool done = tl_relay_network_build(problem, &scratch, &network) &&
                tl_relay_layout_init(&layout, &network, &budget, &scratch);
    if (done) {
        tl_relay_layout_set(&layout, open);
        done = describe(&layout, &scratch, arena, design);
    }
    tl_relay_layout_free(&layout);
    tl_arena_free(&scratch);
    return done;
}
