#include "models/fleet/network/roster.h"

#include <math.h>

#include "models/fleet/network/workload.h"
#include "sim/ranking.h"

size_t *tl_apportion(size_t total, const double *weights, size_t count, size_t at_least,
                     tl_arena *arena)
{
    size_t *shares = tl_arena_array(arena, size_t, count);
    tl_ranked *claims = tl_arena_array(arena, tl_ranked, count);
    if (!shares || !claims)
        return NULL;
    double weight = 0, claimed = 0;
    for (size_t i = 0; i < count; i++)
        weight += weights[i];
    for (size_t i = 0; i < count; i++) {
        double quota = (double)total * (weight > 0 ? weights[i] / weight : 1 / (double)count);
        claims[i] = (tl_ranked){fmax(0, quota - (double)at_least), i};
        claimed += claims[i].weight;
    }

    size_t spare = total - at_least * count, left = spare;
    for (size_t i = 0; i < count; i++) {
        double quota = claimed > 0 ? (double)spare * claims[i].weight / claimed : 0;
        shares[i] = at_least + (size_t)quota;
        left -= (size_t)quota;
        claims[i].weight = quota - floor(quota);
    }
    tl_rank(claims, count);
    for (size_t i = 0; i < left && i < count; i++)
        shares[claims[i].index]++;
    return shares;
}

/* Slack grows with the root of the workload, as in any queue. */
const size_t *tl_share_by_workload(const tl_scenario *scenario, const tl_network *network,
                                   size_t drivers, tl_arena *arena)
{
    double *weights = tl_arena_array(arena, double, network->pool_count);
    if (!weights)
        return NULL;
    tl_pool_workloads(scenario, network, weights);
    for (size_t pool = 0; pool < network->pool_count; pool++)
        weights[pool] += sqrt(weights[pool]);
    return tl_apportion(drivers, weights, network->pool_count, 1, arena);
}

static double *home_weights(const tl_scenario *scenario, const tl_network *network, tl_arena *arena)
{
    const tl_place_list *homes = &scenario->fleet.homes;
    double *weights = tl_arena_array(arena, double, network->map->place_count);
    for (size_t i = 0; weights && i < homes->count; i++)
        weights[homes->places[i]] = tl_place_value(homes, TL_HOME_SHARE, i, 1);
    /* The least of weights tells only where no freight is planned to go direct. */
    for (size_t i = 0; weights && homes->count == 0 && i < network->link_count; i++)
        if (network->links[i].kind == TL_LEG_DIRECT)
            weights[network->links[i].from] = fmax(network->links[i].loads_per_week, 1e-12);
    return weights;
}

static bool add_road_crews(const tl_scenario *scenario, const tl_network *network, tl_crew whole,
                           tl_arena *arena, tl_roster *roster)
{
    size_t place_count = network->map->place_count;
    double *weights = home_weights(scenario, network, arena);
    size_t *members = weights ? tl_apportion(whole.members, weights, place_count, 0, arena) : NULL;
    if (!members)
        return false;
    for (size_t place = 0; place < place_count; place++)
        weights[place] = (double)members[place];
    size_t *teams = tl_apportion(whole.teams, weights, place_count, 0, arena);
    size_t *tractors = tl_apportion(whole.tractors, weights, place_count, 0, arena);
    if (!teams || !tractors)
        return false;
    for (tl_place place = 0; place < place_count; place++)
        if (members[place] > 0)
            roster->crews[roster->crew_count++] =
                (tl_crew){whole.pool, place, members[place], teams[place], tractors[place]};
    return true;
}

static size_t teams_of(const tl_scenario *scenario, const tl_network_pool *pool, size_t drivers)
{
    return pool->home == TL_NO_PLACE
               ? (size_t)(scenario->fleet.team_share * (double)drivers / 2 + 1e-9)
               : 0;
}

bool tl_roster_build(const tl_scenario *scenario, const tl_network *network,
                     const size_t *pool_drivers, size_t tractors, tl_arena *arena,
                     tl_roster *roster)
{
    size_t pool_count = network->pool_count;
    *roster = (tl_roster){.pool_drivers = pool_drivers};
    roster->crews = tl_arena_array(arena, tl_crew, pool_count + network->map->place_count);
    double *members = tl_arena_array(arena, double, pool_count);
    if (!roster->crews || !members)
        return false;
    for (size_t pool = 0; pool < pool_count; pool++) {
        members[pool] = (double)(pool_drivers[pool] -
                                 teams_of(scenario, &network->pools[pool], pool_drivers[pool]));
        roster->drivers += pool_drivers[pool];
        roster->members += (size_t)members[pool];
    }
    roster->tractors = tractors > 0 ? tractors : roster->members;
    const size_t *pool_tractors = tl_apportion(roster->tractors, members, pool_count, 1, arena);

    for (size_t pool = 0; pool_tractors && pool < pool_count; pool++) {
        size_t count = (size_t)members[pool];
        tl_crew crew = {pool, network->pools[pool].home, count, pool_drivers[pool] - count,
                        pool_tractors[pool]};
        if (crew.home != TL_NO_PLACE)
            roster->crews[roster->crew_count++] = crew;
        else if (!add_road_crews(scenario, network, crew, arena, roster))
            return false;
    }
    return pool_tractors != NULL;
}
