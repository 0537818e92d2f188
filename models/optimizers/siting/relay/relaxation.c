#include "models/optimizers/siting/relay/relaxation.h"

#include <math.h>
#include <string.h>

#define COLD_STEP 1.0
#define WARM_STEP 0.2

/* A lane's share, by loads, of a tenth of the cost of all sites. A lane that cannot go direct may
 * have to pay tolls however thin it is. */
static void scale_lanes(tl_relay_relaxation *relaxation)
{
    const tl_relay_network *network = relaxation->network;
    double site_costs = 0, loads = 0;
    for (size_t site = 0; site < network->site_count; site++)
        site_costs += fabs(network->problem->sites[site].cost_per_week);
    for (size_t lane = 0; lane < network->lane_count; lane++)
        loads += network->lanes[lane].loads;
    /* Under single assignment even free sites call for tolls. */
    site_costs = fmax(site_costs, 0.01 * fabs(relaxation->widest.score.cost));
    for (size_t lane = 0; lane < network->lane_count; lane++) {
        double share = loads > 0 ? network->lanes[lane].loads / loads : 0;
        if (isinf(network->lanes[lane].direct_cost))
            share += 0.1 / (double)network->lane_count;
        relaxation->lane_scale[lane] = (float)(0.1 * (site_costs > 0 ? site_costs : 1) * share);
    }
}

bool tl_relay_relaxation_init(tl_relay_relaxation *relaxation, const tl_relay_network *network,
                              int threads, tl_budget *budget, tl_arena *arena)
{
    const tl_relay_problem *problem = network->problem;
    *relaxation = (tl_relay_relaxation){
        .network = network,
        .budget = budget,
        .states = tl_arena_array(arena, tl_site_state, network->site_count),
        .free_choice = *problem,
        .free_network = *network,
        .lane_scale = tl_arena_array(arena, float, network->lane_count),
    };
    relaxation->free_choice.single_assignment = false;
    relaxation->free_network.problem = &relaxation->free_choice;
    tl_relay_layout *widest = &relaxation->widest;
    if (!relaxation->states || !relaxation->lane_scale ||
        !tl_relay_layout_init(widest, &relaxation->free_network, budget, arena) ||
        !tl_relay_pricing_init(&relaxation->pricing, network, threads, budget, arena) ||
        !tl_relay_volume_init(&relaxation->volume, network, threads, budget, arena))
        return false;
    memset(widest->open, true, network->site_count * sizeof(bool));
    tl_relay_layout_set(widest, widest->open);
    for (size_t lane = 0; lane < network->lane_count; lane++) {
        double cost = widest->lane_cost[lane];
        relaxation->bound += isinf(cost) ? cost : network->lanes[lane].loads * cost;
    }
    for (size_t site = 0; site < network->site_count; site++) {
        relaxation->bound += fmin(0, problem->sites[site].cost_per_week);
        if (problem->sites[site].cost_per_week <= 0 && !problem->single_assignment)
            relaxation->states[site] = TL_SITE_OPEN;
    }
    scale_lanes(relaxation);
    return tl_relay_pool_start(&relaxation->pool, network) || tl_out_of_memory(arena->error);
}

void tl_relay_relaxation_free(tl_relay_relaxation *relaxation)
{
    tl_relay_layout_free(&relaxation->widest);
    tl_relay_pool_free(&relaxation->pool);
    tl_relay_pool_free(&relaxation->spare);
    tl_relay_pricing_free(&relaxation->pricing);
    tl_relay_volume_free(&relaxation->volume);
}

static void renew(tl_relay_relaxation *relaxation, const tl_relay_pool *old,
                  const tl_relay_batch *found)
{
    tl_relay_pool renewed = relaxation->spare;
    relaxation->out_of_memory |=
        !tl_relay_pool_renew(&renewed, old, found, relaxation->states, relaxation->lane_scale);
    relaxation->spare = relaxation->pool;
    relaxation->pool = renewed;
    relaxation->budget->work += 10 * (renewed.lanes.count + renewed.route_tolls.count);
}

