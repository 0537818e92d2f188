#include "models/fleet/duty.h"

#include <math.h>
#include <string.h>

/* Forgives rounding, so that a drive of exactly 8 hours does not end with a break. It is well above
 * the spacing of doubles at 100 years. */
#define GRACE_HOURS 1e-8

tl_duty_rules tl_duty_rules_for(const tl_fleet_section *fleet, tl_duty_role role)
{
    (void)role;
    bool every_day = fleet->duty_cycle == TL_CYCLE_70_8;
    return (tl_duty_rules){
        .apply = fleet->hours_of_service == TL_RULES_US,
        .shift_driving_hours = 11,
        .shift_window_hours = 14,
        .rest_hours = 10,
        .driving_until_break_hours = 8,
        .break_hours = 0.5,
        .cycle_hours = every_day ? 70 : 60,
        .cycle_days = every_day ? 8 : 7,
        .restart_hours = fleet->restart ? 34 : INFINITY,
    };
}

tl_duty tl_duty_rested(void)
{
    const tl_time long_ago = -10 * TL_HOURS_PER_DAY;
    return (tl_duty){.last_work_end = long_ago, .last_driving_end = long_ago};
}

static double least(double a, double b)
{
    return a < b ? a : b;
}

static tl_time next_midnight(const tl_duty *duty)
{
    return (double)(duty->day + 1) * TL_HOURS_PER_DAY;
}

static void turn_to_day_of(tl_duty *duty, tl_time now)
{
    if (now + GRACE_HOURS < next_midnight(duty))
        return;
    long day = (long)((now + GRACE_HOURS) / TL_HOURS_PER_DAY);
    long passed = day - duty->day;
    for (long age = TL_MAX_CYCLE_DAYS - 1; age >= 0; age--)
        duty->on_duty_hours[age] = age >= passed ? duty->on_duty_hours[age - passed] : 0;
    duty->day = day;
}

/* Credits the time off since the last work. A shift that has not begun would begin now. */
static void credit_time_off(tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    double off_hours = now - duty->last_work_end + GRACE_HOURS;
    turn_to_day_of(duty, now);
    if (off_hours >= rules->restart_hours)
        memset(duty->on_duty_hours, 0, sizeof duty->on_duty_hours);
    if (off_hours >= rules->rest_hours) {
        duty->shift_start = now;
        duty->shift_driven_hours = 0;
    }
    if (now - duty->last_driving_end + GRACE_HOURS >= rules->break_hours)
        duty->driven_since_break_hours = 0;
}

/* What the cycle allows once `days_ahead` more midnights have passed off duty. */
static double cycle_left_hours(const tl_duty *duty, const tl_duty_rules *rules, int days_ahead)
{
    double left = rules->cycle_hours;
    for (int age = 0; age < rules->cycle_days - days_ahead; age++)
        left -= duty->on_duty_hours[age];
    return left;
}

static double window_left_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    return duty->shift_start + rules->shift_window_hours - now;
}

static double shift_left_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    return least(rules->shift_driving_hours - duty->shift_driven_hours,
                 window_left_hours(duty, rules, now));
}

/* Each day is charged for its own part of the work. */
static void charge_cycle(tl_duty *duty, tl_time start, tl_time end)
{
    while (end > next_midnight(duty)) {
        duty->on_duty_hours[0] += next_midnight(duty) - start;
        start = next_midnight(duty);
        turn_to_day_of(duty, start);
    }
    duty->on_duty_hours[0] += end - start;
    duty->last_work_end = end;
}

/* With the cycle used up: the end of a restart, or an earlier midnight at which old days have given
 * back enough for `wanted_hours`. */
static tl_time cycle_reopens(const tl_duty *duty, const tl_duty_rules *rules, double wanted_hours)
{
    int days = 1;
    while (cycle_left_hours(duty, rules, days) + GRACE_HOURS < wanted_hours)
        days++;
    return least((double)(duty->day + days) * TL_HOURS_PER_DAY,
                 duty->last_work_end + rules->restart_hours);
}

