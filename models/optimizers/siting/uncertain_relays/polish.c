/* Chooses the hops for a rounded set of sites, since hops rounded one by one seldom join up.
 *
 * It opens them all, then closes and reopens one at a time while that pays. A choice is judged at
 * mean demand, with capacity priced and not enforced. That cannot see the worth of a hop that only
 * takes overflow, so with capacities the hops that the relaxation favours stay open. */
#include <math.h>

#include <gsl/gsl_sort_double.h>

#include "models/optimizers/siting/uncertain_relays/cuts.h"

#define MAX_SWEEPS 3
#define BUDGET_SHARE 0.5 /* of what is left, so that the design can still be costed */
#define SITES_A_TRIAL                                                                              \
    4 /* a unit of work buys a trial for so many sites, as a cut grows with them */

typedef struct {
    tl_relay_model *model;
    bool *open;
    double *loads, *prices;
    tl_budget budget;
    size_t trials;
} hop_choice;

static double priced_cost(hop_choice *choice)
{
    tl_relay_model *model = choice->model;
    if (++choice->trials % (1 + model->network.site_count / SITES_A_TRIAL) == 0)
        choice->budget.work++;
    tl_router_prepare(&model->router, (tl_toll_prices){choice->open, choice->prices, false});
    double total = 0;
    for (size_t q = 0; q < model->network.lane_count; q++) {
        const tl_relay_demand *lane = &model->network.lanes[q];
        tl_path path;
        double cost = tl_router_find(&model->router, lane, NULL, lane->direct_cost, &path);
        if (isinf(cost))
            return INFINITY;
        total += choice->loads[q] * cost;
    }
    for (size_t j = 0; j < model->problem.asset_count; j++)
        total += choice->open[j] ? model->problem.fixed_costs[j] : 0;
    return total;
}

static bool joins_open_sites(const hop_choice *choice, size_t hop)
{
    const uint32_t *ends = choice->model->hop_ends[hop];
    return choice->open[ends[0]] && choice->open[ends[1]];
}

/* `order` has the hops that the relaxation uses least first. */
static void flip_hops(hop_choice *choice, const size_t *order, const double *hop_shares)
{
    const tl_relay_model *model = choice->model;
    bool *hops = choice->open + model->network.site_count;
    for (size_t hop = 0; hop < model->router.hop_count; hop++)
        hops[hop] = joins_open_sites(choice, hop);
    double cost = priced_cost(choice), before = INFINITY;
    for (int sweep = 0; sweep < MAX_SWEEPS && cost < before; sweep++) {
        before = cost;
        for (size_t i = 0; i < model->router.hop_count; i++) {
            size_t hop = order[i];
            if (!joins_open_sites(choice, hop) || (model->capacitated && hop_shares[hop] >= 0.5))
                continue;
            if (tl_budget_is_spent(&choice->budget))
                return;
            hops[hop] = !hops[hop];
            double changed = priced_cost(choice);
            if (changed < cost)
                cost = changed;
            else
                hops[hop] = !hops[hop];
        }
    }
}

bool tl_relay_recourse_polish(void *context, tl_two_stage_scenarios scenarios, const double *point,
                              bool *open, tl_budget *budget, tl_error *error)
{
    tl_relay_model *model = context;
    size_t sites = model->network.site_count, hops = model->problem.asset_count - sites;
    if (hops == 0)
        return true;
    tl_arena arena = {.error = error};
    hop_choice choice = {model,
                         open,
                         tl_arena_array(&arena, double, model->network.lane_count),
                         tl_arena_array(&arena, double, sites),
                         tl_budget_share(budget, BUDGET_SHARE),
                         0};
    size_t *order = tl_arena_array(&arena, size_t, hops);
    if (choice.loads && choice.prices && order) {
        tl_relay_mean_loads(model, scenarios, choice.loads);
        for (size_t k = 0; k < sites; k++)
            choice.prices[k] = tl_relay_cutter_price(model->cutter, scenarios, k);
        gsl_sort_index(order, point + sites, 1, hops);
        flip_hops(&choice, order, point + sites);
        budget->work = choice.budget.work;
    }
    tl_arena_free(&arena);
    return error->status == TL_OK;
}
