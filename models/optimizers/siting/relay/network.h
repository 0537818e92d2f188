/* A relay problem as a graph: which sites each place can reach, and which sites are a hop apart.
 *
 * Built once in O(sites * (sites + places)), then read-only. */
#ifndef TL_RELAY_NETWORK_H
#define TL_RELAY_NETWORK_H

#include "models/optimizers/siting/relay_problem.h"

#define TL_NO_SITE UINT32_MAX

typedef struct {
    uint32_t to; /* a site, or in `customers` a place */
    double distance;
} tl_relay_link;

typedef struct {
    tl_relay_link *items;
    uint32_t count;
} tl_relay_links;

/* A lane, with what the inner loops ask of it. */
typedef struct {
    tl_place origin, destination;
    double loads;
    double direct_cost; /* a load; INFINITY where it may not go direct */
    double max_length;  /* of a relay route, rounding forgiven; DBL_MAX for any */
} tl_relay_demand;

typedef struct {
    const tl_relay_problem *problem;
    size_t place_count, site_count, lane_count;
    tl_relay_demand *lanes;

    /* By place, nearest first. Under single assignment both list the same sites in the same order,
     * and only the first that is open may be used. Empty for a place without lanes. */
    tl_relay_links *entries, *exits;

    tl_relay_links *hops_out, *hops_in; /* by site, nearest first */
    tl_relay_links *customers;          /* by site: the places that list it */
} tl_relay_network;

bool tl_relay_network_build(const tl_relay_problem *problem, tl_arena *arena,
                            tl_relay_network *network);

/* The distance that max_local_distance limits, for a leg to a site (`outbound`) or from it. Under
 * single assignment one site serves both ways, so the longer way counts. */
double tl_relay_reach(const tl_relay_problem *problem, tl_place place, tl_place site,
                      bool outbound);

/* The longest relay route that the circuity limit allows a lane. */
double tl_relay_max_length(const tl_relay_problem *problem, const tl_relay_lane *lane);

#endif
