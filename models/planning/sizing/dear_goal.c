#include "models/planning/sizing/dear_goal.h"

#include <math.h>

/* A fleet is near a goal if it misses up to twice as much, but within these bounds on the gap. */
#define LEAST_GAP 0.01
#define MOST_GAP 0.05

#define FAR_LARGER 1.2
#define FAR_DEARER 1.04

static bool is_near(const tl_goals *goals, const tl_pilot_result *result)
{
    tl_goals eased = *goals;
    static const tl_miss shares[] = {TL_MISS_LATE, TL_MISS_HOME};
    for (size_t i = 0; i < TL_COUNT(shares); i++) {
        tl_miss miss = shares[i];
        double goal = fmax(goals->allowed[miss], goals->least[miss]);
        eased.aim[miss] = fmax(goals->aim[miss], goal + fmin(fmax(goal, LEAST_GAP), MOST_GAP));
    }
    return tl_strain(&eased, result, 1) <= 1;
}

static bool is_far_cheaper(const tl_past_trial *trial, const tl_past_trial *chosen)
{
    return trial->result.cost > 0 && chosen->result.cost >= FAR_DEARER * trial->result.cost &&
           ((double)chosen->drivers >= FAR_LARGER * (double)trial->drivers ||
            (double)chosen->tractors >= FAR_LARGER * (double)trial->tractors);
}

/* Of those that are near the goals and far cheaper, the one that gives up least. */
static const tl_past_trial *next_best(const tl_fleet_search *s, const tl_past_trial *chosen)
{
    const tl_past_trial *best = NULL;
    for (const tl_past_trial *trial = s->past; trial; trial = trial->earlier)
        if (is_near(&s->goals, &trial->result) && is_far_cheaper(trial, chosen) &&
            (!best || trial->result.cost > best->result.cost))
            best = trial;
    return best;
}

static const char *describe(const tl_goals *goals, const tl_past_trial *trial, tl_arena *arena)
{
    const double *misses = trial->result.misses;
    bool by_loads = isfinite(goals->allowed[TL_MISS_LATE]);
    bool by_homes =
        isfinite(goals->allowed[TL_MISS_HOME]) && trial->result.chances[TL_MISS_HOME] > 0;
    const char *late =
        tl_arena_printf(arena, "on_time_share %.1f%%", 100 * (1 - misses[TL_MISS_LATE]));
    const char *home =
        tl_arena_printf(arena, "missed_home_share %.1f%%", 100 * misses[TL_MISS_HOME]);
    return late && home ? tl_arena_printf(arena, "%s%s%s", by_loads ? late : "",
                                          by_loads && by_homes ? " and " : "", by_homes ? home : "")
                        : NULL;
}

const char *tl_dear_goal(const tl_fleet_search *s, const tl_past_trial *chosen, tl_arena *arena)
{
    const tl_past_trial *near = next_best(s, chosen);
    if (!near)
        return NULL;
    const char *service = describe(&s->goals, near, arena);
    if (!service || !*service)
        return NULL;
    return tl_arena_printf(arena,
                           "The last points of fleet.service are dear: they take %zu drivers and "
                           "%zu tractors. In pilot runs, %zu drivers and %zu tractors had %s, and "
                           "cost %.0f%% less. Try a goal that is slightly easier.",
                           chosen->drivers, chosen->tractors, near->drivers, near->tractors,
                           service, 100 * (1 - near->result.cost / chosen->result.cost));
}
