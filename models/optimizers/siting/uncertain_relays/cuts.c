#include "models/optimizers/siting/uncertain_relays/cuts.h"

#include <math.h>
#include <string.h>

#include "models/optimizers/siting/uncertain_relays/flows.h"
#include "models/optimizers/siting/uncertain_relays/tolls.h"

/* Beyond so many lanes times scenarios, the scenarios of a group share their prices and tolls. */
#define SHARING_SIZE 2000
#define MAX_PRICE_STEPS 6
#define MAX_LANE_CUTS 16
#define LANES_BETWEEN_CLOCKS 16
#define NEARLY_WHOLE 1e-3

typedef struct {
    uint32_t lane, asset;
    double toll; /* below 0 for the right to pass the site over, which its opening takes away */
} lane_toll;

typedef struct {
    double price, step, direction;
} price_track;

struct tl_relay_cutter {
    tl_relay_model *model;
    tl_toll_solver *solver;
    bool sharing;
    double dearest_route;
    price_track *tracks; /* by class of scenarios, then site */

    /* Of the class of scenarios in hand. */
    tl_two_stage_scenario *members;
    double *loads, *least_costs; /* by lane */
    double *prices, *throughput; /* by site */
    TL_VECTOR(lane_toll) tolls;
    size_t *stranded, stranded_count; /* lanes that may not go direct, and partly have to */

    const tl_budget *budget;
    bool *design;
    double *room, *row; /* by asset; a cut */
};

static double longest(const tl_relay_links *lists, size_t count, bool sum)
{
    double result = 0;
    for (size_t i = 0; i < count; i++) {
        double most = 0;
        for (uint32_t j = 0; j < lists[i].count; j++)
            most = fmax(most, lists[i].items[j].distance);
        result = sum ? result + most : fmax(result, most);
    }
    return result;
}

tl_relay_cutter *tl_relay_cutter_create(tl_relay_model *model, tl_arena *arena)
{
    const tl_relay_network *network = &model->network;
    size_t sites = network->site_count, lanes = network->lane_count;
    size_t scenarios = model->problem.scenarios.count, assets = model->problem.asset_count;
    tl_relay_rates rates = network->problem->cost_per_distance;
    tl_relay_cutter *cutter = tl_arena_array(arena, tl_relay_cutter, 1);
    if (!cutter)
        return NULL;
    *cutter = (tl_relay_cutter){
        .model = model,
        .solver = tl_toll_solver_create(&model->router, arena),
        .sharing = lanes * scenarios > SHARING_SIZE,
        .dearest_route = rates.local * (longest(network->entries, network->place_count, false) +
                                        longest(network->exits, network->place_count, false)) +
                         rates.lane * longest(network->hops_out, sites, true) +
                         model->typical_load_cost,
        .tracks = tl_arena_alloc(arena, scenarios + 1, sites * sizeof(price_track)),
        .members = tl_arena_array(arena, tl_two_stage_scenario, scenarios),
        .loads = tl_arena_array(arena, double, lanes),
        .least_costs = tl_arena_array(arena, double, lanes),
        .prices = tl_arena_array(arena, double, sites),
        .throughput = tl_arena_array(arena, double, sites),
        .stranded = tl_arena_array(arena, size_t, lanes),
        .design = tl_arena_array(arena, bool, assets),
        .room = tl_arena_array(arena, double, assets),
        .row = tl_arena_array(arena, double, assets + 1)};
    return arena->error->status == TL_OK ? cutter : NULL;
}

void tl_relay_cutter_free(tl_relay_cutter *cutter)
{
    if (cutter)
        tl_vector_free(&cutter->tolls);
}

/* Scenarios of one class share their prices and tolls. */
static size_t class_of(const tl_relay_cutter *cutter, size_t id)
{
    if (!cutter->model->capacitated)
        return 0;
    return cutter->sharing ? cutter->model->groups[id] : id;
}

static price_track *tracks_of(const tl_relay_cutter *cutter, size_t id)
{
    return cutter->tracks + class_of(cutter, id) * cutter->model->network.site_count;
}

double tl_relay_cutter_price(const tl_relay_cutter *cutter, tl_two_stage_scenarios scenarios,
                             size_t site)
{
    double price = 0;
    for (size_t s = 0; s < scenarios.count; s++)
        price +=
            scenarios.items[s].probability * tracks_of(cutter, scenarios.items[s].id)[site].price;
    return price;
}

static lane_toll toll_in_row(const tl_relay_cutter *cutter, size_t lane, size_t row)
{
    const tl_relay_model *model = cutter->model;
    size_t resource = cutter->solver->resources[row];
    uint32_t nearer = tl_site_passed_over(&model->router, &model->network.lanes[lane], resource);
    double toll = cutter->solver->duals[row];
    return nearer == TL_NO_SITE ? (lane_toll){(uint32_t)lane, (uint32_t)resource, toll}
                                : (lane_toll){(uint32_t)lane, nearer, -toll};
}

