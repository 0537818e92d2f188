/* The freight of the lower 48 states as a relay problem, from the data beside the repository. */
#ifndef TESTS_RELAY_NATIONAL_H
#define TESTS_RELAY_NATIONAL_H

#include "models/optimizers/siting/relay_problem.h"

/* Hybrid, with no sites and no circuity limit: 3,000 loads a week, reach 125 and 270 miles. Reads
 * zones.csv and flows.csv in $TLSIM_US_DATA, or else ../shared/data/us. False if they are absent.
 */
bool relay_national(tl_arena *arena, tl_relay_problem *problem);

/* Gives the problem the sites that tl_relay_propose finds for it. */
bool relay_adopt_proposal(tl_relay_problem *problem, double site_cost, tl_arena *arena);

#endif
