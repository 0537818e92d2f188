#include "models/planning/sizing/pilot.h"

#include "models/fleet/network/fleet_shares.h"
#include "models/fleet/policy.h"
#include "sim/host.h"

/* Beyond the numbers of replications, and those of analysis/batch.h. */
#define FIRST_REPLICATION UINT64_C(4000000001)

#define LEAST_LOADS 3000
#define MOST_RUNS 12
#define RUNS_TO_SEE_A_COLLAPSE 8
#define AMPLE_LOADS 16000
#define LEAST_WEEKS 3
/* Idle drivers whom nobody moves drift to where freight ends, and service worsens for weeks. */
#define LEAST_WEEKS_ADRIFT 8
#define MOST_WEEKS 52
#define LEAST_WARMUP_WEEKS 2
#define MOST_WARMUP_WEEKS 4

/* It visits every time of day alike. */
#define SAMPLE_HOURS 2.618

typedef struct {
    double under_way, under_way_squared, seats, seats_away;
    double under_way_now;
} cell_samples;

/* Late loads by the week: the ledger at the last week's end, and sums over the weeks so far. */
typedef struct {
    double count, deliveries, late;
    double late_squared; /* each week's, over its deliveries */
} week_samples;

typedef struct {
    const tl_pilots *pilots;
    tl_error error;
    double samples;
    cell_samples *cells;
    week_samples weeks;
    tl_pilot_result result;
} pilot_run;

static bool is_steady(const tl_scenario *scenario)
{
    const tl_freight *freight = &scenario->demand.freight;
    for (size_t i = 0; i < freight->lane_count; i++)
        if (freight->lanes[i].starts > 0 || isfinite(freight->lanes[i].ends))
            return false;
    return isinf(freight->span_hours) && isfinite(scenario->run.length_hours) &&
           isnan(scenario->demand.section_span_hours) &&
           !tl_scenario_given(scenario, "demand.profile.season");
}

static bool has_road_pool(const tl_network *network)
{
    for (size_t pool = 0; pool < network->pool_count; pool++)
        if (network->pools[pool].home == TL_NO_PLACE)
            return true;
    return false;
}

/* A policy without epochs may fall behind for good after one bad week. */
static bool may_collapse(const tl_plan *plan)
{
    return has_road_pool(plan->network) && !plan->policy->on_epoch;
}

/* Drivers who never go home take months to collect where freight ends. Only a long run shows that,
 * or a collapse. */
static void shorten(tl_scenario *scenario, const tl_plan *plan)
{
    const tl_home_time_section *home_time = &scenario->fleet.home_time;
    double cycle_weeks =
        has_road_pool(plan->network)
            ? (home_time->every_hours + home_time->length_hours) / TL_HOURS_PER_WEEK
            : 0;
    bool settles_slowly = isinf(cycle_weeks) || may_collapse(plan);
    double weeks =
        settles_slowly ? MOST_WEEKS : ceil(AMPLE_LOADS / scenario->demand.freight.loads_per_week);
    bool drifts = cycle_weeks > 0 && !plan->policy->moves_idle_drivers;
    weeks = fmin(fmax(weeks, drifts ? LEAST_WEEKS_ADRIFT : LEAST_WEEKS), MOST_WEEKS);
    scenario->run.length_hours = fmin(scenario->run.length_hours, weeks * TL_HOURS_PER_WEEK);
    scenario->run.warmup_hours =
        TL_HOURS_PER_WEEK * fmin(fmax(round(cycle_weeks), LEAST_WARMUP_WEEKS), MOST_WARMUP_WEEKS);
}

void tl_pilots_open(tl_pilots *pilots, const tl_plan *plan, int threads)
{
    *pilots = (tl_pilots){*plan->scenario, *plan, threads, .hopeless_queue = INFINITY};
    tl_scenario *scenario = &pilots->scenario;
    pilots->plan.scenario = scenario;
    if (is_steady(scenario))
        shorten(scenario, plan);
    else if (isnan(scenario->run.warmup_hours))
        scenario->run.warmup_hours = 0;
    const tl_freight *freight = &scenario->demand.freight;
    double hours = fmin(scenario->run.length_hours, freight->span_hours);
    double loads = freight->loads_per_week * hours / TL_HOURS_PER_WEEK;
    pilots->runs = loads > 0 ? (size_t)fmax(1, fmin(round(LEAST_LOADS / loads), MOST_RUNS)) : 1;
    pilots->fresh_runs = 2 * pilots->runs;
    if (may_collapse(plan) && pilots->fresh_runs < RUNS_TO_SEE_A_COLLAPSE)
        pilots->fresh_runs = RUNS_TO_SEE_A_COLLAPSE;
}

