#include "models/planning/sizing/goals.h"

#include "models/dispatch/policies.h"

/* Misses come in clumps, so their count varies about so many times as much as a Poisson count. */
static const double clumping[TL_MISS_COUNT] = {[TL_MISS_LATE] = 10, [TL_MISS_HOME] = 2};

/* A spell of late loads outlasts a week, so runs differ by so much more than their weeks suggest.
 */
#define WEEKS_A_SPELL 2
/* A fleet that fails worse is late all the time, and tells nothing of one near the goal. */
#define NEAR_GOAL 4
/* Spells are long if so few would use up all the late loads that the goal allows. */
#define FEW_SPELLS 20
/* Of the room in the goal, this is then kept as a margin. */
#define LONG_SPELLS_MARGIN 0.55

/* Of a goal that is out of reach, so much more is given up for a cheaper fleet. */
#define NEAR_ENOUGH 0.1
#define OTHER_MARGIN 0.1
/* Near its goal a fleet misses about so many percent more for each percent of extra freight. */
#define MISSES_PER_VOLUME 14

bool tl_has_service_goals(const tl_scenario *scenario)
{
    return !isnan(scenario->fleet.service.on_time_share) ||
           !isnan(scenario->fleet.service.missed_home_share);
}

/* The loads that sections make have their own. */
static bool has_due_times(const tl_scenario *scenario)
{
    const tl_freight *freight = &scenario->demand.freight;
    for (size_t i = 0; i < freight->log_count; i++)
        if (isfinite(freight->log[i].due) || isfinite(freight->log[i].delivery_appointment))
            return true;
    return isfinite(scenario->demand.delivery_window_hours) ||
           scenario->demand.appointments.delivery_share > 0 ||
           !isnan(scenario->demand.section_span_hours);
}

static double chance_error(tl_miss miss, double level, const tl_pilot_result *result)
{
    if (clumping[miss] == 0)
        return OTHER_MARGIN * level;
    return sqrt(clumping[miss] * level * fmax(0, 1 - level) / fmax(1, result->chances[miss]));
}

tl_goals tl_goals_of(const tl_scenario *scenario, const tl_pilot_result *ample)
{
    const tl_fleet_section *fleet = &scenario->fleet;
    bool by_due_times = !isnan(fleet->service.on_time_share) && has_due_times(scenario);
    tl_goals goals = {.allowed = {INFINITY, fmin(fleet->service.missed_home_share, INFINITY),
                                  INFINITY, 2 * ample->misses[TL_MISS_LEFT] + 2}};
    /* A policy may keep loads waiting by choice, which no driver mends. */
    if (by_due_times)
        goals.allowed[TL_MISS_LATE] = 1 - fleet->service.on_time_share;
    else
        goals.allowed[TL_MISS_WAIT] = fleet->target_wait_hours + ample->misses[TL_MISS_WAIT];
    for (tl_miss miss = 0; miss < TL_MISS_COUNT; miss++) {
        double allowed = goals.allowed[miss], least = goals.least[miss] = ample->misses[miss];
        if (isinf(allowed))
            goals.aim[miss] = INFINITY;
        else if (least <= allowed)
            goals.aim[miss] =
                allowed - fmin(chance_error(miss, allowed, ample), (allowed - least) / 2);
        else
            goals.aim[miss] = least + fmax(NEAR_ENOUGH * least, chance_error(miss, least, ample));
    }
    /* Only idle drivers bring a policy that ignores home dates nearer to them. The further the goal
     * is out of reach, the fewer of those are worth having. */
    double gap = goals.least[TL_MISS_HOME] - goals.allowed[TL_MISS_HOME];
    if (gap > 0)
        goals.aim[TL_MISS_HOME] =
            fmax(goals.aim[TL_MISS_HOME], goals.least[TL_MISS_HOME] + 2 * gap);
    return goals;
}

void tl_note_spells(tl_goals *goals, const tl_pilot_result *result)
{
    if (result->fell_behind ||
        result->misses[TL_MISS_LATE] > NEAR_GOAL * goals->allowed[TL_MISS_LATE])
        return;
    goals->late_scatter += result->late_scatter * result->chances[TL_MISS_LATE];
    goals->late_loads += result->misses[TL_MISS_LATE] * result->chances[TL_MISS_LATE];
}

bool tl_has_long_spells(const tl_goals *goals, double loads)
{
    double allowed = goals->allowed[TL_MISS_LATE];
    return goals->late_loads > 0 && goals->least[TL_MISS_LATE] < allowed &&
           FEW_SPELLS * WEEKS_A_SPELL * goals->late_scatter / goals->late_loads > allowed * loads;
}

