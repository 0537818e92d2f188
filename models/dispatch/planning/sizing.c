#include "models/dispatch/planning/sizing.h"

#include "models/dispatch/policies.h"
#include "models/fleet/workload.h"

#define PILOT_LOADS 50000
#define PILOT_MIN_WEEKS 10
/* Idle drivers take months to collect where freight ends, and only then is a direct fleet tested.
 */
#define DIRECT_PILOT_MIN_WEEKS 26
#define PILOT_MAX_WEEKS 200
#define MAX_ROUNDS 60

/* Replications are numbered from 1, so this one is nobody's. */
static const tl_seed pilot_seed = {.seed = 0, .replication = 0};

const char *const tl_sizing_keys[] = {
    "geography",
    "demand",
    "network",
    "fleet.target_wait",
    "fleet.homes",
    "fleet.hours_of_service",
    "fleet.duty_cycle",
    "fleet.restart",
    "fleet.sleeper_split",
    "fleet.short_haul",
    "fleet.team_share",
    "fleet.when_idle",
    "fleet.home_time",
    "fleet.breakdowns",
    "fleet.maintenance",
    "dispatch.horizon",
    "turnover.annual_rate",
    "turnover.shape",
    "turnover.time_to_hire",
    NULL,
};

/* Lanes that start or end during the run are held as they are at time zero. */
static bool hold_lanes_steady(tl_freight *freight, tl_arena *arena)
{
    bool any_change = false;
    for (size_t i = 0; i < freight->lane_count; i++)
        any_change = any_change || freight->lanes[i].starts > 0 || isfinite(freight->lanes[i].ends);
    if (!any_change)
        return true;
    tl_lane *lanes = tl_arena_copy(arena, freight->lanes, freight->lane_count * sizeof *lanes);
    for (size_t i = 0; lanes && i < freight->lane_count; i++) {
        lanes[i].starts = 0;
        lanes[i].ends = lanes[i].forecast_loads_per_week > 0 ? INFINITY : 0;
    }
    freight->lanes = lanes;
    freight->span_hours = INFINITY;
    return lanes != NULL;
}

/* Nothing is rejected in a pilot, or a small fleet would seem to keep up; and nobody's quitting
 * depends on the effects, so that a what-if about them keeps its fleet. */
static bool plan_pilot(tl_scenario *pilot, tl_plan *plan, tl_arena *arena)
{
    tl_freight *freight = &pilot->demand.freight;
    if (!hold_lanes_steady(freight, arena) || !tl_read_timetable(pilot, arena, &plan->timetable))
        return false;
    double least_weeks = plan->network->pool_count == 1 ? DIRECT_PILOT_MIN_WEEKS : PILOT_MIN_WEEKS;
    if (tl_scenario_given(pilot, "demand.profile.season"))
        least_weeks = 52;
    double hours = TL_HOURS_PER_WEEK *
                   fmin(fmax(PILOT_LOADS / freight->loads_per_week, least_weeks), PILOT_MAX_WEEKS);
    pilot->demand.max_wait_hours = INFINITY;
    pilot->dispatch.decline_unprofitable = false;
    pilot->turnover.effect_scale = 0;
    pilot->run.warmup_hours = 0;
    pilot->run.length_hours = freight->log || freight->span_hours < hours ? INFINITY : hours;
    plan->scenario = pilot;
    return true;
}

static bool run_pilot(tl_plan *plan, const size_t *drivers, tl_outcome *outcome, tl_error *error)
{
    tl_arena scratch = {.error = error};
    bool done =
        tl_roster_build(plan->scenario, plan->network, drivers, 0, &scratch, &plan->roster) &&
        tl_replicate(plan, pilot_seed, false, outcome, error);
    tl_arena_free(&scratch);
    return done;
}

/* Steps start small, so as not to overshoot, and lengthen for a pool that is far off. Returns the
 * drivers added. */
static size_t reinforce(const tl_scenario *pilot, const tl_network *network,
                        const tl_pool_record *pools, int round, size_t *drivers)
{
    size_t added = 0;
    for (size_t pool = 0; pool < network->pool_count; pool++) {
        double excess = pools[pool].queue_hours / pilot->fleet.target_wait_hours;
        if (!(excess > 1))
            continue;
        double step = excess > 10 ? 0.04 + 0.005 * round : 0.02 + 0.002 * round;
        size_t more = (size_t)ceil(step * (double)drivers[pool]);
        drivers[pool] += more;
        added += more;
    }
    return added;
}

static size_t total_of(const size_t *drivers, size_t count)
{
    size_t total = 0;
    for (size_t pool = 0; pool < count; pool++)
        total += drivers[pool];
    return total;
}

/* An over-the-road fleet that falls behind may never catch up (see nearest.c), and a study meets
 * worse weeks than the pilot did. With this reserve, years of national freight showed no such
 * collapse in fleets of 60 to 1,900. */
static void add_reserve(const tl_network *network, size_t *drivers)
{
    for (size_t pool = 0; pool < network->pool_count; pool++) {
        double size = (double)drivers[pool];
        if (network->pools[pool].home == TL_NO_PLACE)
            drivers[pool] += (size_t)(sqrt(size) - 1 + 0.1 * size);
    }
}

const size_t *tl_size_pools(const tl_scenario *scenario, const tl_network *network, tl_arena *arena)
{
    size_t count = network->pool_count;
    double *workloads = tl_arena_array(arena, double, count);
    size_t *drivers = tl_arena_array(arena, size_t, count);
    if (!workloads || !drivers)
        return NULL;
    tl_pool_workloads(scenario, network, workloads);
    /* Loads that stop soon never make a full week's work, so their pools start small. */
    const tl_freight *freight = &scenario->demand.freight;
    double share = freight->log ? 1 : fmin(1, freight->span_hours / TL_HOURS_PER_WEEK);
    for (size_t pool = 0; pool < count; pool++)
        drivers[pool] = 1 + (size_t)fmin(share * workloads[pool], TL_MAX_DRIVERS);

    tl_scenario pilot = *scenario;
    tl_plan plan = {.network = network, .policy = &tl_policy_nearest};
    if (!plan_pilot(&pilot, &plan, arena))
        return NULL;
    size_t added = 1;
    for (int round = 0; round < MAX_ROUNDS && added > 0; round++) {
        if (total_of(drivers, count) > TL_MAX_DRIVERS) {
            tl_reject(arena->error, tl_scenario_where(scenario, "fleet.drivers"),
                      "this freight needs over %d drivers, which is the limit. Scale it down with "
                      "demand.total_loads_per_week.",
                      TL_MAX_DRIVERS);
            return NULL;
        }
        tl_outcome outcome = {0};
        bool done = run_pilot(&plan, drivers, &outcome, arena->error);
        added = done ? reinforce(&pilot, network, outcome.pools, round, drivers) : 0;
        tl_outcome_free(&outcome);
        if (!done)
            return NULL;
    }
    add_reserve(network, drivers);
    return drivers;
}
