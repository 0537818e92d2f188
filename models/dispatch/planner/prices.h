/* What the planner pays. A pair's cost is what the haul costs now, and what it takes from the
 * truck's value: the worth of its region, its time, and the cost of getting its driver home. What
 * the haul would cost with any truck is left out. */
#ifndef TL_PLANNER_PRICES_H
#define TL_PLANNER_PRICES_H

#include "models/dispatch/planner/plan.h"

/* A load that goes without is taken to wait so long for a truck. */
#define TL_PUT_OFF_LOAD_HOURS 24.0

/* An hour before the end of the bookings has no value: no other load could use it. */
static inline double tl_value_of_truck(const tl_planner *self, tl_region region, tl_time free_at)
{
    double hours = tl_later(free_at - self->booked_until, 0);
    return self->worths.worth[region] - self->worths.live_share * self->atlas->truck_hour * hours;
}

/* Times the pair by the truck's pace, or again on the duty clocks, and prices it. The cost is
 * INFINITY for a pair that cannot be, and may be for one that would cost `bar` or more. */
void tl_sketch_pairing(const tl_world *world, const tl_planner *self, double bar, tl_pairing *pair);
void tl_time_pairing(const tl_world *world, const tl_planner *self, tl_pairing *pair);

/* Fills in the fields from going_without on. */
void tl_price_row(const tl_world *world, const tl_planner *self, tl_row_of_plan *row);

#endif
