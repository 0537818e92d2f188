/* Without capacities or hop costs, a design's cost is linear in demand, so its expected cost is its
 * cost at mean demand. Unless risk counts, the exact deterministic method then solves the two-stage
 * problem too. */
#ifndef TL_UNCERTAIN_RELAYS_MEAN_DEMAND_H
#define TL_UNCERTAIN_RELAYS_MEAN_DEMAND_H

#include "models/optimizers/siting/uncertain_relays/model.h"

/* For a problem whose model is a tl_relay_model. It has no use for the options' gap. */
extern const tl_two_stage_method tl_method_lagrangian;

/* What rules the method out, such as "site capacities", or NULL if nothing does. */
const char *tl_mean_demand_obstacle(const tl_relay_model *model);

/* What is left of a two-stage budget, in the units of relay_exact.h. */
tl_budget tl_mean_demand_budget(const tl_relay_model *model, const tl_budget *budget);

#endif
