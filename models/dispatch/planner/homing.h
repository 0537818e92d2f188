/* Getting one driver home: the promise, and what keeping it costs with a load or without. */
#ifndef TL_PLANNER_HOMING_H
#define TL_PLANNER_HOMING_H

#include "models/dispatch/planner/prices.h"

/* Fills in a located driver's home, the date to be there, and the slack. */
void tl_set_home_date(const tl_world *world, const tl_planner *self, tl_truck *truck);

/* The time to spare for the promise, if the driver set out for home on being free. */
double tl_slack_hours(const tl_world *world, const tl_truck *truck);

/* A haul is taken to leave less slack than planned, by three usual delays. */
static inline double tl_home_doubt_hours(const tl_planner *self)
{
    return 3 * self->delay_hours;
}

/* The most slack that counts. Home time that comes by the count of deliveries is never late. */
static inline double tl_slack_by_count(const tl_atlas *atlas, const tl_truck *truck,
                                       double deliveries_left)
{
    return truck->homeward->grace_hours + deliveries_left * atlas->job_hours;
}

/* Of driving home empty, with so much slack. */
double tl_cost_of_going_home(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                             double slack_hours);

/* What getting home should cost if the plan has no load for the driver; and after the pair's haul,
 * which takes the driver's pace to `worked_hours`. The second sets the pair's slack. */
double tl_home_cost_if_kept(const tl_world *world, const tl_planner *self, const tl_truck *truck);
double tl_home_cost_after(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                          const tl_row_of_plan *row, double worked_hours, tl_pairing *pair);

/* Whether the free driver, hauling the load now, would miss a home date that comes by interval. */
bool tl_would_miss_home(const tl_world *world, const tl_truck *truck, const tl_driver *driver,
                        const tl_load *load);

/* Those go by the usual freight. This is what to add to a priced pair, in view of the loads that
 * are booked from where it ends: less than 0 if one of them leads home. */
double tl_booked_way_home(const tl_world *world, const tl_planner *self, const tl_pairing *pair);

/* Whether the driver is likely to go home from the delivery. */
static inline bool tl_ends_rotation(const tl_planner *self, const tl_pairing *pair)
{
    const tl_truck *truck = &self->trucks.items[pair->truck];
    return isfinite(pair->slack_hours) &&
           pair->slack_hours < self->atlas->job_hours + truck->homeward->grace_hours / 2;
}

#endif
