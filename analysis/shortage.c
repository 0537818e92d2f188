#include "analysis/shortage.h"

#include <math.h>

#include "analysis/backlog.h"
#include "models/fleet/trailers/trailers.h"
#include "models/planning/sizing/goals.h"
#include "models/planning/sizing/search.h"
#include "models/planning/trailers.h"
#include "sim/ranking.h"

#define LANES_NAMED 3

bool tl_leaves_freight_waiting(const tl_case_results *results)
{
    return tl_backlog_grows(results) || tl_estimate_of(results, "loads_unhauled").mean > 0;
}

/* So many, if each went on hauling as much as now. Always more. */
static size_t for_shortfall(size_t present, const tl_case_results *results)
{
    double shortfall = tl_estimate_of(results, "loads_offered").mean /
                       fmax(1, tl_estimate_of(results, "deliveries").mean);
    return (size_t)((double)present * fmax(1, shortfall)) + 1;
}

/* Those of fleets without work count among the case's drivers, but are on no roster. */
static size_t idle_drivers(const tl_plan *plan, const tl_case_results *results)
{
    return (size_t)fmax(0, tl_estimate_of(results, "drivers").mean - (double)plan->roster.drivers);
}

void tl_guess_shortage(const tl_plan *plan, tl_case_results *results)
{
    if (tl_backlog_grows(results))
        results->drivers_needed =
            for_shortfall(plan->roster.drivers, results) + idle_drivers(plan, results);
}

typedef enum {
    FIND_NOTHING,
    FIND_TRACTORS,
    FIND_DRIVERS
} to_find;

/* The fleet that meets the case's service level; without one, the least that keeps up. It has all
 * the trailers that it can use. */
static bool search(const tl_plan *plan, to_find wanted, tl_arena *scratch, tl_roster *roster)
{
    tl_scenario scenario = *plan->scenario;
    scenario.fleet.target_wait_hours = INFINITY;
    tl_plan unlimited = *plan;
    unlimited.scenario = &scenario;
    unlimited.trailers = NULL;
    tl_fleet_size present;
    size_t *drivers = tl_arena_array(scratch, size_t, tl_cell_count(plan));
    size_t *tractors = tl_arena_array(scratch, size_t, tl_cell_count(plan));
    if (!drivers || !tractors || !tl_size_of_roster(plan, scratch, &present))
        return false;
    for (size_t cell = 0; cell < tl_cell_count(plan); cell++)
        if (present.drivers[cell] > 0) {
            drivers[cell] = wanted == FIND_DRIVERS ? TL_TO_BE_FOUND : present.drivers[cell];
            tractors[cell] = wanted == FIND_DRIVERS    ? TL_ONE_EACH
                             : wanted == FIND_TRACTORS ? TL_TO_BE_FOUND
                                                       : present.tractors[cell];
        }
    tl_fleet_size given = {drivers, tractors};
    tl_sizing_options options = {.threads = 1, .fewest = !tl_has_service_goals(&scenario)};
    tl_sizing sizing;
    return tl_search_fleet(&unlimited, given, options, scratch, &sizing) && sizing.keeps_up &&
           tl_roster_of(&unlimited, sizing.size, scratch, roster);
}

/* 0 unless the fleet would keep up with more of them. */
static size_t trailers_needed(const tl_plan *plan, tl_arena *scratch)
{
    tl_roster same;
    if (!plan->trailers || !search(plan, FIND_NOTHING, scratch, &same))
        return 0;
    size_t needed = tl_trailers_needed(plan, scratch);
    return needed > plan->trailers->count ? needed : 0;
}

static void size_fleet(const tl_plan *plan, tl_case_results *results, tl_error *error)
{
    tl_arena scratch = {.error = error};
    const tl_roster *present = &plan->roster;
    tl_roster needed;
    results->trailers_needed = trailers_needed(plan, &scratch);
    if (results->trailers_needed > 0) {
        results->drivers_needed = present->drivers;
    } else if (present->tractors < present->members &&
               search(plan, FIND_TRACTORS, &scratch, &needed) &&
               needed.tractors > present->tractors) {
        results->tractors_needed = needed.tractors;
        results->drivers_needed = present->drivers;
    } else if (search(plan, FIND_DRIVERS, &scratch, &needed) && needed.drivers > present->drivers) {
        results->drivers_needed = needed.drivers;
    } else {
        results->drivers_needed = for_shortfall(present->drivers, results);
    }
    results->drivers_needed += idle_drivers(plan, results);
    tl_arena_free(&scratch);
}

static uint64_t worst_replication(const tl_case_results *results)
{
    const double *unhauled = tl_case_metric(results, "loads_unhauled")->values;
    uint64_t worst = 0;
    for (uint64_t r = 1; r < results->replications; r++)
        worst = unhauled[r] > unhauled[worst] ? r : worst;
    return tl_replication_number(results, worst);
}

static const char *list_lanes(const tl_plan *plan, const uint32_t *unhauled, tl_arena *arena)
{
    const tl_freight *freight = &plan->scenario->demand.freight;
    const tl_place_info *places = plan->network->map->places;
    tl_ranked *lanes = tl_arena_array(arena, tl_ranked, freight->lane_count);
    size_t count = 0;
    for (size_t i = 0; lanes && i < freight->lane_count; i++)
        if (unhauled[i] > 0)
            lanes[count++] = (tl_ranked){unhauled[i], i};
    tl_rank(lanes, count);
    const char *list = NULL;
    for (size_t i = 0; i < count && i < LANES_NAMED; i++) {
        const tl_lane *lane = &freight->lanes[lanes[i].index];
        list =
            tl_arena_printf(arena, "%s%s%s to %s (%.0f)", list ? list : "", list ? "; " : "",
                            places[lane->origin].id, places[lane->destination].id, lanes[i].weight);
    }
    size_t more = count - LANES_NAMED;
    return list && count > LANES_NAMED
               ? tl_arena_printf(arena, "%s; and %zu more lane%s", list, more, more > 1 ? "s" : "")
               : list;
}

static void name_lanes(const tl_plan *plan, tl_case_results *results, tl_arena *arena)
{
    tl_seed seed = {plan->scenario->run.seed, worst_replication(results)};
    tl_outcome outcome;
    if (tl_replicate(plan, seed, false, &outcome, arena->error))
        results->unhauled_lanes = list_lanes(plan, outcome.unhauled, arena);
    tl_outcome_free(&outcome);
}

bool tl_find_shortage(const tl_plan *plan, tl_case_results *results, tl_arena *arena)
{
    if (tl_backlog_grows(results))
        size_fleet(plan, results, arena->error);
    if (tl_estimate_of(results, "loads_unhauled").mean > 0)
        name_lanes(plan, results, arena);
    return arena->error->status == TL_OK;
}
