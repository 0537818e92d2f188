/* Plans each case of a study: its network, its roster and its policy. Cases that pose the same
 * design or sizing problem share one answer. */
#ifndef TL_PLANNING_PLANNER_H
#define TL_PLANNING_PLANNER_H

#include "models/fleet/replication.h"
#include "models/scenario/study.h"

/* One plan a case, in the arena, where errors go too. */
const tl_plan *tl_plan_study(const tl_study *study, tl_arena *arena);

#endif