void tl_allow_for_long_spells(tl_goals *goals)
{
    double allowed = goals->allowed[TL_MISS_LATE], room = allowed - goals->least[TL_MISS_LATE];
    goals->aim[TL_MISS_LATE] = fmin(goals->aim[TL_MISS_LATE], allowed - LONG_SPELLS_MARGIN * room);
}

bool tl_is_in_reach(const tl_goals *goals)
{
    for (tl_miss miss = 0; miss < TL_MISS_COUNT; miss++)
        if (goals->least[miss] > goals->allowed[miss])
            return false;
    return true;
}

bool tl_is_nearer(const tl_goals *goals, const tl_pilot_result *larger)
{
    for (tl_miss miss = 0; miss < TL_MISS_COUNT; miss++) {
        double gap = goals->least[miss] - goals->allowed[miss];
        if (gap > 0 && larger->misses[miss] < goals->least[miss] - gap / 4)
            return true;
    }
    return false;
}

void tl_discount_luck(const tl_goals *goals, tl_pilot_result *result)
{
    double factor = exp(fmin(fmax(-MISSES_PER_VOLUME * result->luck, -0.5), 0.5));
    static const tl_miss of_loads[] = {TL_MISS_LATE, TL_MISS_WAIT};
    for (size_t i = 0; i < TL_COUNT(of_loads); i++) {
        double *miss = &result->misses[of_loads[i]], least = goals->least[of_loads[i]];
        if (*miss > least)
            *miss = least + factor * (*miss - least);
    }
}

double tl_strain(const tl_goals *goals, const tl_pilot_result *result, double share_of_room)
{
    double worst = result->fell_behind ? INFINITY : 0;
    for (tl_miss miss = 0; miss < TL_MISS_COUNT; miss++) {
        double least = goals->least[miss];
        double aim = least + share_of_room * (goals->aim[miss] - least);
        if (result->misses[miss] > 0)
            worst = fmax(worst, aim > 0 ? result->misses[miss] / aim : INFINITY);
    }
    return worst;
}

static bool keeps_margin(const tl_goals *goals, const tl_pilot_result *result, double share)
{
    for (tl_miss miss = 0; miss < TL_MISS_COUNT; miss++) {
        double allowed = goals->allowed[miss];
        if (isfinite(allowed) && goals->least[miss] <= allowed &&
            result->misses[miss] > allowed - share * (allowed - goals->aim[miss]))
            return false;
    }
    return !result->fell_behind;
}

bool tl_is_confirmed(const tl_goals *goals, const tl_pilot_result *result)
{
    return keeps_margin(goals, result, 0.75);
}

bool tl_is_allowed(const tl_goals *goals, const tl_pilot_result *result)
{
    return keeps_margin(goals, result, 0);
}

static const char *other_remedy(const tl_goals *goals, const tl_plan *plan)
{
    if (goals->is_lost_to_market)
        return ", or lower market.max_delay: it is in reach without the market";
    return plan->policy == &tl_policy_planner ? "" : ", or try the policy `planner`";
}

const char *tl_shortfall(const tl_goals *goals, const tl_plan *plan, size_t most_drivers,
                         const tl_pilot_result *chosen, tl_arena *arena)
{
    const char *late = "", *home = "";
    if (goals->least[TL_MISS_LATE] > goals->allowed[TL_MISS_LATE])
        late = tl_arena_printf(
            arena, " on_time_share reached %.1f%%, against a goal of %g%%; this fleet has %.1f%%.",
            100 * (1 - goals->least[TL_MISS_LATE]),
            100 * plan->scenario->fleet.service.on_time_share,
            100 * (1 - chosen->misses[TL_MISS_LATE]));
    if (goals->least[TL_MISS_HOME] > goals->allowed[TL_MISS_HOME])
        home = tl_arena_printf(arena,
                               " missed_home_share came down to %.1f%%, against a goal of %g%%; "
                               "this fleet has %.1f%%.",
                               100 * goals->least[TL_MISS_HOME], 100 * goals->allowed[TL_MISS_HOME],
                               100 * chosen->misses[TL_MISS_HOME]);
    if (!late || !home || (!*late && !*home))
        return NULL;
    return tl_arena_printf(arena,
                           "No fleet meets fleet.service under `%s`. In pilot runs with up to %zu "
                           "drivers,%s%s Ease the goal%s.",
                           plan->policy->name, most_drivers, late, home, other_remedy(goals, plan));
}
