#include "models/optimizers/siting/uncertain_relays/flows.h"

#include <math.h>
#include <string.h>

#include "models/optimizers/lp/lp.h"

/* The program is scaled so that GLPK's tolerances are about a ten-billionth of the totals. */
#define SCALED_LOADS 1e3
#define SCALED_COST 1e4
#define IMPROVEMENT 1e-6
#define NO_EXCESS 1e-7
#define SMOOTHING 0.7 /* the weight of the best prices so far */
#define MAX_ROUNDS 5000
#define LEAST_ROUNDS 5 /* however late it is, since the first mix that fits ignores cost */

typedef struct {
    double *share, cost;
} column;

/* A plan's totals are, for each region, its loads through each site and then its cost. A column is
 * a region's change from the first plan, which ignores capacity. The rows are the sites and then
 * the regions; the first columns are the sites' excess loads. */
typedef struct {
    tl_relay_model *model;
    const bool *open;
    const double *loads;
    tl_arena *arena;
    tl_relay_flows *flows;
    size_t site_count, region_count;

    tl_lp *lp;
    double load_unit, cost_unit, first_cost;
    bool fitting; /* the first phase, in which only excess loads cost anything */
    double *first_totals, *totals;
    double *duals, *last_duals, *trial; /* prices, by site */
    double best_bound;                  /* at flows->prices */
    tl_lp_term *terms;
    TL_VECTOR(column) columns;
} mixer;

static double route_lane(tl_router *router, size_t index, tl_path *path)
{
    const tl_relay_demand *lane = &router->network->lanes[index];
    bool free_direct = router->tariff.free_of_charge && isfinite(lane->direct_cost);
    tl_router_find(router, lane, NULL, free_direct ? 0 : lane->direct_cost, path);
    tl_relay_rates rates = router->network->problem->cost_per_distance;
    return path->site_count == 0
               ? lane->direct_cost
               : rates.local * path->local_distance + rates.lane * path->lane_distance;
}

static double *region_totals(const mixer *mix, double *totals, size_t region)
{
    return totals + region * (mix->site_count + 1);
}

/* Makes a plan, at the head of the list. */
static bool make_plan(mixer *mix, const double *prices, double *totals)
{
    tl_relay_model *model = mix->model;
    tl_flow_plan *plan = tl_arena_array(mix->arena, tl_flow_plan, 1);
    double *shares = tl_arena_array(mix->arena, double, mix->region_count);
    const double *kept = tl_arena_copy(mix->arena, prices, mix->site_count * sizeof *prices);
    if (!plan || !shares || !kept)
        return false;
    *plan = (tl_flow_plan){{mix->open, kept, mix->fitting}, shares, mix->flows->plans};
    mix->flows->plans = plan;

    tl_router_prepare(&model->router, plan->tariff);
    memset(totals, 0, mix->region_count * (mix->site_count + 1) * sizeof *totals);
    for (size_t q = 0; q < model->network.lane_count; q++) {
        tl_path path;
        double cost = route_lane(&model->router, q, &path);
        if (isinf(cost)) {
            mix->flows->status = TL_FLOWS_UNSERVED;
            break;
        }
        double *sums = region_totals(mix, totals, model->regions[q]);
        sums[mix->site_count] += mix->loads[q] * cost;
        for (uint32_t i = 0; i < path.site_count; i++)
            sums[path.sites[i]] += mix->loads[q];
    }
    return mix->arena->error->status == TL_OK;
}

static double sum_regions(const mixer *mix, double *totals, size_t item)
{
    double sum = 0;
    for (size_t r = 0; r < mix->region_count; r++)
        sum += region_totals(mix, totals, r)[item];
    return sum;
}

static bool is_limited(const mixer *mix, size_t site)
{
    return mix->open[site] && isfinite(mix->model->capacities[site]);
}

/* The Lagrangian bound of the latest plan. Keeps its prices if that is the best yet. */
static void note_bound(mixer *mix)
{
    const double *prices = mix->flows->plans->tariff.prices;
    double bound = sum_regions(mix, mix->totals, mix->site_count);
    for (size_t k = 0; k < mix->site_count; k++)
        if (prices[k] > 0)
            bound += prices[k] * (sum_regions(mix, mix->totals, k) - mix->model->capacities[k]);
    if (bound > mix->best_bound) {
        mix->best_bound = bound;
        memcpy(mix->flows->prices, prices, mix->site_count * sizeof *prices);
    }
}

