#include "models/planning/sizing/search.h"

#include <math.h>

#include "models/fleet/network/fleet_shares.h"
#include "models/fleet/network/workload.h"
#include "models/planning/sizing/confirm.h"
#include "models/planning/sizing/dear_goal.h"
#include "models/planning/sizing/slack.h"

#define MOST_ENLARGEMENTS 8
#define MOST_HANDOVERS 3

/* Of the room in the goals, where tractors are searched too. Even drivers who cost nothing get
 * half: with less, a relay keeps so many that they lack a week's work. */
#define DRIVERS_LEAST_ROOM 0.5
#define DRIVERS_MOST_ROOM 0.85
/* A relay's spare tractors for each spare driver. */
#define SPARE_TRACTORS 0.5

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
        if (!tl_copy_counts(s, tl_size_tried(&s->ample), &larger) || !tl_enlarge(s, &larger) ||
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

static bool trim(tl_fleet_search *s)
{
    bool shares_tractors = tl_is_to_be_found(s->plan, s->given.tractors);
    return choose_mix(s) && tl_measure_slack(s, false, &s->drivers) &&
           (s->drivers.total_span == 0 ||
            tl_search_slack(s, &s->drivers, shares_tractors ? drivers_share_of_room(s) : 1)) &&
           tl_measure_slack(s, true, &s->tractors) &&
           (s->tractors.total_span == 0 || tl_search_slack(s, &s->tractors, 1));
}

static double strain_of(const tl_goals *goals)
{
    double strain = 1;
    for (tl_miss miss = 0; miss < TL_MISS_COUNT; miss++)
        if (goals->least[miss] > goals->allowed[miss])
            strain = fmax(strain, goals->least[miss] / fmax(goals->allowed[miss], 1e-3));
    return strain;
}

/* `own` and `last` get the chosen fleet's results, without the market and with it. */
static bool choose(tl_fleet_search *s, tl_pilot_result *own, tl_pilot_result *last)
{
    bool is_searched = tl_is_to_be_found(s->plan, s->given.drivers) ||
                       tl_is_to_be_found(s->plan, s->given.tractors);
    if (is_searched && !trim(s))
        return false;
    *own = s->best.result;
    s->pilots.plan.market = s->plan->market;
    if (!is_searched && s->plan->market && !tl_try_as_ample(s, &s->best))
        return false;
    *last = s->best.result;
    if (is_searched && !tl_confirm_fleet(s, last))
        return false;
    if (!s->plan->market)
        *own = *last;
    return true;
}

static void warn(const tl_fleet_search *s, const tl_pilot_result *own, const tl_pilot_result *last,
                 tl_arena *arena, tl_sizing *sizing)
{
    tl_roster roster;
    if (!tl_roster_of(s->plan, sizing->size, s->arena, &roster))
        return;
    if (tl_is_to_be_found(s->plan, s->given.drivers))
        sizing->shortfall = tl_shortfall(&s->goals, s->plan, s->most_drivers, last, arena);
    if (sizing->keeps_up)
        sizing->dear_goal = tl_dear_goal(
            s, &(tl_past_trial){roster.drivers, roster.tractors, .result = *own}, arena);
}

bool tl_search_fleet(const tl_plan *plan, tl_fleet_size given, tl_sizing_options options,
                     tl_arena *arena, tl_sizing *sizing)
{
    tl_arena scratch = {.error = arena->error};
    tl_fleet_search s = {plan, given, options, &scratch, .cell_count = tl_cell_count(plan)};
    tl_pilots_open(&s.pilots, plan, options.threads);
    s.pilots.plan.market = NULL;
    bool found = find_ample_fleet(&s);
    tl_pilot_result last = s.ample.result, own = last;
    bool keeps_up = !last.fell_behind;
    if (found && (!keeps_up || choose(&s, &own, &last))) {
        size_t bytes = s.cell_count * sizeof(size_t);
        *sizing = (tl_sizing){
            .size = {tl_arena_copy(arena, s.best.drivers, bytes),
                     tl_arena_copy(arena, s.best.tractors, bytes)},
            .keeps_up = keeps_up,
            .empty_ratio = own.empty_ratio,
            .strain = keeps_up ? strain_of(&s.goals) : INFINITY,
            .cost = last.cost,
            .cost_per_week = own.cost_per_week,
        };
        if (arena->error->status == TL_OK)
            warn(&s, &own, &last, arena, sizing);
    }
    tl_arena_free(&scratch);
    return arena->error->status == TL_OK;
}
