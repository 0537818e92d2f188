/* Small relay problems, and their answers by plain means that share no code with the optimizer. */
#ifndef TESTS_RELAY_ORACLE_H
#define TESTS_RELAY_ORACLE_H

#include "models/optimizers/siting/relay_problem.h"

#define ORACLE_MOST_SITES 40

/* cmocka fixtures that put an arena in *state, and a test that uses them. */
int relay_open_arena(void **state);
int relay_close_arena(void **state);
#define relay_test(fact) cmocka_unit_test_setup_teardown(fact, relay_open_arena, relay_close_arena)

/* A to B over P, Q and R: 5,000 with all three open, against 6,000 direct. */
tl_relay_problem relay_worked_example(tl_arena *arena);

/* Bit 0 of the seed forbids direct shipment, bit 1 limits circuity, and bit 2 asks for single
 * assignment. The rest brings rates in any order, one-way distances, ties, places that coincide,
 * lanes without loads or length, and sites that cost nothing or less. */
tl_relay_problem relay_random_problem(uint64_t seed, size_t site_count, tl_arena *arena);

/* INFINITY where a lane is left unserved. */
double relay_oracle_cost(const tl_relay_problem *problem, const bool *open);

/* Tries every set of sites. */
double relay_oracle_optimum(const tl_relay_problem *problem);

/* Fails the test unless each route keeps to the rules and the costs are those of the routes. */
void relay_audit(const tl_relay_problem *problem, const tl_relay_design *design);

#endif
