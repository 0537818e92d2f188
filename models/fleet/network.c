#include "models/fleet/network.h"

#include "sim/index.h"

typedef struct {
    const tl_scenario *scenario;
    tl_network *network;
    tl_arena *arena;
    tl_index links, pools;
    size_t leg_count;
    double loads_per_week; /* of the lane being added */
} builder;

static uint64_t key_of(tl_leg_kind kind, tl_place from, tl_place to)
{
    return (uint64_t)kind << 62U | (uint64_t)(from & INT32_MAX) << 31U | (to & INT32_MAX);
}

static const char *pool_name(const builder *build, tl_place home, tl_place far_end)
{
    const tl_place_info *places = build->network->map->places;
    if (home == TL_NO_PLACE)
        return "over_the_road";
    if (build->scenario->network.pooling == TL_POOL_BY_RELAY)
        return places[home].id;
    if (far_end == TL_NO_PLACE)
        return tl_arena_printf(build->arena, "%s local", places[home].id);
    return tl_arena_printf(build->arena, "%s to %s", places[home].id, places[far_end].id);
}

static const tl_network_pool *pool_for(builder *build, tl_leg_kind kind, tl_place from, tl_place to)
{
    tl_place home = kind == TL_LEG_DIRECT ? TL_NO_PLACE : kind == TL_LEG_PICKUP ? to : from;
    bool own_pool = kind == TL_LEG_HOP && build->scenario->network.pooling == TL_POOL_BY_LEG;
    tl_place far_end = own_pool ? to : TL_NO_PLACE;

    void **slot = tl_index_at(&build->pools, key_of(TL_LEG_DIRECT, home, far_end));
    if (!*slot) {
        tl_network_pool *pool = *slot = &build->network->pools[build->network->pool_count++];
        *pool = (tl_network_pool){pool_name(build, home, far_end), home};
    }
    return *slot;
}

static void add_leg(builder *build, const tl_lane *lane, tl_leg_kind kind, tl_place from,
                    tl_place to)
{
    tl_network *network = build->network;
    void **slot = tl_index_at(&build->links, key_of(kind, from, to));
    tl_network_link *link = *slot;
    if (!link) {
        link = *slot = &network->links[network->link_count++];
        *link = (tl_network_link){.kind = kind, .from = from, .to = to};
        link->pool = pool_for(build, kind, from, to);
    }
    double distance = kind == TL_LEG_DIRECT ? lane->distance : tl_distance(network->map, from, to);
    link->loads_per_week += build->loads_per_week;
    link->distance_per_week += build->loads_per_week * distance;
    network->legs[build->leg_count++] = link;
}

static void add_route(builder *build, const tl_lane *lane, const tl_relay_route *route)
{
    if (!route || route->site_count == 0) {
        add_leg(build, lane, TL_LEG_DIRECT, lane->origin, TL_NO_PLACE);
        return;
    }
    tl_place at = lane->origin;
    for (size_t i = 0; i < route->site_count; i++) {
        tl_place relay = build->network->problem->sites[route->sites[i]].place;
        add_leg(build, lane, i == 0 ? TL_LEG_PICKUP : TL_LEG_HOP, at, relay);
        at = relay;
    }
    add_leg(build, lane, TL_LEG_DELIVERY, at, lane->destination);
}

static void pair_opposite_links(builder *build)
{
    static const tl_leg_kind opposite[] = {
        [TL_LEG_PICKUP] = TL_LEG_DELIVERY,
        [TL_LEG_HOP] = TL_LEG_HOP,
        [TL_LEG_DELIVERY] = TL_LEG_PICKUP,
    };
    for (size_t i = 0; i < build->network->link_count; i++) {
        tl_network_link *link = &build->network->links[i];
        if (link->kind != TL_LEG_DIRECT)
            link->back =
                *tl_index_at(&build->links, key_of(opposite[link->kind], link->to, link->from));
    }
}

static bool list_relays(const tl_scenario *scenario, tl_network *network, tl_arena *arena)
{
    size_t site_count = network->problem ? network->problem->site_count : 0;
    network->relays = tl_arena_array(arena, tl_place, site_count);
    for (size_t site = 0; network->relays && site < site_count; site++) {
        if (!network->design->open[site])
            continue;
        network->relays[network->relay_count++] = network->problem->sites[site].place;
        network->rent_per_week += tl_place_value(&scenario->network.sites, TL_SITE_COST, site,
                                                 scenario->costs.relay_per_week);
    }
    return network->relays != NULL;
}

static bool make_room(builder *build, tl_arena *scratch)
{
    tl_network *network = build->network;
    size_t lane_count = build->scenario->demand.freight.lane_count;
    size_t legs = lane_count;
    for (size_t lane = 0; network->design && lane < lane_count; lane++)
        legs += network->design->routes[lane].site_count;
    network->pools = tl_arena_array(build->arena, tl_network_pool, legs + 1);
    network->links = tl_arena_array(build->arena, tl_network_link, legs);
    network->legs = tl_arena_array(build->arena, const tl_network_link *, legs);
    network->first_leg = tl_arena_array(build->arena, size_t, lane_count + 1);
    return network->pools && network->links && network->legs && network->first_leg &&
           tl_index_create(&build->links, legs, scratch) &&
           tl_index_create(&build->pools, legs + 1, scratch);
}

const tl_network *tl_network_build(const tl_scenario *scenario, const tl_relay_problem *problem,
                                   const tl_relay_design *design, tl_arena *arena)
{
    tl_network *network = tl_arena_array(arena, tl_network, 1);
    if (!network)
        return NULL;
    *network = (tl_network){
        .map = problem ? problem->geography : scenario->geography.map,
        .problem = problem,
        .design = design,
    };
    const tl_freight *freight = &scenario->demand.freight;
    builder build = {.scenario = scenario, .network = network, .arena = arena};
    tl_arena scratch = {.error = arena->error};
    if (list_relays(scenario, network, arena) && make_room(&build, &scratch)) {
        for (size_t lane = 0; lane < freight->lane_count; lane++) {
            build.loads_per_week = problem ? problem->lanes[lane].loads_per_week
                                           : freight->lanes[lane].forecast_loads_per_week;
            add_route(&build, &freight->lanes[lane], design ? &design->routes[lane] : NULL);
            network->first_leg[lane + 1] = build.leg_count;
        }
        pair_opposite_links(&build);
        /* Without freight the drivers still need a pool to idle in. */
        if (network->pool_count == 0)
            pool_for(&build, TL_LEG_DIRECT, TL_NO_PLACE, TL_NO_PLACE);
    }
    tl_arena_free(&scratch);
    return arena->error->status == TL_OK ? network : NULL;
}

double tl_leg_handling_hours(const tl_scenario *scenario, tl_leg_kind kind)
{
    const tl_demand_section *demand = &scenario->demand;
    return (tl_leg_starts_at_customer(kind) ? tl_distribution_mean(&demand->loading_time)
                                            : scenario->network.swap_hours) +
           (tl_leg_ends_at_customer(kind) ? tl_distribution_mean(&demand->unloading_time) : 0);
}

const char *tl_leg_kind_name(tl_leg_kind kind)
{
    static const char *const names[] = {
        [TL_LEG_DIRECT] = "direct",
        [TL_LEG_PICKUP] = "pickup",
        [TL_LEG_HOP] = "hop",
        [TL_LEG_DELIVERY] = "delivery",
    };
    return names[kind];
}
