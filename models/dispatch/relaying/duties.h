/* Duties: one to four loaded legs, with any empty moves between them, that end at a driver's home
 * within the driver's hours. Turns, triangles and chains of local legs are all duties.
 *
 * A duty's gain is the worth of its departures, less the distance driven and a price on waiting.
 * The search tries them all, with the best trailer on each link; the limit on driving keeps them
 * few. Erera, Karacik and Savelsbergh (2008) schedule line-haul drivers in a like way. */
#ifndef TL_RELAYING_DUTIES_H
#define TL_RELAYING_DUTIES_H

#include "models/dispatch/relaying/departures.h"

#define TL_MOST_DUTY_LEGS 4

typedef struct {
    tl_link *link;
    tl_trailer_in_sight *trailer;
} tl_duty_leg;

typedef struct {
    tl_duty_leg legs[TL_MOST_DUTY_LEGS];
    int leg_count;
    double gain;
    double rank; /* the gain, and more for a trailer that cannot wait */
    double driving_hours, other_hours;
    tl_driver *driver;
    bool is_timed; /* it leaves by the timetable */
} tl_planned_duty;

/* When a driver's last shift began, and the days on that it belongs to. */
typedef struct {
    tl_time shift_began, days_on_began;
} tl_work_dates;

typedef struct {
    tl_world *world;
    const tl_link_prices *prices;
    tl_departures *departures;
    const tl_work_dates *dates; /* by driver */
} tl_duty_market;

/* The best duty that gains, and that a free driver of the pool can start now; or one of no legs. */
tl_planned_duty tl_best_new_duty(const tl_duty_market *market, tl_pool *pool);

/* The same, for a turn that the timetable sends out on the link. */
tl_planned_duty tl_best_timed_duty(const tl_duty_market *market, const tl_link *link);

/* The best way home for a driver who is on the road, after the present leg; no legs for an empty
 * one. With `along`, only by those links, and with trailers that are booked on them. */
tl_planned_duty tl_best_way_home(const tl_duty_market *market, tl_driver *driver, const int *along,
                                 int link_count);

/* crews.c: whether the driver's rules allow the duty's legs; and the pool's best free driver for a
 * duty that starts now, or NULL. */
bool tl_may_drive_duty(const tl_world *world, const tl_driver *driver, const tl_planned_duty *duty);
tl_driver *tl_driver_for_duty(const tl_duty_market *market, const tl_pool *pool,
                              const tl_planned_duty *duty);

/* For a driver who is sent now. */
void tl_note_work(const tl_world *world, const tl_driver *driver, tl_work_dates *dates);

/* What the duty leaves of a shift with a set end; INFINITY without one. */
double tl_shift_slack_hours(const tl_driver *driver, tl_time start, const tl_planned_duty *duty);

/* The longest that a driver waits away from home for one trailer. */
#define TL_MOST_WAIT_HOURS 3.0

#endif