static size_t cell_of(const tl_world *world, const tl_driver *driver)
{
    return tl_fleet_of(driver)->number * world->plan->network->pool_count +
           (size_t)driver->sheet.record.pool;
}

static void sample_drivers(const tl_world *world, cell_samples *cells)
{
    for (size_t i = 0; i < world->driver_count; i++) {
        const tl_driver *driver = &world->drivers[i];
        cell_samples *cell = &cells[cell_of(world, driver)];
        bool away = driver->state == TL_DRIVER_HOME_TIME || driver->state == TL_DRIVER_VACANT;
        cell->seats++;
        cell->seats_away += away;
        cell->under_way_now += driver->tractor && !away && driver->state != TL_DRIVER_FREE;
    }
    for (cell_samples *cell = cells; cell < cells + tl_cell_count(world->plan); cell++) {
        cell->under_way += cell->under_way_now;
        cell->under_way_squared += cell->under_way_now * cell->under_way_now;
        cell->under_way_now = 0;
    }
}

static void share_load(const tl_world *world, const tl_load *load, size_t pool, tl_cell_use *cells)
{
    const tl_link *link = tl_load_link(load);
    tl_haul haul = {load->lane, tl_work_of(link->kind), link->from,
                    link->kind == TL_LEG_DIRECT ? load->lane->destination : link->to,
                    tl_leg_distance(world, load)};
    bool may[TL_MAX_FLEETS];
    double takers = 0;
    for (size_t fleet = 0; fleet < tl_fleet_count(world->scenario); fleet++)
        takers += may[fleet] = tl_fleet_may_haul(world->map, tl_fleet_terms(world->scenario, fleet),
                                                 TL_NO_PLACE, &haul);
    for (size_t fleet = 0; fleet < tl_fleet_count(world->scenario); fleet++)
        if (may[fleet])
            cells[fleet * world->plan->network->pool_count + pool].queue += 1 / takers;
}

static void sample_queues(const tl_world *world, tl_cell_use *cells)
{
    size_t pools = world->plan->network->pool_count;
    for (size_t i = 0; i < pools; i++) {
        const tl_pool *pool = world->pools.items[i];
        if (!tl_has_several_fleets(world->scenario)) {
            cells[world->scenario->fleets.principal * pools + i].queue += pool->queue.value;
            continue;
        }
        for (uint32_t line = 0; line < pool->waiting.count; line++)
            for (const tl_ticket *at = pool->waiting.postings[line].line->first; at; at = at->next)
                if (((const tl_load *)at->holder)->can_start <= tl_now(world))
                    share_load(world, at->holder, i, cells);
    }
}

static void sample_week(const tl_totals *totals, week_samples *weeks)
{
    double late = totals->deliveries - totals->on_time_deliveries - weeks->late;
    double deliveries = totals->deliveries - weeks->deliveries;
    if (deliveries > 0)
        weeks->late_squared += late * late / deliveries;
    weeks->late += late;
    weeks->deliveries += deliveries;
    weeks->count++;
}

/* Where freight has seasons, weeks differ by more than chance. */
static double late_scatter(const tl_scenario *scenario, const week_samples *weeks)
{
    if (weeks->count < 2 || weeks->deliveries == 0 || !is_steady(scenario))
        return 0;
    return (weeks->late_squared - weeks->late * weeks->late / weeks->deliveries) /
           (weeks->count - 1);
}

static void give_up(const tl_world *world, pilot_run *run)
{
    run->result.fell_behind = true;
    for (size_t cell = 0; cell < tl_cell_count(world->plan); cell++)
        run->result.cells[cell].queue = 0;
    sample_queues(world, run->result.cells);
    tl_fail(&run->error, "the pilot fell behind.");
}