/* Adds the regions of the latest plan that would improve the mix, or all of them. */
static bool add_columns(mixer *mix, bool all)
{
    size_t sites = mix->site_count;
    for (size_t r = 0; r < mix->region_count; r++) {
        const double *now = region_totals(mix, mix->totals, r);
        const double *first = region_totals(mix, mix->first_totals, r);
        double cost = (now[sites] - first[sites]) / mix->cost_unit;
        double reduced_cost = (mix->fitting ? 0 : cost) - tl_lp_dual(mix->lp, sites + r);
        size_t count = 0;
        for (size_t k = 0; k < sites; k++) {
            double change = (now[k] - first[k]) / mix->load_unit;
            if (is_limited(mix, k) && fabs(change) > 1e-11) {
                mix->terms[count++] = (tl_lp_term){k, change};
                reduced_cost -= change * tl_lp_dual(mix->lp, k);
            }
        }
        if (count == 0 || (!all && reduced_cost > -IMPROVEMENT))
            continue;
        mix->terms[count++] = (tl_lp_term){sites + r, 1};
        tl_lp_add_column(mix->lp, mix->fitting ? 0 : cost, 0, INFINITY, mix->terms, count);
        if (!tl_vector_push(&mix->columns, (column){&mix->flows->plans->shares[r], cost}))
            return tl_out_of_memory(mix->arena->error);
    }
    return true;
}

static bool try_prices(mixer *mix, double smoothing)
{
    for (size_t k = 0; k < mix->site_count; k++)
        mix->trial[k] = smoothing * mix->flows->prices[k] + (1 - smoothing) * mix->duals[k];
    if (!make_plan(mix, mix->trial, mix->totals))
        return false;
    if (!mix->fitting)
        note_bound(mix);
    return add_columns(mix, false);
}

/* Tells whether they have moved. If not, GLPK saw no gain in the last columns. */
static bool read_duals(mixer *mix)
{
    bool moved = false;
    double unit = mix->fitting ? 1 : mix->cost_unit / mix->load_unit;
    for (size_t row = 0; row < mix->site_count + mix->region_count; row++) {
        double dual = tl_lp_dual(mix->lp, row);
        moved = moved || dual != mix->last_duals[row];
        mix->last_duals[row] = dual;
        if (row < mix->site_count)
            mix->duals[row] = is_limited(mix, row) ? fmax(0, -dual * unit) : 0;
    }
    return moved;
}

static double mixed_cost(const mixer *mix)
{
    return mix->first_cost + tl_lp_objective(mix->lp) * mix->cost_unit;
}

static bool generate_columns(mixer *mix)
{
    bool smoothed = !mix->fitting;
    mix->last_duals[0] = NAN;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        if (tl_lp_solve(mix->lp) != TL_LP_OPTIMAL)
            break;
        bool moved = read_duals(mix);
        if (mix->fitting ? tl_lp_objective(mix->lp) <= NO_EXCESS
                         : mixed_cost(mix) - mix->best_bound <= IMPROVEMENT * mix->cost_unit)
            return true;
        if (!mix->fitting && round >= LEAST_ROUNDS && tl_budget_is_overdue(&mix->model->clock))
            return true;
        if (!moved && !smoothed)
            return true;
        size_t before = mix->columns.count;
        smoothed = moved && !mix->fitting;
        if (!try_prices(mix, smoothed ? SMOOTHING : 0))
            return false;
        if (!smoothed && mix->columns.count == before)
            return true;
    }
    return tl_fail(mix->arena->error, "the loads could not be shared among the relays' capacities");
}

static bool start_program(mixer *mix, const double *guess)
{
    double total_loads = 0;
    for (size_t q = 0; q < mix->model->network.lane_count; q++)
        total_loads += mix->loads[q];
    mix->load_unit = total_loads / SCALED_LOADS;
    mix->cost_unit = total_loads * mix->model->typical_load_cost / SCALED_COST;
    if (!(mix->lp = tl_lp_create(mix->arena->error)))
        return false;
    for (size_t k = 0; k < mix->site_count; k++) {
        double room = mix->model->capacities[k] - sum_regions(mix, mix->first_totals, k);
        tl_lp_add_row(mix->lp, -INFINITY, room / mix->load_unit, NULL, 0);
        tl_lp_add_column(mix->lp, 1, 0, INFINITY, &(tl_lp_term){k, -1}, 1);
        mix->trial[k] = is_limited(mix, k) ? guess[k] : 0;
    }
    for (size_t r = 0; r < mix->region_count; r++)
        tl_lp_add_row(mix->lp, -INFINITY, 1, NULL, 0);
    if (!make_plan(mix, mix->trial, mix->totals))
        return false;
    note_bound(mix);
    mix->fitting = true;
    return add_columns(mix, true);
}

