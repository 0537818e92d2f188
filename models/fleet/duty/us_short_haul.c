/* The short-haul exemption, 49 CFR 395.1(e)(1): no 30-minute break on a day that ends at base
 * within 14 hours. All else is as for any US driver.
 *
 * The break falls due before the day's end is known. It is therefore waived only with time in
 * reserve, and the rest of that day is then held to the 14 hours. */
#include "models/fleet/duty/us_clock.h"

/* Kept free at the end of an exempt day, for handling that takes longer than planned. */
#define RESERVE_HOURS 1.0

/* The first move of a day leads away from base, and says nothing of the way back. */
static bool may_waive_break(const tl_us_shift *shift, tl_us_hours left, double hours)
{
    if (hours > tl_us_until_rest(left) + TL_GRACE_HOURS)
        return false;
    return shift->break_waived || (!shift->began_on_road && shift->driven_hours > 0 &&
                                   hours + RESERVE_HOURS <= left.window);
}

static tl_time drive(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                     const tl_logbook *logbook)
{
    tl_clock *clock = &duty->seats[0];
    tl_us_shift shift = tl_us_shift_at(clock, rules, start);
    tl_us_hours left = tl_us_hours_at(clock, rules, start);
    if (hours > left.until_break + TL_GRACE_HOURS && may_waive_break(&shift, left, hours)) {
        tl_us_charge_driving(clock, rules, start, hours);
        clock->us.shift.break_waived = true;
        return tl_log_spell(logbook, 0, TL_DRIVING, start, hours);
    }
    tl_time arrival = tl_rules_us.drive(duty, rules, start, hours, logbook);
    if (clock->us.shift.window_end > shift.window_end)
        clock->us.shift.began_on_road = true;
    return arrival;
}

static tl_time work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                    const tl_logbook *logbook)
{
    const tl_clock *clock = &duty->seats[0];
    tl_us_shift shift = tl_us_shift_at(clock, rules, start);
    if (shift.break_waived && start + hours > shift.window_end + TL_GRACE_HOURS)
        start = clock->last_work_end + TL_US_REST_HOURS;
    return tl_rules_us.work(duty, rules, start, hours, logbook);
}

static double slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                          double driving_hours, double other_hours)
{
    const tl_clock *clock = &duty->seats[0];
    tl_us_hours left = tl_us_hours_at(clock, rules, start);
    if (tl_us_shift_at(clock, rules, start).break_waived) {
        left.until_break = INFINITY;
        left.window -= other_hours > 0 ? RESERVE_HOURS : 0;
    }
    return tl_us_slack_hours(left, driving_hours, other_hours);
}

static tl_time next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    return tl_rules_us.next_gain(duty, rules, now);
}

/* Fleets are sized as if no break were waived, since few days are sure to be exempt. */
static double calendar_stretch(const tl_duty_rules *rules)
{
    return tl_rules_us.calendar_stretch(rules);
}

const tl_rule_set tl_rules_us_short_haul = {drive, work, slack_hours, next_gain,
                                            .calendar_stretch = calendar_stretch};
