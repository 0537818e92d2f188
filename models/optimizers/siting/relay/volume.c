#include "models/optimizers/siting/relay/volume.h"

#include <math.h>

#define STEPS_A_ROUND 15
#define USAGE_AVERAGING 0.25F
#define OPENING_AVERAGING 0.2
#define LONGEST_STEP 2.0
#define STEP_GROWTH 1.2
#define STEP_DECAY 0.92
#define NEWTON_STEPS 6

typedef struct tl_volume_site {
    float opening;
    double term;
    uint64_t work;
} site_step;

typedef struct tl_volume_batch {
    double value;
    double rise; /* of the chosen routes' cost, from the best tolls to the trial ones */
} batch_step;

bool tl_relay_volume_init(tl_relay_volume *volume, const tl_relay_network *network, int threads,
                          tl_budget *budget, tl_arena *arena)
{
    *volume = (tl_relay_volume){
        .network = network,
        .budget = budget,
        .threads = threads,
        .opening = tl_arena_array(arena, double, network->site_count),
        .sites = tl_arena_array(arena, site_step, network->site_count),
        .batches = tl_arena_array(arena, batch_step, tl_relay_batch_count(network->lane_count)),
    };
    return volume->opening && volume->sites && volume->batches;
}

void tl_relay_volume_free(tl_relay_volume *volume)
{
    tl_vector_free(&volume->trial);
}

/* In double precision, as the bound rests on it. */
static double sum_tolls(const float *tolls, size_t first, size_t end)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = first; i < end; i++)
        sum += tolls[i];
    return sum;
}

static tl_site_terms terms_at(const tl_relay_network *network, const tl_relay_pool *pool,
                              const float *tolls, size_t site)
{
    const uint32_t *first = &pool->first_toll.items[TL_NEEDS * site];
    return (tl_site_terms){
        .open = network->problem->sites[site].cost_per_week - sum_tolls(tolls, first[0], first[1]),
        .closed = -sum_tolls(tolls, first[1], first[TL_NEEDS]),
    };
}

tl_site_terms tl_relay_site_terms(const tl_relay_network *network, const tl_relay_pool *pool,
                                  size_t site)
{
    return terms_at(network, pool, pool->toll.items, site);
}

typedef struct {
    float sum, slope; /* of the trial tolls, and how fast the sum falls as the supply rises */
} takings;

/* A toll rises where the lane's usage exceeds the supply, and the faster the higher it is already:
 * a thin lane that has no other way must come to pay for a whole site. */
static takings move_tolls(const tl_relay_volume *volume, const tl_relay_pool *pool, size_t first,
                          size_t end, float supply)
{
    const float *toll = pool->toll.items, *usage = pool->usage.items, *scale = pool->scale.items;
    float *trial = volume->trial.items, step = (float)volume->step, sum = 0, slope = 0;
#pragma omp simd reduction(+ : sum, slope)
    for (size_t i = first; i < end; i++) {
        float stride = step * (scale[i] + toll[i]);
        float moved = toll[i] + stride * (usage[i] - supply);
        float positive = 0.5F + copysignf(0.5F, moved); /* a comparison would not be vectorised */
        trial[i] = positive * moved;
        sum += trial[i];
        slope += positive * stride;
    }
    return (takings){sum, slope};
}

/* What a site's tolls should come to. Tolls that just pay for a site never prove anything about
 * it, so a site that is all but decided aims off by more than the gap. That costs the bound little,
 * and lets the site be fixed by its reduced cost. */
static double takings_wanted(const tl_relay_volume *volume, size_t site, double gap)
{
    double cost = volume->network->problem->sites[site].cost_per_week;
    double lean = volume->opening[site] - 0.5;
    if (fabs(lean) < 0.45 || gap > 0.2 * cost)
        return cost;
    return cost + copysign(1.5 * gap + 1e-5 * cost, lean);
}

/* Newton's method on the opening, within a bracket. */
static void balance_site(const tl_relay_volume *volume, const tl_relay_pool *pool, size_t site,
                         double gap)
{
    const uint32_t *first = &pool->first_toll.items[TL_NEEDS * site];
    site_step *step = &volume->sites[site];
    double wanted = takings_wanted(volume, site, gap);
    double tolerance = 0.01 * gap / (double)volume->network->site_count + 1e-6 * fabs(wanted);
    float low = -1, high = 2;
    for (int i = 1;; i++) {
        takings open = move_tolls(volume, pool, first[0], first[1], step->opening);
        takings closed = move_tolls(volume, pool, first[1], first[TL_NEEDS], 1 - step->opening);
        step->work += 20 + (first[TL_NEEDS] - first[0]) / 2;
        double surplus = (double)open.sum - closed.sum - wanted;
        if (i == NEWTON_STEPS || fabs(surplus) <= tolerance)
            return;
        *(surplus > 0 ? &low : &high) = step->opening;
        float next = (float)fmin(1, fmax(0, step->opening + surplus / (open.slope + closed.slope)));
        if (next == step->opening)
            return;
        step->opening = next > low && next < high ? next : (fmaxf(low, 0) + fminf(high, 1)) / 2;
    }
}