static bool mix_plans(mixer *mix, double *guess)
{
    tl_relay_flows *flows = mix->flows;
    double *first_shares = flows->plans->shares;
    if (!start_program(mix, guess) || !generate_columns(mix))
        return false;
    if (tl_lp_objective(mix->lp) > NO_EXCESS) {
        flows->status = TL_FLOWS_OVERLOADED;
        flows->excess_loads = tl_lp_objective(mix->lp) * mix->load_unit;
        flows->cost = INFINITY;
        memcpy(flows->prices, mix->duals, mix->site_count * sizeof *flows->prices);
        return true;
    }

    mix->fitting = false;
    for (size_t k = 0; k < mix->site_count; k++) {
        tl_lp_set_cost(mix->lp, k, 0);
        tl_lp_set_bounds(mix->lp, k, 0, fmax(0, tl_lp_value(mix->lp, k)));
    }
    for (size_t i = 0; i < mix->columns.count; i++)
        tl_lp_set_cost(mix->lp, mix->site_count + i, mix->columns.items[i].cost);
    if (!generate_columns(mix))
        return false;
    flows->cost = fmax(0, mixed_cost(mix));
    for (size_t i = 0; i < mix->columns.count; i++)
        *mix->columns.items[i].share = tl_lp_value(mix->lp, mix->site_count + i);
    for (const tl_flow_plan *plan = flows->plans; plan->next; plan = plan->next)
        for (size_t r = 0; r < mix->region_count; r++)
            first_shares[r] -= plan->shares[r];
    memcpy(guess, flows->prices, mix->site_count * sizeof *guess);
    return true;
}

static bool solve(mixer *mix, double *guess)
{
    tl_relay_flows *flows = mix->flows;
    if (!make_plan(mix, flows->prices, mix->first_totals))
        return false;
    if (flows->status == TL_FLOWS_UNSERVED)
        return true;
    flows->cost = mix->best_bound = mix->first_cost =
        sum_regions(mix, mix->first_totals, mix->site_count);
    for (size_t r = 0; r < mix->region_count; r++)
        flows->plans->shares[r] = 1;

    bool fits = true;
    for (size_t k = 0; k < mix->site_count; k++)
        fits = fits && sum_regions(mix, mix->first_totals, k) <= mix->model->capacities[k];
    return fits || mix_plans(mix, guess);
}

bool tl_relay_flows_solve(tl_relay_model *model, const bool *open, const double *loads,
                          size_t group, tl_arena *arena, tl_relay_flows *flows)
{
    size_t sites = model->network.site_count, regions = model->region_count;
    *flows = (tl_relay_flows){.cost = INFINITY, .prices = tl_arena_array(arena, double, sites)};
    tl_arena scratch = {.error = arena->error};
    mixer mix = {.model = model,
                 .open = open,
                 .loads = loads,
                 .arena = arena,
                 .flows = flows,
                 .site_count = sites,
                 .region_count = regions,
                 .first_totals = tl_arena_alloc(&scratch, regions, (sites + 1) * sizeof(double)),
                 .totals = tl_arena_alloc(&scratch, regions, (sites + 1) * sizeof(double)),
                 .duals = tl_arena_array(&scratch, double, sites),
                 .last_duals = tl_arena_array(&scratch, double, sites + regions),
                 .trial = tl_arena_array(&scratch, double, sites),
                 .terms = tl_arena_array(&scratch, tl_lp_term, sites + 1)};
    bool done = arena->error->status == TL_OK && solve(&mix, model->design_prices + group * sites);
    tl_lp_free(mix.lp);
    tl_vector_free(&mix.columns);
    tl_arena_free(&scratch);
    return done;
}

void tl_relay_flows_visit(tl_relay_model *model, const tl_relay_flows *flows,
                          tl_flow_visitor *visit, void *context)
{
    for (const tl_flow_plan *plan = flows->plans; plan; plan = plan->next) {
        bool prepared = false;
        for (size_t q = 0; q < model->network.lane_count; q++) {
            double share = plan->shares[model->regions[q]];
            if (share < 1e-12)
                continue;
            if (!prepared)
                tl_router_prepare(&model->router, plan->tariff);
            prepared = true;
            tl_path path;
            route_lane(&model->router, q, &path);
            visit(context, q, &path, share);
        }
    }
}
