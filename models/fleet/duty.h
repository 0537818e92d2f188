/* Duty clocks: when may this driver drive, and when will the move end?
 *
 * Pure arithmetic on a small value type, so that dispatch can try a move on a copy. Costs
 * O(shifts in the move). Time that the clocks are not told of is off duty, so a long enough wait
 * counts as the break, the rest or the restart. Calls on one driver go forward in time.
 *
 * Rules: 49 CFR 395.3. They forbid driving only, so no rest ever falls inside other work. */
#ifndef TL_FLEET_DUTY_H
#define TL_FLEET_DUTY_H

#include "models/scenario/scenario.h"

#define TL_MAX_CYCLE_DAYS 8

typedef enum {
    TL_ROLE_SOLO,
    TL_ROLE_TEAM,
    TL_ROLE_DAY_CAB,    /* a relay driver, who has no sleeper berth */
    TL_ROLE_SHORT_HAUL, /* one who also stays within 150 air miles of home */
    TL_ROLE_COUNT,
} tl_duty_role;

typedef struct {
    bool apply; /* if not, nothing limits driving */
    double shift_driving_hours, shift_window_hours, rest_hours;
    double driving_until_break_hours, break_hours;
    double cycle_hours;
    int cycle_days;       /* calendar days, from midnight */
    double restart_hours; /* INFINITY where the carrier does not use the restart */
} tl_duty_rules;

typedef struct {
    tl_time shift_start, last_work_end, last_driving_end;
    double shift_driven_hours, driven_since_break_hours;
    long day;                                /* of on_duty_hours[0] */
    double on_duty_hours[TL_MAX_CYCLE_DAYS]; /* that day, and those before */
} tl_duty;

typedef enum {
    TL_DRIVING,
    TL_ON_DUTY,
} tl_duty_status;

/* Hears of each unbroken spell of work. `seat` is 0, or 1 for the second driver of a team. */
typedef struct {
    void (*record)(void *context, int seat, tl_duty_status status, tl_time start, tl_time end);
    void *context;
} tl_logbook;

tl_duty_rules tl_duty_rules_for(const tl_fleet_section *fleet, tl_duty_role role);
tl_duty tl_duty_rested(void);

/* Drives for `hours` from `start`, resting where the rules demand. Returns the arrival time.
 * `logbook` may be NULL. */
tl_time tl_duty_drive(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                      const tl_logbook *logbook);

/* Works without driving. Returns the time at which the work ends. */
tl_time tl_duty_work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                     const tl_logbook *logbook);

/* By how long a job could be put off and still end without a rest. Negative if it cannot end
 * without one even now. The job is taken to end with driving. */
double tl_duty_slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                           double driving_hours, double other_hours);

/* The next time after `now` at which idling gains the driver hours; INFINITY once the driver has a
 * whole shift in hand. */
tl_time tl_duty_next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now);

/* Calendar hours for one hour on duty, for a driver who works as much as the rules allow. */
double tl_duty_calendar_stretch(const tl_duty_rules *rules);

#endif
