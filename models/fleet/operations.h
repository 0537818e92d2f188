/* What the parts of the fleet ask of each other, by the file that does it. Not for policies. */
#ifndef TL_FLEET_OPERATIONS_H
#define TL_FLEET_OPERATIONS_H

#include "models/fleet/policy.h"

/* setup.c: builds pools, links, tractors and drivers from the plan. */
bool tl_world_set_up(tl_world *world);

/* arrivals.c: schedules the first load of each lane, or of the log. */
bool tl_arrivals_start(tl_world *world);

/* loads.c. `serial` counts the lane's loads; `due` is NaN unless a log gives it. */
void tl_load_arrive(tl_world *world, size_t lane, uint64_t serial, tl_time due);
void tl_load_claim(tl_world *world, tl_load *load);
void tl_load_finish_leg(tl_world *world, tl_load *load);

/* hauls.c: from where the driver is to the end of the load's present leg. */
void tl_haul_start(tl_world *world, tl_driver *driver, tl_load *load);

/* moves.c: plans a move against the duty clocks, books it, and schedules `on_arrival`. */
void tl_move_empty(tl_world *world, tl_driver *driver, tl_place to, tl_handler *on_arrival);
void tl_move_loaded(tl_world *world, tl_driver *driver, tl_handler *on_arrival);

/* returns.c: the second half of a relay driver's turn. */
void tl_return_announce(tl_driver *driver);
bool tl_return_take_load(tl_world *world, tl_load *load);
void tl_return_begin(tl_world *world, tl_driver *driver, tl_link *way_back);

/* drivers.c. A job runs from an assignment, or the start for home, to the release. */
void tl_driver_release(tl_world *world, tl_driver *driver);
void tl_driver_offer(tl_world *world, tl_driver *driver);
void tl_driver_withdraw(tl_world *world, tl_driver *driver);
void tl_driver_begin_job(tl_world *world, tl_driver *driver);
void tl_driver_go_home(tl_world *world, tl_driver *driver);

/* eligibility.c */
bool tl_reaches_in_time(const tl_world *world, const tl_driver *driver, const tl_load *load);

/* home_time.c */
void tl_home_time_stagger(const tl_world *world, tl_driver *driver);
bool tl_is_due_home(const tl_world *world, const tl_driver *driver);
bool tl_leads_homeward(const tl_world *world, const tl_driver *driver, const tl_load *load);
void tl_home_time_credit_stay(const tl_world *world, tl_driver *driver);
bool tl_home_time_begin(tl_world *world, tl_driver *driver);

/* tractors.c. Seating makes the driver free, at once or when a tractor comes home. */
void tl_tractor_park(tl_world *world, tl_driver *driver);
void tl_tractor_seat(tl_world *world, tl_driver *driver);

/* turnover.c */
bool tl_turnover_start(tl_world *world);

#endif
