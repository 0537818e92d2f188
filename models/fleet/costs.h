/* The cost model: prices times what the fleet did. */
#ifndef TL_FLEET_COSTS_H
#define TL_FLEET_COSTS_H

#include "models/fleet/metrics.h"
#include "models/scenario/scenario.h"

/* Fills in the costs and CO2 from the other totals. The parts add up to total_cost. */
void tl_price_totals(const tl_scenario *scenario, tl_totals *totals);

/* The full cost of a unit of distance driven, with what is paid by time spread over the distance
 * that a tractor usually covers. */
double tl_usual_cost_per_distance(const tl_scenario *scenario);

#endif
