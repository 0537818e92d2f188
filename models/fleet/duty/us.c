/* One US driver: 49 CFR 395.3. The rules forbid driving only, so other work never waits. */
#include "models/fleet/duty/us_clock.h"

/* Whether tl_us_next_start could put off the drive. With hours in hand, a rest is finished first
 * only if it has lasted as long as they would, and a restart only if the cycle is short. */
static inline bool may_stop_first(const tl_clock *clock, tl_us_hours left, tl_time now,
                                  double hours_to_go)
{
    double off_hours = now - clock->last_work_end;
    return (tl_us_until_stop(left) <= TL_GRACE_HOURS) | (left.cycle < hours_to_go) |
           ((off_hours >= tl_least(left.driving, left.window)) & (off_hours < TL_US_REST_HOURS));
}

/* What is left when the driver next takes the wheel. Moves `now` past any stop before that. */
static inline tl_us_hours take_wheel(const tl_clock *clock, const tl_duty_rules *rules,
                                     tl_time *now, double hours_to_go)
{
    tl_us_hours left = tl_us_hours_at(clock, rules, *now);
    if (tl_us_until_stop(left) < hours_to_go && may_stop_first(clock, left, *now, hours_to_go))
        *now = tl_us_next_start(clock, rules, *now, hours_to_go, &left);
    return left;
}

static tl_time drive(tl_duty *duty, const tl_duty_rules *rules, tl_time now, double hours,
                     const tl_logbook *logbook)
{
    tl_clock *clock = &duty->seats[0];
    while (hours > 0) {
        double spell =
            tl_spell_hours(hours, tl_us_until_stop(take_wheel(clock, rules, &now, hours)));
        tl_us_charge_driving(clock, rules, now, spell);
        now = tl_log_spell(logbook, 0, TL_DRIVING, now, spell);
        hours -= spell;
    }
    return now;
}

/* The arrival of a driver who takes the wheel now, has the cycle for the whole drive and splits no
 * rest. Each stop is then a break or a rest of the least length, and the days need no charging. */
static inline tl_time arrival_within_cycle(const tl_clock *clock, const tl_duty_rules *rules,
                                           tl_time now, double hours, double spell)
{
    tl_us_shift shift = tl_us_shift_at(clock, rules, now);
    while (spell < hours) {
        now += spell;
        hours -= spell;
        shift.driven_hours += spell;
        double driving = TL_US_DRIVING_HOURS - shift.driven_hours;
        tl_time after_break = now + TL_US_BREAK_HOURS;
        bool must_rest = tl_least(driving, shift.window_end - after_break) <= TL_GRACE_HOURS;
        now = must_rest ? now + TL_US_REST_HOURS : after_break;
        shift.window_end = must_rest ? now + TL_US_WINDOW_HOURS : shift.window_end;
        shift.driven_hours = must_rest ? 0 : shift.driven_hours;
        spell = tl_spell_hours(hours, tl_least(tl_least(TL_US_DRIVING_HOURS - shift.driven_hours,
                                                        shift.window_end - now),
                                               TL_US_UNTIL_BREAK_HOURS));
    }
    return now + spell;
}

/* The last spell need not be charged, and most drives to a load have no other. */
static tl_time arrival(const tl_duty *duty, const tl_duty_rules *rules, tl_time now, double hours)
{
    tl_clock copy;
    for (const tl_clock *clock = &duty->seats[0];; clock = &copy) {
        tl_us_hours left = take_wheel(clock, rules, &now, hours);
        double spell = tl_spell_hours(hours, tl_us_until_stop(left));
        if (spell == hours)
            return now + spell;
        if (left.cycle > hours + TL_GRACE_HOURS && !rules->sleeper_split)
            return arrival_within_cycle(clock, rules, now, hours, spell);
        if (clock != &copy)
            copy = *clock;
        tl_us_charge_driving(&copy, rules, now, spell);
        now += spell;
        hours -= spell;
    }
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

/* The hours that the next midnight gives back are counted. */
static tl_restart_outlook restart_outlook(const tl_duty *duty, const tl_duty_rules *rules,
                                          tl_time start)
{
    const tl_clock *clock = &duty->seats[0];
    return (tl_restart_outlook){
        .hours_left = tl_us_cycle_on_day(clock, rules, tl_us_day_of(start) + 1),
        .soonest_end = clock->last_work_end + rules->restart_hours,
        .extra_hours = rules->restart_hours - TL_US_REST_HOURS,
    };
}

const tl_rule_set tl_rules_us = {drive,   work,           slack_hours, next_gain, calendar_stretch,
                                 arrival, restart_outlook};
