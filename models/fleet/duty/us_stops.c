/* How long a US driver stops. A stop is as short as the rules allow, except where a longer one now
 * spares a whole stop later in the same move. */
#include "models/fleet/duty/us_clock.h"

/* The next length of this time off at which the shift may gain. */
static tl_time next_rest_end(const tl_clock *clock, const tl_duty_rules *rules, tl_time now)
{
    double hours = TL_US_REST_HOURS;
    if (rules->sleeper_split) {
        double second_half = tl_split_rest_hours(&clock->us.shift);
        if (!tl_us_off_for(clock, now, TL_US_SHORT_HALF_HOURS))
            hours = TL_US_SHORT_HALF_HOURS;
        else if (!tl_us_off_for(clock, now, second_half))
            hours = second_half;
    }
    return clock->last_work_end + hours;
}

/* With the cycle used up: the end of a restart, or an earlier midnight at which old days have given
 * back a shift, or the rest of the move. With no restart to lose, any hours are worth driving. */
static tl_time cycle_reopens(const tl_clock *clock, const tl_duty_rules *rules, tl_time now,
                             double hours_to_go)
{
    double wanted = isinf(rules->restart_hours) ? 0 : tl_least(hours_to_go, TL_US_DRIVING_HOURS);
    double least_left = fmax(wanted - TL_GRACE_HOURS, TL_GRACE_HOURS);
    long day = tl_us_day_of(now) + 1;
    while (tl_us_cycle_on_day(clock, rules, day) <= least_left)
        day++;
    return tl_least(tl_us_start_of_day(day), clock->last_work_end + rules->restart_hours);
}

/* Where a new shift would use up the cycle, the rest just taken is better made the restart if that
 * is nearly complete, or if one would have to follow anyway. */
static bool pays_to_restart_first(const tl_clock *clock, const tl_duty_rules *rules, tl_time now,
                                  double cycle_left, double hours_to_go)
{
    if (cycle_left + TL_GRACE_HOURS >= tl_least(hours_to_go, TL_US_DRIVING_HOURS) ||
        isinf(rules->restart_hours) || !tl_us_off_for(clock, now, TL_US_REST_HOURS))
        return false;
    tl_time used_up = now + cycle_left;
    long day = tl_us_day_of(used_up + TL_US_BREAK_HOURS);
    if (tl_us_cycle_on_day(clock, rules, day) > cycle_left + TL_GRACE_HOURS)
        return false;
    long last_day = tl_us_day_of(used_up + TL_US_BREAK_HOURS + rules->restart_hours);
    bool restart_follows = tl_us_cycle_on_day(clock, rules, last_day) + TL_GRACE_HOURS <
                           tl_least(hours_to_go, cycle_left + TL_US_DRIVING_HOURS);
    double later_stop_hours =
        restart_follows ? rules->restart_hours
                        : tl_least(tl_us_start_of_day(day + 1) - used_up, TL_US_REST_HOURS);
    double wait_hours = clock->last_work_end + rules->restart_hours - now;
    return tl_pays_to_rest_first(later_stop_hours - wait_hours - TL_US_BREAK_HOURS, cycle_left,
                                 hours_to_go, TL_US_DRIVING_HOURS);
}

static bool pays_to_rest_first(const tl_clock *clock, const tl_duty_rules *rules, tl_time now,
                               double shift_left, double hours_to_go)
{
    double off_hours = now - clock->last_work_end;
    if (off_hours < shift_left || tl_us_off_for(clock, now, TL_US_REST_HOURS))
        return false;
    tl_us_shift shift = tl_us_shift_at(clock, rules, now);
    double saved_hours =
        tl_split_rest_hours(&shift) - (TL_US_REST_HOURS - off_hours) - TL_US_BREAK_HOURS;
    return tl_pays_to_rest_first(saved_hours, shift_left, hours_to_go, TL_US_DRIVING_HOURS);
}

tl_time tl_us_next_start(const tl_clock *clock, const tl_duty_rules *rules, tl_time now,
                         double hours_to_go, tl_us_hours *then)
{
    for (;;) {
        tl_us_hours left = *then = tl_us_hours_at(clock, rules, now);
        double shift_left = tl_least(left.driving, left.window);
        if (left.cycle <= TL_GRACE_HOURS)
            now = cycle_reopens(clock, rules, now, hours_to_go);
        else if (shift_left <= TL_GRACE_HOURS)
            now = next_rest_end(clock, rules, now);
        else if (left.until_break <= TL_GRACE_HOURS)
            now = clock->us.last_driving_end + TL_US_BREAK_HOURS;
        else if (left.cycle >= hours_to_go &&
                 pays_to_rest_first(clock, rules, now, shift_left, hours_to_go))
            now = clock->last_work_end + TL_US_REST_HOURS;
        else if (pays_to_restart_first(clock, rules, now, left.cycle, hours_to_go))
            now = clock->last_work_end + rules->restart_hours;
        else
            return now;
    }
}

tl_time tl_us_next_gain(const tl_clock *clock, const tl_duty_rules *rules, tl_time now)
{
    tl_time gain = INFINITY;
    if (!tl_us_off_for(clock, now, TL_US_REST_HOURS))
        gain = next_rest_end(clock, rules, now);
    if (tl_us_hours_at(clock, rules, now).cycle >= TL_US_WINDOW_HOURS)
        return gain;
    return tl_least(gain, tl_least(tl_us_start_of_day(tl_us_day_of(now) + 1),
                                   clock->last_work_end + rules->restart_hours));
}
