#include "models/planning/sizing/search.h"

#include <math.h>

#include "models/fleet/network/fleet_shares.h"
#include "models/fleet/network/workload.h"
#include "models/planning/sizing/slack.h"

#define MOST_ENLARGEMENTS 8
#define ENLARGEMENT 1.5
#define MOST_HANDOVERS 3
#define MOST_CONFIRMATIONS 5
#define LOADS_TO_JUDGE 16000
#define WEEKS_TO_JUDGE_LONG_SPELLS 72
#define MOST_RUNS_FOR_LONG_SPELLS 12

/* Of the room in the goals, where tractors are searched too. Even drivers who cost nothing get
 * half: with less, a relay keeps so many that they lack a week's work. */
#define DRIVERS_LEAST_ROOM 0.5
#define DRIVERS_MOST_ROOM 0.85
/* A relay's spare tractors for each spare driver. */
#define SPARE_TRACTORS 0.5
/* Near a goal, a fleet that is smaller by a share misses at most about e^(this x share) as much. */
#define STEEPNESS 20

static size_t sum_of(const size_t *counts, size_t cell_count)
{
    size_t sum = 0;
    for (size_t cell = 0; cell < cell_count; cell++)
        sum += counts[cell];
    return sum;
}

/* Each fleet's share of a pool's work, at that fleet's own pace. */
static double *guess_workloads(const tl_plan *plan, tl_arena *arena)
{
    size_t pools = plan->network->pool_count;
    double *shares = tl_fleet_shares(plan->scenario, plan->network, arena);
    double *whole_pools = tl_arena_array(arena, double, pools);
    for (size_t fleet = 0; shares && whole_pools && fleet < tl_fleet_count(plan->scenario);
         fleet++) {
        tl_scenario own = tl_as_fleet(plan->scenario, fleet);
        tl_pool_workloads(&own, plan->network, whole_pools);
        for (size_t pool = 0; pool < pools; pool++)
            shares[fleet * pools + pool] *= whole_pools[pool];
    }
    return whole_pools ? shares : NULL;
}

bool tl_guess_fleet(const tl_plan *plan, tl_fleet_size given, double slack, tl_arena *arena,
                    tl_fleet_size *guess)
{
    size_t count = tl_cell_count(plan);
    const double *workloads = guess_workloads(plan, arena);
    size_t *drivers = tl_arena_copy(arena, given.drivers, count * sizeof *drivers);
    size_t *tractors = tl_arena_copy(arena, given.tractors, count * sizeof *tractors);
    if (!workloads || !drivers || !tractors)
        return false;
    for (size_t cell = 0; cell < count; cell++) {
        if (drivers[cell] == TL_TO_BE_FOUND)
            drivers[cell] =
                tl_whole_count(workloads[cell] + slack * tl_slack_span(workloads[cell]));
        if (tractors[cell] == TL_TO_BE_FOUND)
            tractors[cell] = TL_ONE_EACH;
    }
    *guess = (tl_fleet_size){drivers, tractors};
    return sum_of(drivers, count) <= TL_MAX_DRIVERS ||
           tl_reject(arena->error, tl_scenario_where(plan->scenario, "fleet.drivers"),
                     "this freight needs over %d drivers, which is the limit. Scale it down with "
                     "demand.total_loads_per_week.",
                     TL_MAX_DRIVERS);
}

/* False where there is no pool to enlarge, or no room. */
static bool enlarge(const tl_fleet_search *s, tl_tried_fleet *fleet)
{
    size_t before = sum_of(fleet->drivers, s->cell_count);
    for (size_t cell = 0; cell < s->cell_count; cell++)
        if (s->given.drivers[cell] == TL_TO_BE_FOUND)
            fleet->drivers[cell] = tl_whole_count(ENLARGEMENT * (double)fleet->drivers[cell] + 1);
    size_t after = sum_of(fleet->drivers, s->cell_count);
    return after > before && after <= TL_MAX_DRIVERS;
}

