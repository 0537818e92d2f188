/* One person's hours under 49 CFR 395.3, which the US rule sets share. Inline, because dispatch
 * spends its time here. */
#ifndef TL_FLEET_DUTY_US_CLOCK_H
#define TL_FLEET_DUTY_US_CLOCK_H

#include <string.h>

#include "models/fleet/duty/rule_set.h"

#define TL_US_DRIVING_HOURS 11.0
#define TL_US_WINDOW_HOURS 14.0
#define TL_US_REST_HOURS 10.0
#define TL_US_UNTIL_BREAK_HOURS 8.0
#define TL_US_BREAK_HOURS 0.5
#define TL_US_SHORT_HALF_HOURS 2.0

/* What each limit leaves. Any may be negative. */
typedef struct {
    double driving, window, cycle, until_break;
} tl_us_hours;

/* us_split.c: the shift after a rest of 2 to 10 hours that ends `now`. */
tl_us_shift tl_split_after_rest(const tl_clock *clock, tl_time now);

/* us_split.c: the shortest rest that renews the shift. */
double tl_split_rest_hours(const tl_us_shift *shift);

/* us_stops.c: when the driver next takes the wheel, which is `now` unless a stop is due or pays.
 * `then` gets what is left at that time. */
tl_time tl_us_next_start(const tl_clock *clock, const tl_duty_rules *rules, tl_time now,
                         double hours_to_go, tl_us_hours *then);

/* us_stops.c: tl_duty_next_gain, for one person. */
tl_time tl_us_next_gain(const tl_clock *clock, const tl_duty_rules *rules, tl_time now);

static inline bool tl_us_off_for(const tl_clock *clock, tl_time now, double hours)
{
    return now - clock->last_work_end + TL_GRACE_HOURS >= hours;
}

/* The shift as it would stand if work began now. */
static inline tl_us_shift tl_us_shift_at(const tl_clock *clock, const tl_duty_rules *rules,
                                         tl_time now)
{
    if (tl_us_off_for(clock, now, TL_US_REST_HOURS))
        return (tl_us_shift){.window_end = now + TL_US_WINDOW_HOURS};
    if (rules->sleeper_split && tl_us_off_for(clock, now, TL_US_SHORT_HALF_HOURS))
        return tl_split_after_rest(clock, now);
    return clock->us.shift;
}

static inline long tl_us_day_of(tl_time time)
{
    return (long)((time + TL_GRACE_HOURS) * (1.0 / TL_HOURS_PER_DAY));
}

static inline tl_time tl_us_start_of_day(long day)
{
    return (double)day * TL_HOURS_PER_DAY;
}

static inline size_t tl_us_slot_of(long day)
{
    return (size_t)day % TL_MAX_CYCLE_DAYS;
}

/* What the cycle leaves on that day, with no more work and no restart. */
static inline double tl_us_cycle_on_day(const tl_clock *clock, const tl_duty_rules *rules, long day)
{
    const tl_us_clock *us = &clock->us;
    long first_day = (day > us->day ? day : us->day) - rules->cycle_days + 1;
    return rules->cycle_hours -
           (first_day > us->day ? 0 : us->on_duty_since_hours[tl_us_slot_of(first_day)]);
}

static inline double tl_us_driven_since_break(const tl_clock *clock, tl_time now)
{
    bool had_break = now - clock->us.last_driving_end + TL_GRACE_HOURS >= TL_US_BREAK_HOURS;
    return had_break ? 0 : clock->us.driven_since_break_hours;
}

static inline tl_us_hours tl_us_hours_at(const tl_clock *clock, const tl_duty_rules *rules,
                                         tl_time now)
{
    tl_us_shift shift = tl_us_shift_at(clock, rules, now);
    return (tl_us_hours){
        .driving = TL_US_DRIVING_HOURS - shift.driven_hours,
        .window = shift.window_end - now,
        .cycle = tl_us_off_for(clock, now, rules->restart_hours)
                     ? rules->cycle_hours
                     : tl_us_cycle_on_day(clock, rules, tl_us_day_of(now)),
        .until_break = TL_US_UNTIL_BREAK_HOURS - tl_us_driven_since_break(clock, now),
    };
}

/* The driving that is left before a rest. Hours that the next midnight gives back are seen then. */
static inline double tl_us_until_rest(tl_us_hours left)
{
    return tl_least(tl_least(left.driving, left.window), left.cycle);
}

static inline double tl_us_until_stop(tl_us_hours left)
{
    return tl_least(tl_us_until_rest(left), left.until_break);
}

static inline double tl_us_slack_hours(tl_us_hours left, double driving_hours, double other_hours)
{
    double driving = tl_planned_hours(driving_hours);
    if (driving > left.driving || driving + other_hours > left.cycle)
        return -INFINITY;
    double break_hours = driving > left.until_break ? TL_US_BREAK_HOURS : 0;
    return left.window - driving - other_hours - break_hours;
}

/* Credits the time off before the work. A day that begins during the work is charged for its own
 * part only. */
static inline void tl_us_charge_work(tl_clock *clock, const tl_duty_rules *rules, tl_time start,
                                     double hours)
{
    tl_us_clock *us = &clock->us;
    tl_time end = start + hours;
    if (tl_us_off_for(clock, start, TL_US_SHORT_HALF_HOURS))
        us->shift = tl_us_shift_at(clock, rules, start);
    if (tl_us_off_for(clock, start, rules->restart_hours)) {
        memset(us->on_duty_since_hours, 0, sizeof us->on_duty_since_hours);
        us->day = tl_us_day_of(start);
    }
    for (size_t slot = 0; slot < TL_MAX_CYCLE_DAYS; slot++)
        us->on_duty_since_hours[slot] += hours;
    while (tl_us_start_of_day(us->day + 1) < end) {
        us->day++;
        us->on_duty_since_hours[tl_us_slot_of(us->day)] =
            tl_least(hours, end - tl_us_start_of_day(us->day));
    }
    clock->last_work_end = end;
}

static inline void tl_us_charge_driving(tl_clock *clock, const tl_duty_rules *rules, tl_time start,
                                        double hours)
{
    tl_us_charge_work(clock, rules, start, hours);
    clock->us.shift.driven_hours += hours;
    clock->us.driven_since_break_hours = tl_us_driven_since_break(clock, start) + hours;
    clock->us.last_driving_end = start + hours;
}

#endif
