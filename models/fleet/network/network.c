#include "models/fleet/network/network.h"

#include "sim/index.h"

/* 150 air miles. */
#define SHORT_HAUL_MILES 172.6

typedef struct {
    const tl_scenario *scenario;
    tl_network *network;
    tl_arena *arena;
    tl_index links, pools;
    size_t leg_count;
    double loads_per_week; /* of the lane being added */
} builder;

uint64_t tl_link_key(tl_leg_kind kind, tl_place from, tl_place to)
{
    return (uint64_t)kind << 62U | (uint64_t)(from & INT32_MAX) << 31U | (to & INT32_MAX);
}

uint64_t tl_pool_key(const tl_network_pool *pool)
{
    return tl_link_key(TL_LEG_DIRECT, pool->home, pool->far_end);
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

tl_network_pool tl_pool_of_leg(const tl_scenario *scenario, tl_leg_kind kind, tl_place from,
                               tl_place to)
{
    tl_place home = kind == TL_LEG_DIRECT ? TL_NO_PLACE : kind == TL_LEG_PICKUP ? to : from;
    bool own_pool = kind == TL_LEG_HOP && scenario->network.pooling == TL_POOL_BY_LEG;
    return (tl_network_pool){
        .home = home, .far_end = own_pool ? to : TL_NO_PLACE, .stays_near_home = true};
}

static tl_network_pool *pool_for(builder *build, tl_leg_kind kind, tl_place from, tl_place to)
{
    tl_network_pool wanted = tl_pool_of_leg(build->scenario, kind, from, to);
    void **slot = tl_index_at(&build->pools, tl_pool_key(&wanted));
    if (!*slot) {
        tl_network_pool *pool = *slot = &build->network->pools[build->network->pool_count++];
        *pool = wanted;
        pool->name = pool_name(build, wanted.home, wanted.far_end);
    }
    return *slot;
}

bool tl_is_short_haul(const tl_geography *map, tl_place from, tl_place to)
{
    double air_distance =
        map->surface == TL_UNLOCATED
            ? tl_distance(map, from, to)
            : tl_point_distance(map, map->places[from].point, map->places[to].point) /
                  map->road_factor;
    return air_distance <= SHORT_HAUL_MILES * map->units_per_mile;
}

static tl_network_link *link_for(builder *build, tl_leg_kind kind, tl_place from, tl_place to)
{
    tl_network *network = build->network;
    void **slot = tl_index_at(&build->links, tl_link_key(kind, from, to));
    if (!*slot) {
        tl_network_link *link = *slot = &network->links[network->link_count++];
        *link = (tl_network_link){kind, from, to, .pool = pool_for(build, kind, from, to)};
        if (kind == TL_LEG_DIRECT || !tl_is_short_haul(network->map, from, to))
            link->pool->stays_near_home = false;
    }
    return *slot;
}

static void add_leg(builder *build, const tl_lane *lane, tl_leg_kind kind, tl_place from,
                    tl_place to)
{
    tl_network *network = build->network;
    tl_network_link *link = link_for(build, kind, from, to);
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
    const tl_network_section *section = &build->scenario->network;
    if (section->switch_to_direct && section->mode == TL_HYBRID)
        link_for(build, TL_LEG_DIRECT, lane->origin, TL_NO_PLACE);
    tl_place at = lane->origin;
    for (size_t i = 0; i < route->site_count; i++) {
        tl_place relay = build->network->problem->sites[route->sites[i]].place;
        add_leg(build, lane, i == 0 ? TL_LEG_PICKUP : TL_LEG_HOP, at, relay);
        at = relay;
    }
    add_leg(build, lane, TL_LEG_DELIVERY, at, lane->destination);
}

static void add_rounds(builder *build)
{
    const tl_freight *freight = &build->scenario->demand.freight;
    for (size_t i = 0; i < freight->round_count; i++) {
        const tl_lane *round = &freight->rounds[i];
        tl_network_link *link = link_for(build, TL_LEG_DIRECT, round->origin, TL_NO_PLACE);
        link->loads_per_week += round->loads_per_week;
        link->distance_per_week += round->loads_per_week * round->distance;
    }
}

static void pair_opposite_links(builder *build)
{
    for (size_t i = 0; i < build->network->link_count; i++) {
        tl_network_link *link = &build->network->links[i];
        if (link->kind != TL_LEG_DIRECT)
            link->back = *tl_index_at(
                &build->links, tl_link_key(tl_opposite_leg(link->kind), link->to, link->from));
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
    size_t most_links = legs + lane_count + build->scenario->demand.freight.round_count + 1;
    network->pools = tl_arena_array(build->arena, tl_network_pool, most_links);
    network->links = tl_arena_array(build->arena, tl_network_link, most_links);
    network->legs = tl_arena_array(build->arena, const tl_network_link *, legs);
    network->first_leg = tl_arena_array(build->arena, size_t, lane_count + 1);
    return network->pools && network->links && network->legs && network->first_leg &&
           tl_index_create(&build->links, most_links, scratch) &&
           tl_index_create(&build->pools, most_links, scratch);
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
        add_rounds(&build);
        pair_opposite_links(&build);
        /* Without freight the drivers still need a pool to idle in. */
        if (network->pool_count == 0)
            pool_for(&build, TL_LEG_DIRECT, TL_NO_PLACE, TL_NO_PLACE);
    }
    tl_arena_free(&scratch);
    return arena->error->status == TL_OK ? network : NULL;
}

double tl_leg_hitch_hours(const tl_scenario *scenario, tl_leg_kind kind)
{
    return tl_leg_starts_at_customer(kind) ? tl_distribution_mean(&scenario->demand.loading_time)
                                           : scenario->network.swap_hours;
}

double tl_leg_handling_hours(const tl_scenario *scenario, tl_leg_kind kind)
{
    const tl_demand_section *demand = &scenario->demand;
    int stops = tl_leg_starts_at_customer(kind) + tl_leg_ends_at_customer(kind);
    return tl_leg_hitch_hours(scenario, kind) +
           (tl_leg_ends_at_customer(kind) ? tl_distribution_mean(&demand->unloading_time) : 0) +
           stops * demand->detention.share * tl_distribution_mean(&demand->detention.time);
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
