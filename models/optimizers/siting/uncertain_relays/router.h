/* The cheapest relay route of a lane, when passing through a site or over a hop has a price.
 *
 * Prices are the same for all lanes, so tl_router_prepare works out the cheapest way on from each
 * site to each destination, and most routes are then read off. Tolls are one lane's own. With
 * tolls, or where the route read off is too long, those ways guide an A* search. It keeps a dearer
 * label at a site if it is shorter, and so is exact under a circuity limit.
 *
 * Tolls are indexed by resource: the sites, then the hops, then under single assignment the right
 * to pass over the origin's nearest site, its second nearest, and so on, then the same for the
 * destination. A design's assets are the first of these. */
#ifndef TL_UNCERTAIN_RELAYS_ROUTER_H
#define TL_UNCERTAIN_RELAYS_ROUTER_H

#include "models/optimizers/siting/relay/network.h"
#include "sim/vector.h"

typedef struct {
    const bool *open;     /* by asset; NULL lets a route use anything, as if it were the nearest */
    const double *prices; /* by site, a load; or NULL */
    bool free_of_charge;  /* distance costs nothing, as when asking only what fits */
} tl_toll_prices;

typedef struct {
    uint32_t *sites;     /* valid until the router's next search */
    uint32_t site_count; /* 0 if there is no route */
    uint32_t entry_rank, exit_rank;
    double local_distance, lane_distance;
} tl_path;

typedef struct tl_route_label tl_route_label;

typedef struct {
    const tl_relay_network *network;
    size_t hop_count, resource_count;
    uint32_t *hop_resources; /* [site * site_count + site], the same both ways */
    bool hops_are_assets;
    tl_error *error; /* set if a search runs out of memory */

    tl_toll_prices tariff;
    tl_relay_rates rates;
    double *prices;
    struct tl_way_on *ways; /* [destination * site_count + site] */
    double *shortest;       /* likewise: the least length, with everything open */
    uint32_t *unsettled, *last_label, *exit_ranks, *sites; /* by site */
    double *exit_costs;
    TL_VECTOR(tl_route_label) labels;
    TL_VECTOR(uint32_t) frontier;
} tl_router;

bool tl_router_init(tl_router *router, const tl_relay_network *network, bool hops_are_assets,
                    tl_arena *arena);
void tl_router_free(tl_router *router);

/* Costs O(destinations * open sites^2). `tariff.open` must outlive the searches. */
void tl_router_prepare(tl_router *router, tl_toll_prices tariff);

/* The cost a load of the cheapest route, with prices and tolls (which may be NULL). If none costs
 * less than `limit`, gives `limit` and no route. */
double tl_router_find(tl_router *router, const tl_relay_demand *lane, const double *tolls,
                      double limit, tl_path *path);

static inline uint32_t tl_hop_resource(const tl_router *router, uint32_t from, uint32_t to)
{
    return router->hop_resources[from * router->network->site_count + to];
}

/* The right to pass over the site of this rank in the origin's list, or the destination's. */
static inline size_t tl_rank_resource(const tl_router *router, bool destination, size_t rank)
{
    return (destination ? 2 : 1) * router->network->site_count + router->hop_count + rank;
}

#endif
