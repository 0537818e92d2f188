/* Two US drivers in one truck. Each has separate clocks, and rests in the berth while the other
 * works: 49 CFR 395.1(g)(1). */
#include "models/fleet/duty/us_clock.h"

/* The mate's rest is cut short only by need, so the one who worked last carries on unless the mate
 * is rested and has more in hand. */
static bool mate_is_fresher(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    int seat = tl_last_seat_to_work(duty);
    double rest_hours = rules->sleeper_split ? TL_US_SHORT_HALF_HOURS : TL_US_REST_HOURS;
    if (!tl_us_off_for(&duty->seats[!seat], now, rest_hours))
        return false;
    tl_us_hours own = tl_us_hours_at(&duty->seats[seat], rules, now);
    tl_us_hours mate = tl_us_hours_at(&duty->seats[!seat], rules, now);
    if (tl_us_off_for(&duty->seats[seat], now, TL_US_REST_HOURS))
        return mate.cycle > own.cycle;
    bool on_restart = mate.cycle < tl_least(own.cycle, TL_US_DRIVING_HOURS);
    return !on_restart && tl_us_until_rest(mate) + TL_GRACE_HOURS >= tl_us_until_rest(own);
}

/* Seats change at a stop only. */
static int seat_to_work(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    int seat = tl_last_seat_to_work(duty);
    bool stopped = tl_us_off_for(&duty->seats[seat], now, TL_US_BREAK_HOURS);
    return stopped && mate_is_fresher(duty, rules, now) ? !seat : seat;
}

/* A driver plans for that part of the move which the mate's cycle cannot cover. */
static tl_time next_start(const tl_duty *duty, const tl_duty_rules *rules, int seat, tl_time now,
                          double hours_to_go)
{
    double mate_hours = fmax(0, tl_us_hours_at(&duty->seats[!seat], rules, now).cycle);
    double own_hours = hours_to_go > mate_hours ? hours_to_go - mate_hours : 0;
    tl_us_hours left;
    return tl_us_next_start(&duty->seats[seat], rules, now, own_hours, &left);
}

/* Returns who drives next, and moves `now` to when. */
static int take_wheel(const tl_duty *duty, const tl_duty_rules *rules, tl_time *now,
                      double hours_to_go)
{
    int seat = seat_to_work(duty, rules, *now);
    tl_time own_start = next_start(duty, rules, seat, *now, hours_to_go);
    if (own_start == *now)
        return seat;
    tl_time mate_start = next_start(duty, rules, !seat, *now, hours_to_go);
    bool only_a_break = own_start <= *now + TL_US_BREAK_HOURS + TL_GRACE_HOURS;
    bool hands_over =
        mate_start < own_start && (!only_a_break || mate_is_fresher(duty, rules, *now));
    *now = hands_over ? mate_start : own_start;
    return hands_over ? !seat : seat;
}

static tl_time drive(tl_duty *duty, const tl_duty_rules *rules, tl_time now, double hours,
                     const tl_logbook *logbook)
{
    while (hours > 0) {
        int seat = take_wheel(duty, rules, &now, hours);
        tl_clock *clock = &duty->seats[seat];
        double spell = tl_spell_hours(hours, tl_us_until_stop(tl_us_hours_at(clock, rules, now)));
        tl_us_charge_driving(clock, rules, now, spell);
        now = tl_log_spell(logbook, seat, TL_DRIVING, now, spell);
        hours -= spell;
    }
    return now;
}

static tl_time work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                    const tl_logbook *logbook)
{
    int seat = seat_to_work(duty, rules, start);
    tl_us_charge_work(&duty->seats[seat], rules, start, hours);
    return tl_log_spell(logbook, seat, TL_ON_DUTY, start, hours);
}

/* A job is sure to fit if the one at the wheel could do it alone, or a rested mate could. Two who
 * each have a whole shift share it, and either may have to do the other work. */
static double slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                          double driving_hours, double other_hours)
{
    int seat = tl_last_seat_to_work(duty);
    tl_us_hours own = tl_us_hours_at(&duty->seats[seat], rules, start);
    tl_us_hours mate = tl_us_hours_at(&duty->seats[!seat], rules, start);
    double slack = tl_us_slack_hours(own, driving_hours, other_hours);
    if (!tl_us_off_for(&duty->seats[!seat], start, TL_US_REST_HOURS))
        return slack;
    double mate_hours = driving_hours;
    if (tl_us_off_for(&duty->seats[seat], start, TL_US_REST_HOURS) &&
        tl_least(own.cycle, mate.cycle) >= TL_US_WINDOW_HOURS) {
        double own_hours = tl_least(own.driving, own.window - TL_US_BREAK_HOURS - other_hours);
        mate_hours = fmax(0, driving_hours - fmax(0, own_hours));
    }
    return fmax(slack, tl_us_slack_hours(mate, mate_hours, other_hours));
}

static tl_time next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    tl_time first = tl_us_next_gain(&duty->seats[0], rules, now);
    tl_time second = tl_us_next_gain(&duty->seats[1], rules, now);
    return isinf(first) || isinf(second) ? INFINITY : tl_least(first, second);
}

/* The two take shifts in turn, and each begins the restart while the other drives. */
static double calendar_stretch(const tl_duty_rules *rules)
{
    double shift_hours = TL_US_DRIVING_HOURS + TL_US_BREAK_HOURS;
    double shifts = 2 * rules->cycle_hours / TL_US_DRIVING_HOURS;
    double with_restart = (shifts - 1) * shift_hours + rules->restart_hours;
    return fmin(with_restart, rules->cycle_days * TL_HOURS_PER_DAY) / (2 * rules->cycle_hours);
}

const tl_rule_set tl_rules_us_team = {drive, work, slack_hours, next_gain,
                                      .calendar_stretch = calendar_stretch};
