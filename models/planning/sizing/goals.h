/* The goals of a fleet, as pilot runs are held to them.
 *
 * Every fleet must keep up with its freight. Beyond that it has the goals of fleet.service; and
 * where those say nothing of the loads, or no load has a due time, that of fleet.target_wait. */
#ifndef TL_SIZING_GOALS_H
#define TL_SIZING_GOALS_H

#include "models/planning/sizing/pilot.h"

/* By tl_miss. */
typedef struct {
    double allowed[TL_MISS_COUNT];   /* INFINITY without a goal */
    double least[TL_MISS_COUNT];     /* with drivers to spare */
    double aim[TL_MISS_COUNT];       /* inside what is allowed; or, out of reach, near the least */
    double late_scatter, late_loads; /* summed over the trials near the goal */
    bool is_lost_to_market;          /* some goal is in reach only without the market */
} tl_goals;

bool tl_has_service_goals(const tl_scenario *scenario);

/* Given the pilot of a fleet with drivers to spare. */
tl_goals tl_goals_of(const tl_scenario *scenario, const tl_pilot_result *ample);

/* Learns from a trial how many loads a spell of lateness takes. On a busy corridor of relays that
 * is hundreds, since each works near the limit of its drivers' hours and catches up slowly. */
void tl_note_spells(tl_goals *goals, const tl_pilot_result *result);

/* Whether so many loads hold too few spells to judge a fleet by; and the wider margin for that. */
bool tl_has_long_spells(const tl_goals *goals, double loads);
void tl_allow_for_long_spells(tl_goals *goals);

/* Whether the second, larger fleet came much nearer to a goal that the first one missed. */
bool tl_is_nearer(const tl_goals *goals, const tl_pilot_result *larger);
bool tl_is_in_reach(const tl_goals *goals);

/* Takes out of a pilot's lateness and waits what its luck in the number of loads put there. */
void tl_discount_luck(const tl_goals *goals, tl_pilot_result *result);

/* The worst of its misses over its aim, of whose room above the least it may use only a share. It
 * passes at 1 or less, and is INFINITY for a fleet that fell behind. */
double tl_strain(const tl_goals *goals, const tl_pilot_result *result, double share_of_room);

/* Whether pilots that did not choose the fleet bear it out, in the goals that are in reach. */
bool tl_is_confirmed(const tl_goals *goals, const tl_pilot_result *result);
bool tl_is_allowed(const tl_goals *goals, const tl_pilot_result *result); /* without a margin */

/* Which goals of fleet.service are out of reach, and how near they came; or NULL. */
const char *tl_shortfall(const tl_goals *goals, const tl_plan *plan, size_t most_drivers,
                         const tl_pilot_result *chosen, tl_arena *arena);

#endif
