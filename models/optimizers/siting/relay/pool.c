#include "models/optimizers/siting/relay/pool.h"

#include <math.h>
#include <string.h>

#define MOST_IDLE 8 /* renewals */
#define NONE UINT32_MAX

/* A toll on its way from the old pool to the new. */
typedef struct {
    uint32_t need, lane;
    uint32_t index; /* in the old pool, or NONE; once it is placed, in the new */
} moving_toll;

typedef struct {
    tl_relay_pool *pool;
    const tl_relay_pool *old;
    const tl_site_state *states;
    moving_toll *tolls; /* in order of lane */
    uint32_t toll_count;
    uint32_t *latest; /* by need: 1 + its last place in `tolls`, or 0 */
    uint32_t lane;
} renewal;

static bool lane_has_toll(const renewal *work, uint32_t need)
{
    return work->latest[need] > 0 && work->tolls[work->latest[need] - 1].lane == work->lane;
}

static void begin_route(renewal *work, double cost, int idle)
{
    tl_relay_pool *pool = work->pool;
    pool->routes.items[pool->routes.count++] =
        (tl_pooled_route){cost, (uint32_t)pool->route_tolls.count, 0, (uint16_t)idle};
}

static void add_need(renewal *work, uint32_t need, uint32_t old_index)
{
    tl_relay_pool *pool = work->pool;
    if (tl_need_met(work->states, need))
        return;
    if (!lane_has_toll(work, need)) {
        work->tolls[work->toll_count++] = (moving_toll){need, work->lane, old_index};
        work->latest[need] = work->toll_count;
        pool->first_toll.items[need]++;
    } else if (old_index != NONE) {
        work->tolls[work->latest[need] - 1].index = old_index;
    }
    pool->route_tolls.items[pool->route_tolls.count++] = work->latest[need] - 1;
    pool->routes.items[pool->routes.count - 1].count++;
}

static void end_route(renewal *work)
{
    tl_relay_pool *pool = work->pool;
    tl_pooled_lane *lane = &pool->lanes.items[work->lane];
    tl_pooled_route route = pool->routes.items[pool->routes.count - 1];
    if (route.count > 0) {
        lane->count++;
        return;
    }
    lane->fallback = fmin(lane->fallback, route.cost);
    pool->routes.count--;
}

static void add_found_route(renewal *work, const tl_relay_batch *batch, tl_found_route route)
{
    const uint32_t *needs = &batch->needs.items[route.first];
    for (uint32_t i = 0; i < route.count; i++)
        if (tl_need_denied(work->states, needs[i]))
            return;
    begin_route(work, route.cost, 0);
    for (uint32_t i = 0; i < route.count; i++)
        add_need(work, needs[i], NONE);
    end_route(work);
}

/* An idle route stays while it alone bears a toll, which may be just what keeps it idle. */
static void carry_route(renewal *work, tl_pooled_route route)
{
    const tl_relay_pool *old = work->old;
    const uint32_t *tolls = &old->route_tolls.items[route.first];
    if (route.cost >= work->pool->lanes.items[work->lane].fallback)
        return;
    bool wanted = route.idle < MOST_IDLE;
    for (uint32_t i = 0; i < route.count; i++) {
        uint32_t need = old->need.items[tolls[i]];
        if (tl_need_denied(work->states, need))
            return;
        wanted =
            wanted ||
            (old->toll.items[tolls[i]] > 0 &&
             (!lane_has_toll(work, need) || work->tolls[work->latest[need] - 1].index == NONE));
    }
    if (!wanted)
        return;
    begin_route(work, route.cost, route.idle + (route.idle < MOST_IDLE));
    for (uint32_t i = 0; i < route.count; i++)
        add_need(work, old->need.items[tolls[i]], tolls[i]);
    end_route(work);
}

static void gather_routes(renewal *work, const tl_relay_batch *batches)
{
    const tl_relay_pool *old = work->old;
    size_t next = 0;
    for (work->lane = 0; work->lane < old->lanes.count; work->lane++) {
        tl_pooled_lane lane = old->lanes.items[work->lane];
        work->pool->lanes.items[work->lane] =
            (tl_pooled_lane){lane.fallback, (uint32_t)work->pool->routes.count, 0};
        const tl_relay_batch *batch = batches ? &batches[work->lane / TL_LANES_A_BATCH] : NULL;
        if (work->lane % TL_LANES_A_BATCH == 0)
            next = 0;
        while (batch && next < batch->routes.count && batch->routes.items[next].lane == work->lane)
            add_found_route(work, batch, batch->routes.items[next++]);
        for (uint32_t i = 0; i < lane.count; i++)
            carry_route(work, old->routes.items[lane.first + i]);
    }
}