/* The pools may be short although the goals are in reach: the wait has no goal of its own yet. */
static bool is_short(const tl_fleet_search *s)
{
    const tl_pilot_result *ample = &s->ample.result;
    return ample->fell_behind || !tl_is_in_reach(&s->goals) ||
           (isfinite(s->goals.allowed[TL_MISS_WAIT]) &&
            ample->misses[TL_MISS_WAIT] > s->plan->scenario->fleet.target_wait_hours);
}

static bool find_ample_fleet(tl_fleet_search *s)
{
    tl_fleet_size guess;
    if (!tl_guess_fleet(s->plan, s->given, 1, s->arena, &guess) ||
        !tl_copy_counts(s, guess, &s->ample) || !tl_try_as_ample(s, &s->ample))
        return false;
    s->goals = tl_goals_of(s->plan->scenario, &s->ample.result);
    for (int round = 0; round < MOST_ENLARGEMENTS && is_short(s); round++) {
        tl_tried_fleet larger;
        if (!tl_copy_counts(s, tl_size_tried(&s->ample), &larger) || !enlarge(s, &larger) ||
            !tl_try_as_ample(s, &larger))
            break;
        const tl_pilot_result *was = &s->ample.result;
        bool waits_less = isfinite(s->goals.allowed[TL_MISS_WAIT]) &&
                          larger.result.misses[TL_MISS_WAIT] < 0.75 * was->misses[TL_MISS_WAIT];
        if (!was->fell_behind && !waits_less && !tl_is_nearer(&s->goals, &larger.result))
            break;
        if (was->fell_behind && larger.result.longest_queue > 0.95 * was->longest_queue)
            break;
        s->ample = larger;
        s->goals = tl_goals_of(s->plan->scenario, &larger.result);
    }
    s->best = s->ample;
    double loads_per_day = s->plan->scenario->demand.freight.loads_per_week / 7;
    s->pilots.hopeless_queue = 2 * s->ample.result.longest_queue + 3 * loads_per_day + 30;
    return s->arena->error->status == TL_OK;
}

/* Where the usual loads were harder than most, the search has kept too many. So a fleet that has
 * much room over all its pilots is tried smaller on the fresh loads, whose result is `last`. */
static bool use_room(tl_fleet_search *s, tl_pilot_result *last)
{
    const tl_slack *r = s->drivers.total_span > 0 ? &s->drivers : &s->tractors;
    double fresh = tl_strain(&s->goals, last, 1);
    double overall = (tl_strain(&s->goals, &s->best.result, 1) + 2 * fresh) / 3;
    double share = fmin(-log(overall) / STEEPNESS, 2 * TL_SIZE_RESOLUTION);
    tl_tried_fleet fleet;
    if (!r->is_set_by_goals || fresh == 0 || share < TL_SIZE_RESOLUTION / 2 ||
        !tl_copy_counts(s, tl_size_tried(&s->best), &fleet))
        return s->arena->error->status == TL_OK;
    tl_cut_back(s, r, share, &fleet);
    if (tl_count_searched(s, r, &fleet) >= tl_count_searched(s, r, &s->best))
        return true;
    if (!tl_try_on_fresh_loads(s, &fleet))
        return false;
    if (tl_strain(&s->goals, &fleet.result, 1) * fmax(1, overall / fresh) <= 1 &&
        (s->options.fewest || fleet.result.cost < last->cost)) {
        s->best = fleet;
        *last = fleet.result;
    }
    return true;
}

/* Late loads come in spells, so a few thousand loads cannot judge a fleet that is near its goal.
 * Where one spell makes hundreds late, a few runs without any say little. */
static double runs_lacking(tl_fleet_search *s, const tl_pilot_result *fresh)
{
    double runs = (double)s->pilots.fresh_runs, loads = fmax(1, fresh->chances[TL_MISS_LATE]);
    double strain = tl_strain(&s->goals, fresh, 1);
    if (s->has_looked_closer || strain > 1.6)
        return 0;
    if (!tl_has_long_spells(&s->goals, fmax(loads, LOADS_TO_JUDGE)))
        return strain < 0.6 ? 0 : round(runs * fmin(LOADS_TO_JUDGE / loads - 1, 1.5));
    tl_allow_for_long_spells(&s->goals);
    double weeks = s->pilots.scenario.run.length_hours / TL_HOURS_PER_WEEK;
    return fmin(ceil(WEEKS_TO_JUDGE_LONG_SPELLS / weeks), MOST_RUNS_FOR_LONG_SPELLS) - runs;
}

