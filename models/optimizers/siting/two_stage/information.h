/* The two yardsticks of a stochastic solution: designing for the mean, and perfect foresight.
 * Both are judged by the problem's own objective, risk included. `method` must be exact. */
#ifndef TL_TWO_STAGE_INFORMATION_H
#define TL_TWO_STAGE_INFORMATION_H

#include "models/optimizers/siting/two_stage/search.h"

/* Designs for the mean scenario, on a share of the budget, and tries that design in them all. */
bool tl_two_stage_try_mean(tl_two_stage_search *search, const tl_two_stage_method *method,
                           double share, tl_two_stage_value *objective);

/* The objective if each scenario had a design of its own. The search must have a design. */
bool tl_two_stage_wait_and_see(tl_two_stage_search *search, const tl_two_stage_method *method,
                               tl_two_stage_value *objective);

/* How far `dearer` is above `cheaper`, with what is only rounding taken as 0. */
double tl_two_stage_excess(double dearer, double cheaper);

#endif