/* A counting sort by need. first_toll comes in holding the counts. */
static void place_tolls(renewal *work, const float *lane_scale)
{
    tl_relay_pool *pool = work->pool;
    uint32_t *first = pool->first_toll.items;
    for (size_t need = 1; need < pool->first_toll.count; need++)
        first[need] += first[need - 1];
    for (uint32_t i = work->toll_count; i-- > 0;) {
        moving_toll *toll = &work->tolls[i];
        uint32_t at = --first[toll->need];
        pool->need.items[at] = toll->need;
        pool->toll.items[at] = toll->index == NONE ? 0 : work->old->toll.items[toll->index];
        pool->usage.items[at] = toll->index == NONE ? 0 : work->old->usage.items[toll->index];
        pool->scale.items[at] = lane_scale[toll->lane];
        toll->index = at;
    }
    pool->need.count = pool->toll.count = pool->usage.count = pool->scale.count = work->toll_count;
    for (size_t i = 0; i < pool->route_tolls.count; i++)
        pool->route_tolls.items[i] = work->tolls[pool->route_tolls.items[i]].index;
}

static bool empty(tl_relay_pool *pool, size_t lanes, size_t need_ends)
{
    if (!tl_vector_reserve(&pool->lanes, lanes) || !tl_vector_reserve(&pool->first_toll, need_ends))
        return false;
    pool->lanes.count = lanes;
    pool->first_toll.count = need_ends;
    pool->routes.count = pool->route_tolls.count = 0;
    memset(pool->first_toll.items, 0, need_ends * sizeof(uint32_t));
    return true;
}

bool tl_relay_pool_start(tl_relay_pool *pool, const tl_relay_network *network)
{
    if (!empty(pool, network->lane_count, TL_NEEDS * network->site_count + 1))
        return false;
    for (size_t i = 0; i < network->lane_count; i++) {
        double direct = network->lanes[i].direct_cost;
        pool->lanes.items[i] =
            (tl_pooled_lane){.fallback = isinf(direct) ? direct : network->lanes[i].loads * direct};
    }
    return true;
}

bool tl_relay_pool_renew(tl_relay_pool *pool, const tl_relay_pool *old,
                         const tl_relay_batch *batches, const tl_site_state *states,
                         const float *lane_scale)
{
    size_t routes = old->routes.count, needs = 0;
    for (size_t i = 0; batches && i < tl_relay_batch_count(old->lanes.count); i++) {
        routes += batches[i].routes.count;
        needs += batches[i].needs.count;
    }
    size_t tolls = old->toll.count + needs + 1, route_tolls = old->route_tolls.count + needs + 1;
    renewal work = {
        .pool = pool,
        .old = old,
        .states = states,
        .tolls = calloc(tolls, sizeof(moving_toll)),
        .latest = calloc(old->first_toll.count, sizeof(uint32_t)),
    };
    bool room = work.tolls && work.latest && route_tolls < NONE &&
                empty(pool, old->lanes.count, old->first_toll.count) &&
                tl_vector_reserve(&pool->routes, routes + 1) &&
                tl_vector_reserve(&pool->route_tolls, route_tolls) &&
                tl_vector_reserve(&pool->need, tolls) && tl_vector_reserve(&pool->toll, tolls) &&
                tl_vector_reserve(&pool->usage, tolls) && tl_vector_reserve(&pool->scale, tolls);
    if (room) {
        gather_routes(&work, batches);
        place_tolls(&work, lane_scale);
    }
    free(work.tolls);
    free(work.latest);
    return room;
}

size_t tl_relay_pool_bytes(const tl_relay_pool *pool)
{
    return pool->lanes.capacity * sizeof(tl_pooled_lane) +
           pool->routes.capacity * sizeof(tl_pooled_route) +
           (pool->route_tolls.capacity + pool->need.capacity) * sizeof(uint32_t) +
           3 * pool->toll.capacity * sizeof(float);
}

void tl_relay_pool_free(tl_relay_pool *pool)
{
    tl_vector_free(&pool->lanes);
    tl_vector_free(&pool->routes);
    tl_vector_free(&pool->route_tolls);
    tl_vector_free(&pool->first_toll);
    tl_vector_free(&pool->need);
    tl_vector_free(&pool->toll);
    tl_vector_free(&pool->usage);
    tl_vector_free(&pool->scale);
}