/* Finds every lane's tolls at the class's prices. A lane that may not go direct is let off at more
 * than any route costs, which relaxes the problem and changes no design that serves it. */
static bool toll_lanes(tl_relay_cutter *cutter, const double *point, bool free_of_charge)
{
    tl_relay_model *model = cutter->model;
    const tl_toll_solver *solver = cutter->solver;
    double penalty = free_of_charge ? 1 : cutter->dearest_route;
    for (size_t k = 0; k < model->network.site_count; k++) {
        penalty += cutter->prices[k];
        cutter->throughput[k] = 0;
    }
    tl_router_prepare(&model->router, (tl_toll_prices){NULL, cutter->prices, free_of_charge});
    cutter->tolls.count = cutter->stranded_count = 0;
    memset(cutter->least_costs, 0, model->network.lane_count * sizeof *cutter->least_costs);
    for (size_t q = 0; q < model->network.lane_count; q++) {
        if (q % LANES_BETWEEN_CLOCKS == 0 && tl_budget_is_overdue(cutter->budget))
            break; /* the other lanes count for nothing, which is valid */
        const tl_relay_demand *lane = &model->network.lanes[q];
        bool captive = isinf(lane->direct_cost);
        double direct = free_of_charge ? 0 : lane->direct_cost;
        cutter->least_costs[q] =
            tl_find_tolls(cutter->solver, lane, point, captive ? penalty : direct);
        if (captive && solver->flows[0] < 1 - 1e-6)
            cutter->stranded[cutter->stranded_count++] = q;
        for (size_t row = 1; row < solver->row_count; row++) {
            if (solver->resources[row] < model->network.site_count)
                cutter->throughput[solver->resources[row]] += cutter->loads[q] * solver->flows[row];
            if (solver->duals[row] > 0 &&
                !tl_vector_push(&cutter->tolls, toll_in_row(cutter, q, row)))
                return tl_out_of_memory(model->router.error);
        }
    }
    return true;
}

static int highest_toll_first(const void *left, const void *right)
{
    const lane_toll *a = left, *b = right;
    if (a->toll != b->toll)
        return a->toll > b->toll ? -1 : 1;
    return (a->lane > b->lane) - (a->lane < b->lane);
}

static void sort_tolls(tl_relay_cutter *cutter)
{
    if (cutter->model->capacitated && cutter->tolls.count > 1)
        qsort(cutter->tolls.items, cutter->tolls.count, sizeof(lane_toll), highest_toll_first);
}

/* Adds a scenario's cuts to `rows`, one after another by part. An asset collects tolls from no
 * more loads than it can carry, so with the tolls sorted it takes the highest. */
static void write_cuts(tl_relay_cutter *cutter, const double *loads, double *rows)
{
    const tl_relay_model *model = cutter->model;
    size_t assets = model->problem.asset_count, sites = model->network.site_count;
    size_t stride = model->capacitated ? 0 : assets + 1;
    for (size_t j = 0; j < assets; j++) {
        const uint32_t *ends = j < sites ? NULL : model->hop_ends[j - sites];
        cutter->room[j] = ends ? fmin(model->capacities[ends[0]], model->capacities[ends[1]])
                               : model->capacities[j];
        if (j < sites && cutter->prices[j] > 0)
            rows[j] -= cutter->prices[j] * model->capacities[j];
    }
    for (size_t q = 0; q < model->network.lane_count; q++)
        rows[model->regions[q] * stride + assets] += loads[q] * cutter->least_costs[q];
    for (size_t i = 0; i < cutter->tolls.count; i++) {
        lane_toll paid = cutter->tolls.items[i];
        double *cut = rows + model->regions[paid.lane] * stride, payers = loads[paid.lane];
        if (paid.toll < 0) {
            cut[assets] += payers * paid.toll;
        } else {
            payers = payers < cutter->room[paid.asset] ? payers : cutter->room[paid.asset];
            cutter->room[paid.asset] -= payers;
        }
        cut[paid.asset] -= payers * paid.toll;
    }
}

/* Steps each price up if its site is overloaded and else down, further while the direction holds
 * and less far when it turns: Riedmiller and Braun (1993), the RPROP algorithm. */
static void step_prices(tl_relay_cutter *cutter, price_track *tracks, const double *point)
{
    const tl_relay_model *model = cutter->model;
    double typical = model->typical_load_cost;
    for (size_t k = 0; k < model->network.site_count; k++) {
        price_track *track = &tracks[k];
        if (isinf(model->capacities[k]))
            continue;
        double overload = cutter->throughput[k] - model->capacities[k] * point[k];
        double direction = overload > 1e-9 ? 1 : overload < -1e-9 && track->price > 0 ? -1 : 0;
        double turn = direction * track->direction;
        track->step = track->step == 0 ? 0.02 * typical : track->step;
        track->step *= turn > 0 ? 1.4 : turn < 0 ? 0.5 : 1;
        track->step = fmin(0.2 * typical, fmax(1e-3 * typical, track->step));
        track->price = fmin(cutter->dearest_route, fmax(0, track->price + direction * track->step));
        track->direction = direction;
    }
}