static void step_site(const tl_relay_volume *volume, tl_relay_pool *pool, tl_site_state state,
                      size_t site, double gap)
{
    site_step *step = &volume->sites[site];
    step->work = 0;
    if (state == TL_SITE_FREE)
        balance_site(volume, pool, site, gap);
    else
        step->opening = state == TL_SITE_OPEN ? 1.0F : 0.0F;
    step->term = tl_site_term(terms_at(volume->network, pool, volume->trial.items, site), state);
    volume->opening[site] += OPENING_AVERAGING * (step->opening - volume->opening[site]);

    float *usage = pool->usage.items;
    size_t first = pool->first_toll.items[TL_NEEDS * site];
    size_t end = pool->first_toll.items[TL_NEEDS * (site + 1)];
#pragma omp simd
    for (size_t i = first; i < end; i++)
        usage[i] =
            usage[i] * (1 - USAGE_AVERAGING) + 1e-20F; /* never subnormal, which would be slow */
}

/* Each lane takes its cheapest route at the trial tolls, which counts towards its usage. */
static void step_lanes(const tl_relay_volume *volume, tl_relay_pool *pool, size_t batch)
{
    const float *tolls = volume->trial.items;
    const uint32_t *route_tolls = pool->route_tolls.items;
    batch_step total = {0};
    size_t end = (batch + 1) * TL_LANES_A_BATCH;
    for (size_t i = batch * TL_LANES_A_BATCH; i < end && i < pool->lanes.count; i++) {
        tl_pooled_lane lane = pool->lanes.items[i];
        tl_pooled_route *routes = &pool->routes.items[lane.first];
        uint32_t cheapest = lane.count;
        double least = lane.fallback;
        for (uint32_t route = 0; route < lane.count; route++) {
            double cost = routes[route].cost;
            for (uint32_t j = 0; j < routes[route].count; j++)
                cost += tolls[route_tolls[routes[route].first + j]];
            cheapest = cost < least ? route : cheapest;
            least = cost < least ? cost : least;
        }
        total.value += least;
        if (cheapest == lane.count)
            continue;
        routes[cheapest].idle = 0;
        for (uint32_t j = 0; j < routes[cheapest].count; j++) {
            uint32_t toll = route_tolls[routes[cheapest].first + j];
            pool->usage.items[toll] += USAGE_AVERAGING;
            total.rise += tolls[toll] - pool->toll.items[toll];
        }
    }
    volume->batches[batch] = total;
}

/* The sums are taken in order, so that they do not depend on the threads. */
static batch_step take_step(tl_relay_volume *volume, tl_relay_pool *pool,
                            const tl_site_state *states, double gap, double *site_terms)
{
    size_t sites = volume->network->site_count, batches = tl_relay_batch_count(pool->lanes.count);
#pragma omp parallel num_threads(volume->threads)
    {
#pragma omp for schedule(dynamic)
        for (size_t site = 0; site < sites; site++)
            step_site(volume, pool, states[site], site, gap);
#pragma omp for schedule(dynamic, 4) nowait
        for (size_t batch = 0; batch < batches; batch++)
            step_lanes(volume, pool, batch);
    }
    batch_step total = {0};
    *site_terms = 0;
    for (size_t site = 0; site < sites; site++) {
        *site_terms += volume->sites[site].term;
        volume->budget->work += volume->sites[site].work;
    }
    for (size_t batch = 0; batch < batches; batch++) {
        total.value += volume->batches[batch].value;
        total.rise += volume->batches[batch].rise;
    }
    total.value += *site_terms;
    volume->budget->work += 10 * pool->lanes.count + 4 * pool->routes.count +
                            pool->route_tolls.count + pool->toll.count;
    return total;
}

bool tl_relay_volume_climb(tl_relay_volume *volume, tl_relay_pool *pool,
                           const tl_site_state *states, double target, double value)
{
    if (!tl_vector_reserve(&volume->trial, pool->toll.count + 1))
        return false;
    volume->trial.count = pool->toll.count;
    double terms = 0;
    for (size_t site = 0; site < volume->network->site_count; site++)
        terms += tl_site_term(tl_relay_site_terms(volume->network, pool, site), states[site]);
    for (int i = 0; i < STEPS_A_ROUND && value < target && !tl_budget_is_spent(volume->budget);
         i++) {
        double trial_terms;
        batch_step trial = take_step(volume, pool, states, target - value, &trial_terms);
        if (!(trial.value > value)) {
            volume->step *= STEP_DECAY;
            continue;
        }
        if (trial.rise + trial_terms - terms > 0) /* still going up at the far end of the step */
            volume->step = fmin(LONGEST_STEP, volume->step * STEP_GROWTH);
        tl_floats best = volume->trial;
        volume->trial = pool->toll;
        pool->toll = best;
        value = trial.value;
        terms = trial_terms;
    }
    return true;
}
