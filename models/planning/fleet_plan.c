#include "models/planning/fleet_plan.h"

#include "models/fleet/network/fleet_shares.h"
#include "models/fleet/policy.h"
#include "models/planning/redesigns.h"
#include "models/planning/staffing.h"
#include "models/scenario/settings.h"
#include "sim/host.h"

/* A policy that learns does so with about the fleet that the search will find. */
#define USUAL_SLACK 0.6

/* What pilot runs have found for one network of one case. */
typedef struct tl_sized_network {
    const tl_scenario *scenario;
    const tl_network *network;
    const size_t *needed; /* the answer of tl_size_pools, if that was asked */
    const tl_sizing *sizing;
    struct tl_sized_network *earlier;
} sized_network;

void tl_tell_step(const tl_planner *planner, const char *step, const tl_scenario *scenario)
{
    if (planner->shows_progress)
        tl_tell_progress(planner->arena->error,
                         tl_arena_printf(planner->arena, "%s %s", step, scenario->case_name), 0, 0);
}

static bool is_under_any(const char *path, const char *const *paths)
{
    while (*paths && !tl_path_is_under(path, *paths))
        paths++;
    return *paths != NULL;
}

bool tl_run_alike(const tl_scenario *a, const tl_scenario *b, const char *const *paths)
{
    static const char *const reported[] = {"costs.co2_kg_per_distance", "history", NULL};
    for (size_t k = 0, keys = tl_key_count(); k < keys; k++) {
        const tl_node *first = a->settings->by_key[k].value, *second = b->settings->by_key[k].value;
        const char *path = first != second ? tl_key_at(k)->path : NULL;
        if (path && !is_under_any(path, reported) && !is_under_any(path, paths) &&
            !tl_node_equal(first, second))
            return false;
    }
    return true;
}

/* For networks of the same lanes. */
static bool are_same(const tl_network *a, const tl_network *b, size_t lane_count)
{
    if (a->link_count != b->link_count || a->relay_count != b->relay_count ||
        a->rent_per_week != b->rent_per_week ||
        a->first_leg[lane_count] != b->first_leg[lane_count])
        return false;
    for (size_t leg = 0; leg < a->first_leg[lane_count]; leg++) {
        const tl_network_link *one = a->legs[leg], *other = b->legs[leg];
        if (one->kind != other->kind || one->from != other->from || one->to != other->to ||
            one->distance_per_week != other->distance_per_week)
            return false;
    }
    return true;
}

/* A hybrid tries the networks of the pure cases, whose fleets are then found only once. A service
 * may plan its freight on any key, so a case with such freight shares nothing. */
static void recall(sized_network *now)
{
    static const char *const siting[] = {"network.mode", "network.candidates", "network.relays",
                                         NULL};
    static const char *const relays[] = {"network", "costs.relay_per_week", NULL};
    static const char *const mode[] = {"network.mode", NULL};
    const tl_scenario *scenario = now->scenario;
    for (const sized_network *then = now->earlier; then; then = then->earlier) {
        /* A bid's trial adds lanes, and changes no key. */
        if (!isnan(then->scenario->demand.section_span_hours) ||
            then->scenario->demand.freight.lane_count != scenario->demand.freight.lane_count)
            continue;
        if (then->needed && then->network == now->network &&
            tl_scenarios_agree_in(then->scenario, scenario, TL_SHAPES_SIZING))
            now->needed = then->needed;
        bool lists_slots = then->scenario->network.sites.values[TL_SITE_SLOTS] ||
                           scenario->network.sites.values[TL_SITE_SLOTS];
        bool is_direct = now->network->relay_count == 0 &&
                         isinf(scenario->network.design.every_hours) &&
                         isinf(then->scenario->network.design.every_hours);
        if (!tl_run_alike(then->scenario, scenario,
                          is_direct     ? relays
                          : lists_slots ? mode
                                        : siting) ||
            !are_same(then->network, now->network, scenario->demand.freight.lane_count))
            continue;
        now->needed = then->needed ? then->needed : now->needed;
        now->sizing = then->sizing ? then->sizing : now->sizing;
    }
}

static bool search(const tl_planner *planner, const tl_plan *plan, tl_fleet_size given,
                   sized_network *sized)
{
    tl_sizing *sizing = tl_arena_array(planner->arena, tl_sizing, 1);
    tl_sizing_options options = {planner->threads, .shows_progress = planner->shows_progress};
    if (sizing && tl_search_fleet(plan, given, options, planner->arena, sizing))
        sized->sizing = sizing;
    return sized->sizing != NULL;
}

static bool prepare(const tl_planner *planner, tl_plan *plan, tl_fleet_size size)
{
    tl_arena *arena = planner->arena;
    tl_fleet_size first;
    if (plan->policy->prepare)
        tl_tell_step(planner, "Preparing the policy of", plan->scenario);
    return tl_guess_fleet(plan, size, USUAL_SLACK, arena, &first) &&
           tl_roster_of(plan, first, arena, &plan->roster) && tl_plan_redesigns(plan, arena) &&
           (plan->knowledge || !plan->policy->prepare ||
            plan->policy->prepare(plan, planner->threads, arena));
}

bool tl_plan_fleet(tl_planner *planner, tl_plan *plan, const tl_fleet_size *known, tl_sizing *tried)
{
    tl_arena *arena = planner->arena;
    sized_network *sized = tl_arena_array(arena, sized_network, 1);
    if (!sized)
        return false;
    *sized = (sized_network){plan->scenario, plan->network, .earlier = planner->sized};
    recall(sized);
    tl_fleet_size size;
    tl_tell_step(planner, "Staffing", plan->scenario);
    if (!tl_staff_network(plan, known, &sized->needed, arena, &size) ||
        !prepare(planner, plan, size))
        return false;
    planner->sized = sized;
    if (known) {
        size = *known;
    } else if (tried || tl_is_to_be_found(plan, size.drivers) ||
               tl_is_to_be_found(plan, size.tractors)) {
        if (!sized->sizing && !search(planner, plan, size, sized))
            return false;
        size = sized->sizing->size;
        plan->shortfall = sized->sizing->shortfall;
        plan->dear_goal = sized->sizing->dear_goal;
        if (tried)
            *tried = *sized->sizing;
    }
    return tl_roster_of(plan, size, arena, &plan->roster) &&
           tl_check_coverage(plan->scenario, plan->network, &plan->roster, arena->error);
}
