/* A day-cab driver who is not relieved between leaving home and coming back: 49 CFR 395.2. Every
 * wait in that time is on duty, unless it is long enough to be the rest. All else is as under
 * `rules->when_relieved`. */
#include "models/fleet/duty/us_clock.h"

static bool stands_by(const tl_duty *duty, tl_time now)
{
    return duty->seats[0].us.shift.stands_by &&
           !tl_us_off_for(&duty->seats[0], now, TL_US_REST_HOURS);
}

static void charge_wait(tl_duty *duty, const tl_duty_rules *rules, tl_time now,
                        const tl_logbook *logbook)
{
    tl_clock *clock = &duty->seats[0];
    tl_time since = clock->last_work_end;
    /* A short-haul day without its break must end within the window. */
    if (!stands_by(duty, now) || now - since <= TL_GRACE_HOURS ||
        (clock->us.shift.break_waived && now > clock->us.shift.window_end))
        return;
    tl_us_charge_work(clock, rules, since, now - since);
    tl_log_spell(logbook, 0, TL_STANDING_BY, since, now - since);
}

static tl_time after_wait(tl_duty_task *task, tl_duty *duty, const tl_duty_rules *rules,
                          tl_time start, double hours, const tl_logbook *logbook)
{
    charge_wait(duty, rules, start, logbook);
    tl_time end = task(duty, rules, start, hours, logbook);
    duty->seats[0].us.shift.stands_by = true;
    return end;
}

static tl_time drive(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                     const tl_logbook *logbook)
{
    return after_wait(rules->when_relieved->drive, duty, rules, start, hours, logbook);
}

static tl_time work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                    const tl_logbook *logbook)
{
    return after_wait(rules->when_relieved->work, duty, rules, start, hours, logbook);
}

/* Putting a job off uses up the cycle as well as the window. */
static double slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                          double driving_hours, double other_hours)
{
    tl_duty after;
    tl_duty_copy(&after, duty);
    charge_wait(&after, rules, start, NULL);
    double slack =
        rules->when_relieved->slack_hours(&after, rules, start, driving_hours, other_hours);
    if (!stands_by(duty, start))
        return slack;
    return tl_least(slack, tl_us_hours_at(&after.seats[0], rules, start).cycle -
                               tl_planned_hours(driving_hours) - other_hours);
}

static tl_time next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    tl_time gain = rules->when_relieved->next_gain(duty, rules, now);
    if (!stands_by(duty, now))
        return gain;
    return tl_least(tl_least(gain, tl_us_start_of_day(tl_us_day_of(now) + 1)),
                    duty->seats[0].last_work_end + TL_US_REST_HOURS);
}

static double calendar_stretch(const tl_duty_rules *rules)
{
    return rules->when_relieved->calendar_stretch(rules);
}

const tl_rule_set tl_rules_us_waiting = {drive, work, slack_hours, next_gain,
                                         .calendar_stretch = calendar_stretch};