static bool look_closer(tl_fleet_search *s, tl_tried_fleet *fleet)
{
    double runs = (double)s->pilots.fresh_runs, more = runs_lacking(s, &fleet->result);
    if (more < 1)
        return true;
    tl_pilot_result first = fleet->result;
    tl_pilot_result mean = {.cells = tl_arena_array(s->arena, tl_cell_use, s->cell_count)};
    if (!mean.cells ||
        !tl_try_on_runs(s, fleet, s->pilots.runs + s->pilots.fresh_runs, (size_t)more))
        return false;
    tl_discount_luck(&s->goals, &fleet->result);
    tl_add_pilot(&first, runs / (runs + more), s->cell_count, &mean);
    tl_add_pilot(&fleet->result, more / (runs + more), s->cell_count, &mean);
    fleet->result = mean;
    s->pilots.fresh_runs += (size_t)more;
    s->has_looked_closer = true;
    return true;
}

/* The search favours a fleet that was lucky with its loads, so others must bear it out. */
static bool confirm(tl_fleet_search *s, tl_pilot_result *last)
{
    for (size_t round = 0; round < MOST_CONFIRMATIONS; round++) {
        tl_tried_fleet fleet;
        if (!tl_copy_counts(s, tl_size_tried(&s->best), &fleet) ||
            !tl_try_on_fresh_loads(s, &fleet) || !look_closer(s, &fleet))
            return false;
        if (!fleet.result.fell_behind)
            *last = fleet.result;
        if (tl_is_confirmed(&s->goals, &fleet.result))
            return round > 0 || use_room(s, last);
        bool lacks_only_margin = tl_is_allowed(&s->goals, &fleet.result);
        double share = TL_SIZE_RESOLUTION * (tl_strain(&s->goals, &fleet.result, 1) > 3 ? 2 : 1);
        share /= lacks_only_margin ? 2 : 1;
        if (s->drivers.total_span > 0)
            tl_reinforce(s, &s->drivers, share, &fleet);
        if (s->tractors.total_span > 0)
            tl_reinforce(s, &s->tractors, share, &fleet);
        s->best = fleet;
        if (lacks_only_margin)
            break;
    }
    return s->arena->error->status == TL_OK;
}

/* Hands most of a fleet's drivers to the other automatic fleets of each pool that it shares, in
 * proportion to theirs. False if there are none to hand over. */
static bool hand_over(const tl_fleet_search *s, size_t from, tl_tried_fleet *fleet)
{
    size_t pools = s->plan->network->pool_count, moved = 0;
    for (size_t own = from * pools; own < (from + 1) * pools; own++) {
        double others = 0;
        for (size_t cell = own % pools; cell < s->cell_count; cell += pools)
            if (cell != own && s->given.drivers[cell] == TL_TO_BE_FOUND)
                others += (double)fleet->drivers[cell];
        if (others == 0 || s->given.drivers[own] != TL_TO_BE_FOUND)
            continue;
        size_t leaving = fleet->drivers[own] - tl_whole_count((double)fleet->drivers[own] / 3);
        fleet->drivers[own] -= leaving;
        moved += leaving;
        for (size_t cell = own % pools; cell < s->cell_count; cell += pools)
            if (cell != own && s->given.drivers[cell] == TL_TO_BE_FOUND)
                fleet->drivers[cell] =
                    tl_whole_count((double)fleet->drivers[cell] * (1 + (double)leaving / others));
    }
    return moved > 0;
}

