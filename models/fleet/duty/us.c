/* One US driver: 49 CFR 395.3. The rules forbid driving only, so other work never waits. */
#include "models/fleet/duty/us_clock.h"

/* The length of the next spell at the wheel. Moves `now` past any stop that comes before it. */
static inline double next_spell(const tl_clock *clock, const tl_duty_rules *rules, tl_time *now,
                                double hours_to_go)
{
    double legal = tl_us_until_stop(tl_us_hours_at(clock, rules, *now));
    if (legal < hours_to_go)
        *now = tl_us_next_start(clock, rules, *now, hours_to_go, &legal);
    return tl_spell_hours(hours_to_go, legal);
}

static tl_time drive(tl_duty *duty, const tl_duty_rules *rules, tl_time now, double hours,
                     const tl_logbook *logbook)
{
    tl_clock *clock = &duty->seats[0];
    while (hours > 0) {
        double spell = next_spell(clock, rules, &now, hours);
        tl_us_charge_driving(clock, rules, now, spell);
        now = tl_log_spell(logbook, 0, TL_DRIVING, now, spell);
        hours -= spell;
    }
    return now;
}

/* The last spell need not be charged, and most drives to a load have no other. */
static tl_time arrival(const tl_duty *duty, const tl_duty_rules *rules, tl_time now, double hours)
{
    double spell = next_spell(&duty->seats[0], rules, &now, hours);
    if (spell == hours)
        return now + spell;
    tl_clock clock = duty->seats[0];
    while (spell < hours) {
        tl_us_charge_driving(&clock, rules, now, spell);
        now += spell;
        hours -= spell;
        spell = next_spell(&clock, rules, &now, hours);
    }
    return now + spell;
}

static tl_time work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                    const tl_logbook *logbook)
{
    tl_us_charge_work(&duty->seats[0], rules, start, hours);
    return tl_log_spell(logbook, 0, TL_ON_DUTY, start, hours);
}

static double slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                          double driving_hours, double other_hours)
{
    return tl_us_slack_hours(tl_us_hours_at(&duty->seats[0], rules, start), driving_hours,
                             other_hours);
}

static tl_time next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    return tl_us_next_gain(&duty->seats[0], rules, now);
}

/* The cycle is driven in full shifts, and the last rest is made the restart. */
static double calendar_stretch(const tl_duty_rules *rules)
{
    double shifts = rules->cycle_hours / TL_US_DRIVING_HOURS;
    double with_restart = rules->cycle_hours + shifts * (TL_US_REST_HOURS + TL_US_BREAK_HOURS) +
                          rules->restart_hours - TL_US_REST_HOURS;
    return fmin(with_restart, rules->cycle_days * TL_HOURS_PER_DAY) / rules->cycle_hours;
}

const tl_rule_set tl_rules_us = {drive, work, slack_hours, next_gain, calendar_stretch, arrival};