static void on_sample(void *context, void *subject)
{
    tl_world *world = context;
    pilot_run *run = subject;
    run->result.longest_queue = fmax(run->result.longest_queue, world->ledger.waiting.value);
    if (run->result.longest_queue > run->pilots->hopeless_queue) {
        give_up(world, run);
        return;
    }
    tl_calendar_schedule(&world->calendar, tl_now(world) + SAMPLE_HOURS, TL_PHASE_EXPIRE, on_sample,
                         run);
    if (!tl_is_measuring(world))
        return;
    run->samples++;
    if (tl_now(world) + SAMPLE_HOURS >=
        world->ledger.start + (run->weeks.count + 1) * TL_HOURS_PER_WEEK)
        sample_week(&world->ledger.totals, &run->weeks);
    sample_drivers(world, run->cells);
    sample_queues(world, run->result.cells);
}

static double share_or_zero(double part, double whole)
{
    return whole > 0 ? part / whole : 0;
}

static void measure_cells(const tl_world *world, pilot_run *run)
{
    tl_cell_use *uses = run->result.cells;
    for (size_t i = 0; i < world->driver_count; i++) {
        const tl_driver *driver = &world->drivers[i];
        uses[cell_of(world, driver)].workload +=
            share_or_zero(driver->sheet.record.on_duty_hours, world->ledger.totals.hours) *
            tl_duty_calendar_stretch(driver->rules);
    }
    for (size_t i = 0; i < tl_cell_count(world->plan); i++) {
        const cell_samples *cell = &run->cells[i];
        double mean = share_or_zero(cell->under_way, run->samples);
        uses[i].workload /= fmax(0.1, 1 - share_or_zero(cell->seats_away, cell->seats));
        if (tl_fleet_terms(world->scenario, i / world->plan->network->pool_count)->driverless.is_on)
            uses[i].workload = mean; /* Nobody is on duty. */
        uses[i].under_way = mean;
        uses[i].under_way_spread =
            sqrt(fmax(0, share_or_zero(cell->under_way_squared, run->samples) - mean * mean));
        uses[i].queue = share_or_zero(uses[i].queue, run->samples);
    }
}

/* A pilot's freight differs by chance from the expected, and so do the costs that grow with it. */
static double cost_per_week(const tl_scenario *scenario, const tl_totals *totals)
{
    const tl_freight *freight = &scenario->demand.freight;
    double weeks = totals->hours / TL_HOURS_PER_WEEK, expected = 0;
    for (size_t i = 0; i < freight->lane_count; i++)
        expected += weeks * freight->lanes[i].loads_per_week * freight->lanes[i].distance;
    double hauled = totals->delivered_direct_distance + totals->rejected_distance;
    double owning = totals->tractors * weeks * scenario->costs.tractor_per_week;
    double fixed = fmin(owning, totals->tractor_cost) + totals->relay_cost + totals->turnover_cost;
    bool all_hauled = is_steady(scenario) && totals->loads_declined == 0 && hauled > 0.8 * expected;
    double scale = all_hauled && hauled > 0 ? expected / hauled : 1;
    return share_or_zero(fixed + scale * (totals->total_cost - fixed), weeks);
}

/* Stricter than the test of analysis/backlog.c, so that a fleet that passes here raises no warning
 * there. Even a fleet at exactly full load drifts by about the root of the number of loads. */
static bool backlog_grows(const tl_totals *totals)
{
    double gain = totals->backlog_growth_per_week * totals->hours / TL_HOURS_PER_WEEK / 2;
    double backlog = share_or_zero(totals->waiting_load_hours, totals->hours);
    return gain > 3 && gain > 0.1 * backlog && gain > 0.75 * sqrt(totals->loads_offered);
}

/* Zero for a difference that chance does not explain. */
static double luck_of(const tl_scenario *scenario, const tl_totals *totals)
{
    double expected = scenario->demand.freight.loads_per_week * totals->hours / TL_HOURS_PER_WEEK;
    double extra = totals->loads_offered - expected;
    return is_steady(scenario) && fabs(extra) < 3.5 * sqrt(expected) ? extra / expected : 0;
}