/* Where automatic fleets may haul the same loads, a dear one shrinks to what only it can do. */
static bool choose_mix(tl_fleet_search *s)
{
    for (size_t from = 0; from < tl_fleet_count(s->plan->scenario); from++)
        for (int round = 0; round < MOST_HANDOVERS; round++) {
            tl_tried_fleet fleet;
            if (!tl_copy_counts(s, tl_size_tried(&s->best), &fleet))
                return false;
            if (!hand_over(s, from, &fleet))
                break;
            if (!tl_try_on_usual_loads(s, &fleet))
                return false;
            double cost = s->best.result.cost;
            if (tl_strain(&s->goals, &fleet.result, 1) > 1 ||
                fleet.result.cost > cost - TL_COST_NOISE * fabs(cost))
                break;
            s->best = s->ample = fleet;
        }
    return true;
}

/* The room in the goals is worth most where slack costs most. */
static double drivers_share_of_room(const tl_fleet_search *s)
{
    double drivers = 0, tractors = 0;
    for (size_t cell = 0; cell < s->cell_count; cell++) {
        tl_scenario own = tl_as_fleet(s->plan->scenario, cell / s->plan->network->pool_count);
        double span = s->drivers.span[cell];
        double quits = own.turnover.annual_rate * TL_HOURS_PER_WEEK / TL_HOURS_PER_YEAR;
        drivers +=
            span * (own.costs.other_pay.guarantee_per_week + quits * own.turnover.cost_per_quit);
        if (s->given.tractors[cell] == TL_TO_BE_FOUND)
            tractors += SPARE_TRACTORS * span * own.costs.tractor_per_week;
        else
            drivers += span * own.costs.tractor_per_week;
    }
    double share = drivers > 0 ? drivers / (drivers + tractors) : 0;
    return fmin(fmax(share, DRIVERS_LEAST_ROOM), DRIVERS_MOST_ROOM);
}

static bool trim(tl_fleet_search *s, tl_pilot_result *last)
{
    bool shares_tractors = tl_is_to_be_found(s->plan, s->given.tractors);
    if (!shares_tractors && !tl_is_to_be_found(s->plan, s->given.drivers))
        return true;
    return choose_mix(s) && tl_measure_slack(s, false, &s->drivers) &&
           (s->drivers.total_span == 0 ||
            tl_search_slack(s, &s->drivers, shares_tractors ? drivers_share_of_room(s) : 1)) &&
           tl_measure_slack(s, true, &s->tractors) &&
           (s->tractors.total_span == 0 || tl_search_slack(s, &s->tractors, 1)) && confirm(s, last);
}

static double strain_of(const tl_goals *goals)
{
    double strain = 1;
    for (tl_miss miss = 0; miss < TL_MISS_COUNT; miss++)
        if (goals->least[miss] > goals->allowed[miss])
            strain = fmax(strain, goals->least[miss] / fmax(goals->allowed[miss], 1e-3));
    return strain;
}

bool tl_search_fleet(const tl_plan *plan, tl_fleet_size given, tl_sizing_options options,
                     tl_arena *arena, tl_sizing *sizing)
{
    tl_arena scratch = {.error = arena->error};
    tl_fleet_search s = {plan, given, options, &scratch, .cell_count = tl_cell_count(plan)};
    tl_pilots_open(&s.pilots, plan, options.threads);
    bool found = find_ample_fleet(&s);
    tl_pilot_result last = s.ample.result;
    bool keeps_up = !last.fell_behind;
    if (found && (!keeps_up || trim(&s, &last))) {
        size_t bytes = s.cell_count * sizeof(size_t);
        *sizing = (tl_sizing){
            .size = {tl_arena_copy(arena, s.best.drivers, bytes),
                     tl_arena_copy(arena, s.best.tractors, bytes)},
            .keeps_up = keeps_up,
            .shortfall = tl_is_to_be_found(plan, given.drivers)
                             ? tl_shortfall(&s.goals, plan, s.most_drivers, &last, arena)
                             : NULL,
            .empty_ratio = last.empty_ratio,
            .strain = keeps_up ? strain_of(&s.goals) : INFINITY,
            .cost = last.cost,
            .cost_per_week = last.cost_per_week,
        };
    }
    tl_arena_free(&scratch);
    return arena->error->status == TL_OK;
}
