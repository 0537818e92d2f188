/* Turns a two-stage solution into a relay plan. */
#ifndef TL_UNCERTAIN_RELAYS_REPORT_H
#define TL_UNCERTAIN_RELAYS_REPORT_H

#include "models/optimizers/siting/uncertain_relays/model.h"

/* Routes every scenario over the design in plan->solution, and fills in routes, hops and costs. */
bool tl_relay_plan_describe(tl_relay_model *model, tl_arena *arena, tl_relay_plan *plan);

/* Says why there is no design. */
bool tl_relay_plan_explain(tl_relay_model *model, tl_arena *arena, tl_relay_plan *plan);

#endif
