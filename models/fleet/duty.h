/* Duty clocks: when may this driver drive, and when will the move end?
 *
 * Pure arithmetic on a small value type, so that dispatch can try a move on a copy. Costs
 * O(shifts in the move). Time that the clocks are not told of is off duty, so a long enough wait
 * counts as the break, the rest or the restart. Calls on one driver go forward in time and use the
 * same rules. Time zero is a midnight. One tl_duty stands for both people of a team.
 *
 * Rules: 49 CFR 395, Regulation (EC) 561/2006 and Directive 2002/15/EC, in duty/. See
 * docs/hours-of-service.md for what is modelled. */
#ifndef TL_FLEET_DUTY_H
#define TL_FLEET_DUTY_H

#include "models/fleet/duty/clocks.h"
#include "models/scenario/scenario.h"

typedef enum {
    TL_ROLE_SOLO,
    TL_ROLE_TEAM,
    TL_ROLE_DAY_CAB,    /* a relay driver, who has no sleeper berth */
    TL_ROLE_SHORT_HAUL, /* one who also stays within 150 air miles of home */
    TL_ROLE_COUNT,
} tl_duty_role;

typedef struct {
    const struct tl_rule_set *set;
    int seats;           /* 2 for a team */
    bool work_may_wait;  /* see tl_duty_work */
    bool reads_one_seat; /* so that a scratch copy of the clocks may leave the second out */

    /* What a US carrier may choose. */
    int cycle_days; /* calendar days, from midnight */
    double cycle_hours;
    double restart_hours; /* INFINITY where the carrier does not use the restart */
    bool sleeper_split;
    const struct tl_rule_set *when_relieved; /* NULL unless waiting is on duty */

    /* In the EU. */
    bool limits_working_time;
    double hours_since_monday; /* of time zero; 0 unless the caller sets it */
} tl_duty_rules;

typedef struct {
    tl_clock seats[2];
} tl_duty;

typedef enum {
    TL_DRIVING,
    TL_ON_DUTY,
    TL_STANDING_BY, /* a wait on duty. It is heard of only when the next work begins. */
} tl_duty_status;

/* Hears of each spell of work, in order of time. `seat` is 0, or 1 for the second driver of a
 * team. */
typedef struct {
    void (*record)(void *context, int seat, tl_duty_status status, tl_time start, tl_time end);
    void *context;
} tl_logbook;

tl_duty_rules tl_duty_rules_for(const tl_fleet_section *fleet, tl_duty_role role);

extern const tl_duty tl_rested_duty;

static inline tl_duty tl_duty_rested(void)
{
    return tl_rested_duty;
}

/* Seat by seat, which compiles to a much quicker copy than assigning the whole. */
static inline void tl_duty_copy(tl_duty *copy, const tl_duty *duty)
{
    copy->seats[0] = duty->seats[0];
    copy->seats[1] = duty->seats[1];
}

/* Drives for `hours` from `start`, resting where the rules demand. Returns the arrival time.
 * `logbook` may be NULL. */
tl_time tl_duty_drive(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                      const tl_logbook *logbook);

/* What tl_duty_drive would return. Quicker than driving on a copy. */
tl_time tl_duty_arrival(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                        double hours);

/* Works without driving, in one unbroken spell. Returns the time at which the work ends. The work
 * waits for a rest if it would overrun an EU day or week, or a US short-haul day. */
tl_time tl_duty_work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                     const tl_logbook *logbook);

/* The driver is back at base, and what follows the last work is off duty under any rules. */
void tl_duty_relieve(tl_duty *duty, const tl_duty_rules *rules);

/* By how long a job could be put off and still be sure to end without a rest. Negative if that is
 * not sure even now. The job is taken to end with driving. */
double tl_duty_slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                           double driving_hours, double other_hours);

/* The next time after `now` at which a rest or the calendar may give an idle driver hours back.
 * INFINITY once the driver has a whole shift in hand, which always comes and then lasts. */
tl_time tl_duty_next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now);

/* Until that time, breaks and parts of rests add no more than this to the slack of an idle driver
 * who has no mate and splits no rest in a berth. A whole shift may still be shorter at night. */
#define TL_SLACK_FROM_BREAKS_HOURS 3.5

/* A quick look at the next restart, by which to rule out drivers before any job is timed. */
typedef struct {
    double hours_left;   /* of work before it; INFINITY under rules that give no such look */
    tl_time soonest_end; /* were it to begin with the present time off */
    double extra_hours;  /* by which it is longer than a rest */
} tl_restart_outlook;

tl_restart_outlook tl_duty_restart_outlook(const tl_duty *duty, const tl_duty_rules *rules,
                                           tl_time start);

/* Calendar hours for one hour of driving, for a truck that moves as much as the rules allow. */
double tl_duty_calendar_stretch(const tl_duty_rules *rules);

#endif
