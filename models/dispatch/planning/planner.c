#include "models/dispatch/planning/planner.h"

#include "models/dispatch/planning/design.h"
#include "models/dispatch/planning/sizing.h"
#include "models/dispatch/planning/staffing.h"
#include "models/dispatch/policies.h"

static const char *const design_keys[] = {"geography", "demand",   "network",
                                          "costs",     "turnover", NULL};

static bool plan_case(tl_plan *plans, const size_t **needed, size_t index, tl_arena *arena)
{
    tl_plan *plan = &plans[index];
    const tl_scenario *scenario = plan->scenario;
    for (size_t earlier = 0; earlier < index && !needed[index]; earlier++) {
        if (!tl_scenarios_agree(plans[earlier].scenario, scenario, design_keys))
            continue;
        plan->network = plans[earlier].network;
        if (tl_scenarios_agree(plans[earlier].scenario, scenario, tl_sizing_keys))
            needed[index] = needed[earlier];
    }
    if (!plan->network)
        plan->network = tl_design_network(scenario, arena);
    return plan->network &&
           tl_staff_network(scenario, plan->network, &needed[index], arena, &plan->roster);
}

const tl_plan *tl_plan_study(const tl_study *study, tl_arena *arena)
{
    tl_plan *plans = tl_arena_array(arena, tl_plan, study->case_count);
    const size_t **needed = tl_arena_array(arena, const size_t *, study->case_count);
    if (!plans || !needed)
        return NULL;
    /* A misspelt policy is reported before the first design takes its time. */
    for (size_t c = 0; c < study->case_count; c++) {
        plans[c].scenario = &study->cases[c];
        plans[c].policy = tl_policy_of(&study->cases[c], arena->error);
        if (!plans[c].policy)
            return NULL;
    }
    for (size_t c = 0; c < study->case_count; c++)
        if (!plan_case(plans, needed, c, arena)) {
            tl_blame_case(study, &study->cases[c], arena->error);
            return NULL;
        }
    return plans;
}