static bool toll_between_designs(tl_relay_cutter *cutter, size_t id, const double *point)
{
    const tl_relay_model *model = cutter->model;
    price_track *tracks = tracks_of(cutter, id);
    int steps = model->capacitated && !cutter->sharing ? MAX_PRICE_STEPS : 1;
    for (int step = 0; step < steps; step++) {
        for (size_t k = 0; k < model->network.site_count; k++)
            cutter->prices[k] = tracks[k].price;
        if (!toll_lanes(cutter, point, false))
            return false;
        step_prices(cutter, tracks, point);
    }
    return true;
}

/* Where the loads do not fit, the prices measure excess loads, of which there must be none. */
static bool toll_at_design(tl_relay_cutter *cutter, size_t id, const double *point, tl_cuts *cuts)
{
    tl_relay_model *model = cutter->model;
    tl_arena scratch = {.error = model->router.error};
    tl_relay_flows flows;
    bool done = tl_relay_flows_solve(model, cutter->design, cutter->loads, model->groups[id],
                                     &scratch, &flows);
    if (done)
        memcpy(cutter->prices, flows.prices, model->network.site_count * sizeof *flows.prices);
    tl_arena_free(&scratch);
    if (done && flows.status == TL_FLOWS_OVERLOADED) {
        done = toll_lanes(cutter, point, true);
        sort_tolls(cutter);
        memset(cutter->row, 0, (cuts->asset_count + 1) * sizeof *cutter->row);
        write_cuts(cutter, cutter->loads, cutter->row);
        tl_cuts_require(cuts, cutter->row);
        memset(cutter->prices, 0, model->network.site_count * sizeof *cutter->prices);
    }
    return done && toll_lanes(cutter, point, false);
}

/* With routes free and the fallback at 1, a lane's cut bounds the share of it that is stranded. */
static void require_routes(tl_relay_cutter *cutter, const double *point, tl_cuts *cuts)
{
    tl_relay_model *model = cutter->model;
    if (cutter->stranded_count > 0)
        tl_router_prepare(&model->router, (tl_toll_prices){.free_of_charge = true});
    size_t stride = cutter->stranded_count / MAX_LANE_CUTS + 1;
    for (size_t i = 0; i < cutter->stranded_count; i += stride) {
        size_t q = cutter->stranded[i];
        double *cut = memset(cutter->row, 0, (cuts->asset_count + 1) * sizeof *cutter->row);
        cut[cuts->asset_count] = tl_find_tolls(cutter->solver, &model->network.lanes[q], point, 1);
        for (size_t row = 1; row < cutter->solver->row_count; row++) {
            lane_toll paid = toll_in_row(cutter, q, row);
            cut[paid.asset] -= paid.toll;
            cut[cuts->asset_count] += fmin(0, paid.toll);
        }
        tl_cuts_require(cuts, cut);
    }
}

/* The class of the scenario at `position`, or no scenarios if an earlier one has stood for it. */
static tl_two_stage_scenarios gather_class(tl_relay_cutter *cutter,
                                           tl_two_stage_scenarios scenarios, size_t position)
{
    size_t count = 0, wanted = class_of(cutter, scenarios.items[position].id);
    for (size_t s = 0; s < scenarios.count; s++) {
        if (class_of(cutter, scenarios.items[s].id) != wanted)
            continue;
        if (s < position)
            break;
        cutter->members[count++] = scenarios.items[s];
    }
    return (tl_two_stage_scenarios){cutter->members, count};
}

bool tl_relay_recourse_cut(void *context, tl_two_stage_scenarios scenarios, const double *point,
                           tl_cuts *cuts, tl_error *error)
{
    tl_relay_model *model = context;
    tl_relay_cutter *cutter = model->cutter;
    cutter->budget = cuts->budget;
    bool exact_prices = model->capacitated;
    for (size_t j = 0; j < cuts->asset_count; j++) {
        cutter->design[j] = point[j] > 0.5;
        exact_prices = exact_prices && fabs(point[j] - cutter->design[j]) < NEARLY_WHOLE;
    }
    for (size_t first = 0; first < scenarios.count; first++) {
        tl_two_stage_scenarios members = gather_class(cutter, scenarios, first);
        if (members.count == 0)
            continue;
        size_t id = members.items[0].id;
        tl_relay_mean_loads(model, members, cutter->loads);
        if (!(exact_prices ? toll_at_design(cutter, id, point, cuts)
                           : toll_between_designs(cutter, id, point)))
            return false;
        sort_tolls(cutter);
        for (size_t s = first; s < scenarios.count; s++)
            if (class_of(cutter, scenarios.items[s].id) == class_of(cutter, id))
                write_cuts(cutter, model->loads[scenarios.items[s].id], tl_cuts_row(cuts, s, 0));
    }
    require_routes(cutter, point, cuts);
    return error->status == TL_OK;
}
