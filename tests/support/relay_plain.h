/* The exact method without any tuning, as a yardstick: add, drop and swap moves, a toll for every
 * lane at every site, A* for every lane at every step of the textbook volume algorithm, and
 * depth-first branching from the parent's tolls.
 *
 * For hybrid problems with no circuity limit, free choice of sites and at most PLAIN_SITES sites.
 * It shares no code with the optimizer, and proves its optimum to one part in a million. */
#ifndef TESTS_RELAY_PLAIN_H
#define TESTS_RELAY_PLAIN_H

#include "models/optimizers/siting/relay_problem.h"

#define PLAIN_SITES 40

double relay_plain_optimum(const tl_relay_problem *problem, tl_arena *arena);

#endif