static void measure(const tl_world *world, const tl_outcome *outcome, pilot_run *run)
{
    const tl_totals *totals = &world->ledger.totals;
    tl_pilot_result *result = &run->result;
    double legs = 0;
    for (size_t i = 0; i < world->pools.count; i++)
        legs += world->pools.items[i]->legs_offered;
    result->fell_behind = backlog_grows(totals);
    result->chances[TL_MISS_LATE] = totals->deliveries;
    result->chances[TL_MISS_HOME] = totals->home_times;
    result->chances[TL_MISS_WAIT] = legs;
    result->misses[TL_MISS_LATE] =
        share_or_zero(totals->deliveries - totals->on_time_deliveries, totals->deliveries);
    result->misses[TL_MISS_HOME] = share_or_zero(totals->missed_home_times, totals->home_times);
    result->misses[TL_MISS_WAIT] = share_or_zero(totals->waiting_load_hours, legs);
    result->misses[TL_MISS_LEFT] = totals->loads_unhauled;

    const tl_metric *net = tl_metric_find("net_cost_per_load");
    double per_load = net ? outcome->metrics[tl_metric_index(net)]
                          : share_or_zero(totals->total_cost, totals->loads_paid_for);
    result->late_scatter = late_scatter(world->scenario, &run->weeks);
    result->luck = luck_of(world->scenario, totals);
    result->cost_per_week = cost_per_week(world->scenario, totals);
    result->empty_ratio = share_or_zero(totals->empty_distance, totals->loaded_distance);
    /* A service decides how many loads its freight makes. */
    bool by_load = isnan(world->scenario->demand.section_span_hours) && isfinite(per_load);
    result->cost = by_load ? per_load : result->cost_per_week;
    measure_cells(world, run);
}

static void perform(const tl_plan *plan, size_t number, pilot_run *run)
{
    tl_seed seed = {0, FIRST_REPLICATION + number};
    tl_world *world = tl_world_create(plan, seed, (tl_world_options){0}, &run->error);
    if (!world)
        return;
    tl_calendar_schedule(&world->calendar, SAMPLE_HOURS / 2, TL_PHASE_EXPIRE, on_sample, run);
    while (tl_world_advance(world))
        continue;
    bool gave_up = run->result.fell_behind;
    tl_outcome outcome;
    if (tl_world_finish(world, &outcome))
        measure(world, &outcome, run);
    tl_outcome_free(&outcome);
    tl_world_destroy(world);
    if (gave_up)
        tl_error_clear(&run->error);
}

void tl_add_pilot(const tl_pilot_result *run, double weight, size_t cell_count,
                  tl_pilot_result *mean)
{
    mean->fell_behind = mean->fell_behind || run->fell_behind;
    mean->empty_ratio += weight * run->empty_ratio;
    for (int miss = 0; miss < TL_MISS_COUNT; miss++) {
        mean->misses[miss] += weight * run->misses[miss];
        mean->chances[miss] += run->chances[miss];
    }
    mean->late_scatter += weight * run->late_scatter;
    mean->luck += weight * run->luck;
    mean->cost += weight * run->cost;
    mean->cost_per_week += weight * run->cost_per_week;
    mean->longest_queue = fmax(mean->longest_queue, run->longest_queue);
    for (size_t i = 0; i < cell_count; i++) {
        mean->cells[i].workload += weight * run->cells[i].workload;
        mean->cells[i].under_way += weight * run->cells[i].under_way;
        mean->cells[i].under_way_spread += weight * run->cells[i].under_way_spread;
        mean->cells[i].queue += weight * run->cells[i].queue;
    }
}

bool tl_pilots_run(const tl_pilots *pilots, const tl_roster *roster, size_t first, size_t count,
                   tl_arena *arena, tl_pilot_result *result)
{
    size_t cell_count = tl_cell_count(&pilots->plan);
    pilot_run *runs = tl_arena_array(arena, pilot_run, count);
    *result = (tl_pilot_result){.cells = tl_arena_array(arena, tl_cell_use, cell_count)};
    for (size_t r = 0; runs && r < count; r++)
        runs[r] = (pilot_run){pilots, .cells = tl_arena_array(arena, cell_samples, cell_count),
                              .result.cells = tl_arena_array(arena, tl_cell_use, cell_count)};
    if (!runs || !result->cells || arena->error->status != TL_OK || !tl_may_go_on(arena->error))
        return false;
    if (count == 1)
        runs->error.host = arena->error->host; /* It serves one thread at a time. */
    tl_plan plan = pilots->plan;
    plan.roster = *roster;
#pragma omp parallel for schedule(dynamic) num_threads(pilots->threads) if (count > 1)
    for (size_t r = 0; r < count; r++)
        perform(&plan, first + r, &runs[r]);
    for (size_t r = 0; r < count; r++) {
        if (!tl_error_pass_on(&runs[r].error, arena->error))
            return false;
        tl_add_pilot(&runs[r].result, 1 / (double)count, cell_count, result);
    }
    return true;
}