/* Brings the widest layout and the costs to go into line with the states. */
static void follow_states(tl_relay_relaxation *relaxation)
{
    tl_relay_layout *widest = &relaxation->widest;
    for (size_t site = 0; site < relaxation->network->site_count; site++)
        widest->open[site] = relaxation->states[site] != TL_SITE_CLOSED;
    tl_relay_layout_set(widest, widest->open);
    if (widest->score.unserved > 0)
        relaxation->bound = INFINITY;
}

static void open_indispensable_sites(tl_relay_relaxation *relaxation)
{
    tl_relay_layout *widest = &relaxation->widest;
    tl_relay_mark mark = tl_relay_layout_mark(widest);
    for (uint32_t site = 0; site < relaxation->network->site_count; site++) {
        if (relaxation->states[site] != TL_SITE_FREE || tl_budget_is_spent(relaxation->budget))
            continue;
        tl_relay_layout_flip(widest, site);
        if (widest->score.unserved > 0)
            relaxation->states[site] = TL_SITE_OPEN;
        tl_relay_layout_undo(widest, mark);
    }
    relaxation->out_of_memory |= widest->out_of_memory;
}

void tl_relay_relaxation_enter(tl_relay_relaxation *relaxation, const tl_relay_pool *pool)
{
    follow_states(relaxation);
    if (isinf(relaxation->bound))
        return;
    if (!relaxation->network->problem->allow_direct)
        open_indispensable_sites(relaxation);
    tl_relay_pricing_aim(&relaxation->pricing, &relaxation->widest, relaxation->states);
    renew(relaxation, pool, NULL);
    relaxation->volume.step = pool->toll.count ? WARM_STEP : COLD_STEP;
}

static double sum_site_terms(const tl_relay_relaxation *relaxation)
{
    double sum = 0;
    for (size_t site = 0; site < relaxation->network->site_count; site++)
        sum += tl_site_term(tl_relay_site_terms(relaxation->network, &relaxation->pool, site),
                            relaxation->states[site]);
    return sum;
}

/* A site is fixed when its other state would lift the bound by `gap`. Gives whether any was. */
static bool fix_by_reduced_cost(tl_relay_relaxation *relaxation, double gap)
{
    bool fixed = false;
    for (size_t site = 0; site < relaxation->network->site_count; site++) {
        tl_site_terms terms = tl_relay_site_terms(relaxation->network, &relaxation->pool, site);
        if (relaxation->states[site] == TL_SITE_FREE && fabs(terms.open - terms.closed) >= gap) {
            relaxation->states[site] = terms.open < terms.closed ? TL_SITE_OPEN : TL_SITE_CLOSED;
            fixed = true;
        }
    }
    return fixed;
}

void tl_relay_relaxation_round(tl_relay_relaxation *relaxation, double cutoff)
{
    double value = tl_relay_price(&relaxation->pricing, &relaxation->pool, relaxation->states) +
                   sum_site_terms(relaxation);
    relaxation->out_of_memory |= relaxation->pricing.out_of_memory;
    relaxation->bound = fmax(relaxation->bound, value);
    if (relaxation->bound >= cutoff || relaxation->out_of_memory ||
        tl_budget_is_spent(relaxation->budget))
        return;
    bool fixed = fix_by_reduced_cost(relaxation, cutoff - value);
    renew(relaxation, &relaxation->pool, relaxation->pricing.batches);
    if (fixed) {
        follow_states(relaxation);
        tl_relay_pricing_aim(&relaxation->pricing, &relaxation->widest, relaxation->states);
    }
    double target = cutoff + 0.2 * (cutoff - value); /* pricing takes back some of any gain */
    if (!relaxation->out_of_memory && !tl_relay_volume_climb(&relaxation->volume, &relaxation->pool,
                                                             relaxation->states, target, value))
        relaxation->out_of_memory = true;
}