/* A driver who may not drive now stops until this time. */
static tl_time end_of_stop(const tl_duty *duty, const tl_duty_rules *rules, tl_time now,
                           double hours_to_go)
{
    if (cycle_left_hours(duty, rules, 0) <= GRACE_HOURS)
        return cycle_reopens(duty, rules, least(hours_to_go, rules->shift_driving_hours));
    if (shift_left_hours(duty, rules, now) <= GRACE_HOURS)
        return duty->last_work_end + rules->rest_hours;
    return duty->last_driving_end + rules->break_hours;
}

/* How long the driver may drive from now without a stop. If the cycle runs out only after
 * midnight, the day that then drops out is seen on the next call. */
static double legal_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    return least(least(shift_left_hours(duty, rules, now), cycle_left_hours(duty, rules, 0)),
                 rules->driving_until_break_hours - duty->driven_since_break_hours);
}

static tl_time log_spell(const tl_logbook *logbook, tl_duty_status status, tl_time start,
                         double hours)
{
    if (logbook && hours > 0)
        logbook->record(logbook->context, 0, status, start, start + hours);
    return start + hours;
}

tl_time tl_duty_drive(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                      const tl_logbook *logbook)
{
    if (!rules->apply)
        return log_spell(logbook, TL_DRIVING, start, hours);

    tl_time now = start;
    while (hours > 0) {
        credit_time_off(duty, rules, now);
        double legal = legal_hours(duty, rules, now);
        if (legal <= GRACE_HOURS) {
            now = end_of_stop(duty, rules, now, hours);
            continue;
        }
        double spell = hours <= legal + GRACE_HOURS ? hours : legal;
        tl_time end = log_spell(logbook, TL_DRIVING, now, spell);
        charge_cycle(duty, now, end);
        duty->shift_driven_hours += spell;
        duty->driven_since_break_hours += spell;
        duty->last_driving_end = now = end;
        hours -= spell;
    }
    return now;
}

tl_time tl_duty_work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                     const tl_logbook *logbook)
{
    if (rules->apply && hours > 0) {
        credit_time_off(duty, rules, start);
        charge_cycle(duty, start, start + hours);
    }
    return log_spell(logbook, TL_ON_DUTY, start, hours);
}

double tl_duty_slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                           double driving_hours, double other_hours)
{
    if (!rules->apply)
        return INFINITY;
    tl_duty then = *duty;
    credit_time_off(&then, rules, start);
    double driving = driving_hours - GRACE_HOURS;
    if (then.shift_driven_hours + driving > rules->shift_driving_hours ||
        driving + other_hours > cycle_left_hours(&then, rules, 0))
        return -INFINITY;
    bool needs_break = then.driven_since_break_hours + driving > rules->driving_until_break_hours;
    return window_left_hours(&then, rules, start) - driving - other_hours -
           (needs_break ? rules->break_hours : 0);
}

tl_time tl_duty_next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    if (!rules->apply)
        return INFINITY;
    tl_time rested = duty->last_work_end + rules->rest_hours;
    if (now + GRACE_HOURS < rested)
        return rested;
    tl_duty then = *duty;
    credit_time_off(&then, rules, now);
    if (cycle_left_hours(&then, rules, 0) >= rules->shift_window_hours)
        return INFINITY;
    return least(next_midnight(&then), duty->last_work_end + rules->restart_hours);
}

double tl_duty_calendar_stretch(const tl_duty_rules *rules)
{
    if (!rules->apply)
        return 1;
    double shifts = rules->cycle_hours / rules->shift_driving_hours;
    double with_restart = rules->cycle_hours + shifts * (rules->rest_hours + rules->break_hours) +
                          rules->restart_hours - rules->rest_hours;
    return fmin(with_restart, rules->cycle_days * TL_HOURS_PER_DAY) / rules->cycle_hours;
}
