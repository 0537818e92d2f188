/* From a scenario to its network: poses the relay design problem, and calls the optimizer. */
#ifndef TL_PLANNING_DESIGN_H
#define TL_PLANNING_DESIGN_H

#include "models/fleet/network.h"

/* The problem that a relay or hybrid scenario poses, with the sites of `candidates: auto`. Its
 * lanes are the scenario's, in their order. */
const tl_relay_problem *tl_pose_relay_problem(const tl_scenario *scenario, tl_arena *arena);

/* A lane that cannot be served is bad input. */
const tl_network *tl_design_network(const tl_scenario *scenario, int threads, tl_arena *arena);

/* The keys on which the network depends. */
extern const char *const tl_design_keys[];

#endif
