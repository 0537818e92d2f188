/* The routes that each lane has found worth a look, and the tolls that it pays on them.
 *
 * A route has needs: that each of its sites is open and, under single assignment, that each nearer
 * site which it passes over is closed. The relaxation drops the needs and charges a toll for each
 * instead. A lane has a toll only for the needs of its own routes, so tolls are sparse. They are
 * stored by site, where the loops that move them are vectorised. */
#ifndef TL_RELAY_POOL_H
#define TL_RELAY_POOL_H

#include "models/optimizers/siting/relay/network.h"
#include "sim/vector.h"

/* What a node of the tree has decided about a site. */
typedef enum __attribute__((packed)) {
    TL_SITE_FREE,
    TL_SITE_OPEN,
    TL_SITE_CLOSED
} tl_site_state;

/* A need is numbered TL_NEEDS * site + one of these. */
enum {
    TL_NEED_OPEN,
    TL_NEED_CLOSED_AT_ENTRY,
    TL_NEED_CLOSED_AT_EXIT,
    TL_NEEDS
};

static inline bool tl_need_met(const tl_site_state *states, uint32_t need)
{
    return states[need / TL_NEEDS] ==
           (need % TL_NEEDS == TL_NEED_OPEN ? TL_SITE_OPEN : TL_SITE_CLOSED);
}

static inline bool tl_need_denied(const tl_site_state *states, uint32_t need)
{
    return states[need / TL_NEEDS] ==
           (need % TL_NEEDS == TL_NEED_OPEN ? TL_SITE_CLOSED : TL_SITE_OPEN);
}

/* Costs and tolls are for all the loads of a lane. */
typedef struct {
    double cost;
    uint32_t first; /* of its tolls in route_tolls */
    uint16_t count;
    uint16_t idle; /* renewals since it was last the cheapest */
} tl_pooled_route;

typedef struct {
    double fallback; /* the least cost with no need in doubt: direct, or over sites fixed open */
    uint32_t first, count; /* of its routes */
} tl_pooled_lane;

typedef TL_VECTOR(float) tl_floats;
typedef TL_VECTOR(uint32_t) tl_indices;

/* Starts as {0}. */
typedef struct {
    TL_VECTOR(tl_pooled_lane) lanes;
    TL_VECTOR(tl_pooled_route) routes;
    tl_indices route_tolls;

    tl_indices first_toll; /* by need, and one more */
    tl_indices need;       /* by toll, like the rest */
    tl_floats toll;
    tl_floats usage; /* how often of late the lane's cheapest route had the need */
    tl_floats scale; /* the size of toll that the lane would notice */
} tl_relay_pool;

/* The routes that pricing has found for one batch of lanes, in order of lane. */
typedef struct {
    uint32_t lane, first, count; /* of `needs` */
    double cost;
} tl_found_route;

#define TL_LANES_A_BATCH 128

typedef struct {
    TL_VECTOR(tl_found_route) routes;
    tl_indices needs;
    double value; /* the sum of the lanes' least costs with tolls */
    uint64_t work;
    bool out_of_memory;
} tl_relay_batch;

static inline size_t tl_relay_batch_count(size_t lane_count)
{
    return (lane_count + TL_LANES_A_BATCH - 1) / TL_LANES_A_BATCH;
}

/* A pool with no routes. All of these give false when memory runs out. */
bool tl_relay_pool_start(tl_relay_pool *pool, const tl_relay_network *network);

/* Makes `pool` from `old` and the routes found, less what the states rule out or settle and what
 * has long lain idle. `batches` may be NULL. `lane_scale` is by lane. */
bool tl_relay_pool_renew(tl_relay_pool *pool, const tl_relay_pool *old,
                         const tl_relay_batch *batches, const tl_site_state *states,
                         const float *lane_scale);

size_t tl_relay_pool_bytes(const tl_relay_pool *pool);
void tl_relay_pool_free(tl_relay_pool *pool);

#endif
