/* Service that is barely in reach is bought with idle trucks. This tells what its last points cost.
 */
#ifndef TL_SIZING_DEAR_GOAL_H
#define TL_SIZING_DEAR_GOAL_H

#include "models/planning/sizing/trials.h"

/* A warning with both figures, if some trial of a finished search came near the goals with a far
 * smaller and cheaper fleet than the one chosen; or NULL. */
const char *tl_dear_goal(const tl_fleet_search *s, const tl_past_trial *chosen, tl_arena *arena);

#endif
