/* The arc-flow MIP of Ziaeifar (2019), chapter 3, as a GLPK problem.
 *
 * One unit of flow a lane, which may pass a site only as far as the site is open. Flows are
 * continuous, except under a circuity limit, where a split flow could cheat. Site k is column
 * k + 1. For single assignment, distances must be the same both ways. */
#ifndef TESTS_RELAY_MIP_H
#define TESTS_RELAY_MIP_H

#include <glpk.h>

#include "models/optimizers/siting/relay_problem.h"

glp_prob *relay_mip(const tl_relay_problem *problem, tl_arena *arena);

#endif
