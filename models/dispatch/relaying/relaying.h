/* The planner's half for relays, which its row calls beside the half for direct hauling.
 *
 * A load's route is booked with the load, by the price of each link (prices.h, booking.c). At each
 * epoch the planner lists the trailers that stand at each yard or are on their way (departures.h),
 * sends the turns that are due (timetable.h), finds a way home for each driver on the road, and
 * starts the duties that pay (duties.h). A
 * trailer without a partner is held for as long as its promise allows.
 *
 * It keeps world->relay_state, holds its own epochs for all yards at once, and ignores loads and
 * drivers that are not the relays'. It reads bookings and expected times, and never a draw. */
#ifndef TL_DISPATCH_RELAYING_H
#define TL_DISPATCH_RELAYING_H

#include "models/fleet/policy.h"

/* Its `copy` takes the original's relay_state. */
extern const tl_policy tl_relay_planner;

/* For the other half, before it sends a driver home empty, or for a load: see booking.h. */
bool tl_relay_planner_haul_homeward(tl_world *world, tl_driver *driver, tl_load *planned);

void tl_relay_planner_book(tl_world *world, tl_load *load);
void tl_relay_planner_meet(tl_world *world, tl_driver *driver);
tl_driver *tl_relay_planner_driver_for_return(const tl_world *world, const tl_load *load);
tl_load *tl_relay_planner_load_for_return(const tl_world *world, const tl_driver *driver,
                                          const tl_link *way_back);

/* For the row: the callbacks that the other half has no use for. */
#define TL_RELAY_PLANNER_HOOKS                                                                     \
    .on_load_booked = tl_relay_planner_book, .on_driver_away = tl_relay_planner_meet,              \
    .driver_for_return = tl_relay_planner_driver_for_return,                                       \
    .load_for_return = tl_relay_planner_load_for_return

#endif
