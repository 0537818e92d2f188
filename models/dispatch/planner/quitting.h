/* dispatch.planner.heed_quitting: what a load does to its driver's risk of quitting.
 *
 * A change in what a driver lives through multiplies the hazard for as long as it is remembered.
 * That costs: the cost of a quit x hazard x that time x (exp(effects . change) - 1). Someone hauls
 * each load in any case, so pay and suitability count only by how much more is at stake with this
 * driver than with most. The planner knows the hazard, and never when a driver will quit. */
#ifndef TL_PLANNER_QUITTING_H
#define TL_PLANNER_QUITTING_H

#include "models/dispatch/planner/plan.h"

/* The cost of a quit times the hazard; 0 unless the scenario asks for heed. */
double tl_quit_cost_per_hour(const tl_world *world, const tl_planner *self,
                             const tl_driver *driver);

/* Takes the mean of that over the drivers who have been listed. */
void tl_note_usual_quit_cost(const tl_world *world, tl_planner *self);

double tl_quitting_cost(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                        const tl_load *load, double empty_distance, const tl_pairing *pair);

#endif
