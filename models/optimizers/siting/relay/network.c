#include "models/optimizers/siting/relay/network.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

double tl_relay_reach(const tl_relay_problem *problem, tl_place place, tl_place site, bool outbound)
{
    const tl_geography *geography = problem->geography;
    if (problem->single_assignment)
        return fmax(tl_distance(geography, place, site), tl_distance(geography, site, place));
    return outbound ? tl_distance(geography, place, site) : tl_distance(geography, site, place);
}

double tl_relay_max_length(const tl_relay_problem *problem, const tl_relay_lane *lane)
{
    if (isinf(problem->max_circuity))
        return DBL_MAX;
    return fmin(DBL_MAX, tl_forgiving((1 + problem->max_circuity) * lane->direct_distance));
}

static int nearest_first(const void *a, const void *b)
{
    const tl_relay_link *first = a, *second = b;
    if (first->distance != second->distance)
        return first->distance < second->distance ? -1 : 1;
    return (first->to > second->to) - (first->to < second->to);
}

static bool keep_sorted(tl_relay_link *found, uint32_t count, tl_arena *arena,
                        tl_relay_links *links)
{
    qsort(found, count, sizeof *found, nearest_first);
    *links = (tl_relay_links){tl_arena_copy(arena, found, count * sizeof *found), count};
    return links->items != NULL;
}

static bool link_place(const tl_relay_problem *problem, tl_place place, bool outbound,
                       tl_relay_link *found, tl_arena *arena, tl_relay_links *links)
{
    uint32_t count = 0;
    for (uint32_t site = 0; site < problem->site_count; site++) {
        double reach = tl_relay_reach(problem, place, problem->sites[site].place, outbound);
        if (isfinite(reach) && tl_within(reach, problem->max_local_distance))
            found[count++] = (tl_relay_link){site, reach};
    }
    if (!keep_sorted(found, count, arena, links))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        tl_place site = problem->sites[links->items[i].to].place;
        links->items[i].distance = outbound ? tl_distance(problem->geography, place, site)
                                            : tl_distance(problem->geography, site, place);
    }
    return true;
}

static bool link_site(const tl_relay_problem *problem, uint32_t site, bool outbound,
                      tl_relay_link *found, tl_arena *arena, tl_relay_links *links)
{
    uint32_t count = 0;
    tl_place here = problem->sites[site].place;
    for (uint32_t other = 0; other < problem->site_count; other++) {
        tl_place there = problem->sites[other].place;
        double hop = outbound ? tl_distance(problem->geography, here, there)
                              : tl_distance(problem->geography, there, here);
        if (other != site && isfinite(hop) && tl_within(hop, problem->max_lane_distance))
            found[count++] = (tl_relay_link){other, hop};
    }
    return keep_sorted(found, count, arena, links);
}

static bool link_lanes(tl_relay_network *network, tl_relay_link *found, tl_arena *arena)
{
    const tl_relay_problem *problem = network->problem;
    for (size_t i = 0; i < network->lane_count; i++) {
        const tl_relay_lane *lane = &problem->lanes[i];
        bool direct = problem->allow_direct && isfinite(lane->direct_distance);
        network->lanes[i] = (tl_relay_demand){
            .origin = lane->origin,
            .destination = lane->destination,
            .loads = lane->loads_per_week,
            .direct_cost =
                direct ? problem->cost_per_distance.direct * lane->direct_distance : INFINITY,
            .max_length = tl_relay_max_length(problem, lane),
        };
        tl_relay_links *entries = &network->entries[lane->origin];
        tl_relay_links *exits = &network->exits[lane->destination];
        if (!entries->items && !link_place(problem, lane->origin, true, found, arena, entries))
            return false;
        if (!exits->items && !link_place(problem, lane->destination, false, found, arena, exits))
            return false;
    }
    return true;
}

/* Counts each site's customers, and writes them down too where there is room for them already. */
static void tally_customers(tl_relay_network *network, tl_place place, tl_relay_links sites)
{
    for (uint32_t i = 0; i < sites.count; i++) {
        tl_relay_links *customers = &network->customers[sites.items[i].to];
        if (!customers->items)
            customers->count++;
        else if (customers->count == 0 || customers->items[customers->count - 1].to != place)
            customers->items[customers->count++] = (tl_relay_link){place, sites.items[i].distance};
    }
}

static void tally_all_customers(tl_relay_network *network)
{
    for (tl_place place = 0; place < network->place_count; place++) {
        tally_customers(network, place, network->entries[place]);
        tally_customers(network, place, network->exits[place]);
    }
}

static bool link_customers(tl_relay_network *network, tl_arena *arena)
{
    tally_all_customers(network);
    for (size_t site = 0; site < network->site_count; site++) {
        tl_relay_links *customers = &network->customers[site];
        *customers = (tl_relay_links){tl_arena_array(arena, tl_relay_link, customers->count), 0};
        if (!customers->items)
            return false;
    }
    tally_all_customers(network);
    return true;
}

bool tl_relay_network_build(const tl_relay_problem *problem, tl_arena *arena,
                            tl_relay_network *network)
{
    size_t places = problem->geography->place_count, sites = problem->site_count;
    *network = (tl_relay_network){
        .problem = problem,
        .place_count = places,
        .site_count = sites,
        .lane_count = problem->lane_count,
        .lanes = tl_arena_array(arena, tl_relay_demand, problem->lane_count),
        .entries = tl_arena_array(arena, tl_relay_links, places),
        .exits = tl_arena_array(arena, tl_relay_links, places),
        .hops_out = tl_arena_array(arena, tl_relay_links, sites),
        .hops_in = tl_arena_array(arena, tl_relay_links, sites),
        .customers = tl_arena_array(arena, tl_relay_links, sites),
    };
    tl_relay_link *found = tl_arena_array(arena, tl_relay_link, sites);
    if (!network->lanes || !network->entries || !network->exits || !network->hops_out ||
        !network->hops_in || !network->customers || !found)
        return false;
    for (uint32_t site = 0; site < sites; site++)
        if (!link_site(problem, site, true, found, arena, &network->hops_out[site]) ||
            !link_site(problem, site, false, found, arena, &network->hops_in[site]))
            return false;
    return link_lanes(network, found, arena) && link_customers(network, arena);
}
