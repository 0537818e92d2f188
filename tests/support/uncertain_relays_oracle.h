/* Small uncertain relay problems, and their answers by means that share no code with the optimizer.
 */
#ifndef TESTS_UNCERTAIN_RELAYS_ORACLE_H
#define TESTS_UNCERTAIN_RELAYS_ORACLE_H

#include "models/optimizers/siting/uncertain_relays/uncertain_relays.h"

enum {
    WITH_CAPACITIES = 1,
    WITH_HOP_COSTS = 2,
    WITH_RISK = 4
};

/* Unequal probabilities, some of them 0; demand that is sometimes 0; capacities that bind. */
tl_relay_uncertainty random_uncertainty(const tl_relay_problem *problem, uint64_t seed,
                                        size_t scenario_count, unsigned features, tl_arena *arena);

/* GLPK on the extensive form, with a variable for every route of every lane in every scenario.
 * INFINITY if it has no solution. At most 6 sites. */
double extensive_form_optimum(const tl_relay_problem *problem,
                              const tl_relay_uncertainty *uncertainty);

/* Fails the test unless the routes keep to the rules and every cost follows from them. */
void audit_plan(const tl_relay_problem *problem, const tl_relay_uncertainty *uncertainty,
                const tl_relay_plan *plan);

#endif
