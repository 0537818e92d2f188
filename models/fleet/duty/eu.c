/* One EU driver or two: Regulation (EC) 561/2006. A stop is as short as the rules allow, except
 * where a longer one now spares a whole stop later in the same move. */
#include "models/fleet/duty/eu_clock.h"

static tl_time weekly_rest_due(const tl_eu_crew *crew)
{
    return crew->seats[0].weekly_rest_due;
}

static tl_time latest_end(const tl_eu_crew *crew)
{
    return tl_least(tl_eu_day_end(crew), weekly_rest_due(crew));
}

static tl_time daily_rest_end(const tl_duty *duty, const tl_eu_crew *crew)
{
    return crew->stopped + tl_eu_rest_hours(&duty->seats[0].eu, crew->count);
}

static tl_time weekly_rest_end(const tl_eu_crew *crew)
{
    return crew->stopped + TL_EU_WEEKLY_REST_HOURS;
}

static double crew_left_hours(const tl_eu_crew *crew, bool extended)
{
    double hours = 0;
    for (int seat = 0; seat < crew->count; seat++)
        hours += tl_eu_day_left_hours(&crew->seats[seat], extended);
    return hours;
}

/* For driving that would be one person's, counted from the last break. */
static double breaks_hours(double driving_hours)
{
    double stints = ceil((driving_hours - TL_GRACE_HOURS) / TL_EU_UNTIL_BREAK_HOURS);
    return fmax(0, stints - 1) * TL_EU_BREAK_HOURS;
}

/* A tenth hour often costs a break, and there are two a week. They go to moves that they spare a
 * daily rest. */
static bool pays_to_extend(const tl_eu_crew *crew, double hours_to_go)
{
    double day_hours = crew->count * TL_EU_DAY_DRIVING_HOURS;
    double regular_hours = crew_left_hours(crew, false);
    double beyond_today = hours_to_go - regular_hours - TL_GRACE_HOURS;
    double spare_hours = crew_left_hours(crew, true) - regular_hours;
    if (beyond_today > day_hours && crew->seats[0].long_days == 0)
        spare_hours *= TL_EU_LONG_DAYS;
    return beyond_today > 0 && fmod(beyond_today, day_hours) <= spare_hours;
}

static bool pays_to_rest_first(const tl_eu_crew *crew, double hours_to_go)
{
    double left_hours = tl_least(crew_left_hours(crew, true), tl_eu_day_end(crew) - crew->now);
    return !crew->new_day &&
           tl_pays_to_rest_first(crew->now - crew->stopped - TL_EU_BREAK_HOURS, left_hours,
                                 hours_to_go, crew->count * TL_EU_DAY_DRIVING_HOURS);
}

/* If a new day would be cut short by the weekly rest, the rest just taken is better made that. */
static bool needs_weekly_rest(const tl_eu_crew *crew, double hours_to_go)
{
    double hours_until_due = weekly_rest_due(crew) - crew->now;
    double day_hours = tl_least(hours_to_go, crew->count * TL_EU_DAY_DRIVING_HOURS);
    return hours_until_due <= TL_GRACE_HOURS ||
           (crew->new_day && hours_until_due + TL_GRACE_HOURS < day_hours);
}

/* Who may drive, and for how long. With no hours, nobody may before `next_chance`. */
typedef struct {
    int seat;
    double hours;
    tl_time next_chance;
} stint;

/* What the limits on working time allow of work that needs `least_hours` in one spell. */
static stint working_stint(const tl_duty *duty, const tl_eu_crew *crew, int seat,
                           double least_hours)
{
    if (!crew->rules->limits_working_time)
        return (stint){seat, .hours = INFINITY};
    const tl_working_time *work = &crew->seats[seat].work;
    const tl_clock *before = &duty->seats[seat];
    double week_left = tl_working_week_left_hours(work);
    double day_left = tl_working_day_left_hours(work, crew->now);
    double until_break = tl_working_until_break_hours(work);
    if (week_left < least_hours - TL_GRACE_HOURS)
        return (stint){.next_chance = tl_eu_week_end(crew)};
    if (day_left < least_hours - TL_GRACE_HOURS)
        return (stint){.next_chance = daily_rest_end(duty, crew)};
    if (until_break < least_hours - TL_GRACE_HOURS)
        return (stint){.next_chance = before->last_work_end +
                                      tl_working_break_hours(&before->eu.work, least_hours)};
    return (stint){seat, .hours = tl_least(tl_least(week_left, day_left), until_break)};
}

static stint stint_of(const tl_duty *duty, const tl_eu_crew *crew, int seat, double hours_to_go)
{
    const tl_eu_clock *clock = &crew->seats[seat];
    const tl_clock *before = &duty->seats[seat];
    double day_left = tl_least(tl_eu_day_left_hours(clock, pays_to_extend(crew, hours_to_go)),
                               tl_eu_day_end(crew) - crew->now);
    double until_break = TL_EU_UNTIL_BREAK_HOURS - clock->driven_since_break_hours;
    if (tl_eu_week_left_hours(clock) <= TL_GRACE_HOURS)
        return (stint){.next_chance = tl_eu_week_end(crew)};
    if (needs_weekly_rest(crew, hours_to_go))
        return (stint){.next_chance = weekly_rest_end(crew)};
    if (day_left <= TL_GRACE_HOURS || pays_to_rest_first(crew, hours_to_go))
        return (stint){.next_chance = daily_rest_end(duty, crew)};
    if (until_break <= TL_GRACE_HOURS)
        return (stint){.next_chance = before->last_work_end + tl_eu_break_hours(&before->eu)};
    double this_week = tl_least(weekly_rest_due(crew), tl_eu_week_end(crew)) - crew->now;
    stint next = working_stint(duty, crew, seat, 2 * TL_GRACE_HOURS);
    next.hours = tl_least(next.hours, tl_least(tl_least(day_left, until_break), this_week));
    return next;
}

/* A day is begun by the one with more of the week left, so that both run out together. */
static int first_in_turn(const tl_duty *duty, const tl_eu_crew *crew)
{
    if (crew->count == 1 || !crew->new_day)
        return tl_last_seat_to_work(duty);
    return tl_eu_week_left_hours(&crew->seats[1]) > tl_eu_week_left_hours(&crew->seats[0]);
}

typedef stint stint_rule(const tl_duty *duty, const tl_eu_crew *crew, int seat, double hours);

static stint next_stint(stint_rule *rule, const tl_duty *duty, const tl_eu_crew *crew, double hours)
{
    stint own = rule(duty, crew, first_in_turn(duty, crew), hours);
    if (own.hours > 0 || crew->count == 1)
        return own;
    stint mate = rule(duty, crew, !first_in_turn(duty, crew), hours);
    return mate.hours > 0 || mate.next_chance < own.next_chance ? mate : own;
}

static tl_time drive(tl_duty *duty, const tl_duty_rules *rules, tl_time now, double hours,
                     const tl_logbook *logbook)
{
    while (hours > 0) {
        tl_eu_crew crew = tl_eu_crew_at(duty, rules, now);
        stint next = next_stint(stint_of, duty, &crew, hours);
        if (next.hours == 0) {
            now = next.next_chance;
            continue;
        }
        double spell = tl_spell_hours(hours, next.hours);
        tl_eu_charge(duty, &crew, next.seat, TL_DRIVING, spell);
        now = tl_log_spell(logbook, next.seat, TL_DRIVING, now, spell);
        hours -= spell;
    }
    return now;
}

static tl_eu_crew crew_rested_for(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                                  double hours)
{
    tl_eu_crew crew = tl_eu_crew_at(duty, rules, start);
    if (!crew.new_day && crew.now + hours > latest_end(&crew) + TL_GRACE_HOURS)
        crew = tl_eu_crew_at(duty, rules, daily_rest_end(duty, &crew));
    if (tl_least(crew.now + hours, tl_eu_day_end(&crew)) > weekly_rest_due(&crew) + TL_GRACE_HOURS)
        crew = tl_eu_crew_at(duty, rules, weekly_rest_end(&crew));
    return crew;
}

/* Work that would overrun a limit waits for the break or the rest. If it is too long even then, the
 * driver is released at the limit, and the dock finishes alone. */
static tl_time work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                    const tl_logbook *logbook)
{
    double least_hours = fmax(2 * TL_GRACE_HOURS, tl_least(hours, TL_EU_UNBROKEN_WORK_HOURS));
    tl_eu_crew crew;
    stint next = {.next_chance = start};
    do {
        crew = crew_rested_for(duty, rules, next.next_chance, hours);
        next = next_stint(working_stint, duty, &crew, least_hours);
    } while (next.hours == 0);
    double spell = tl_spell_hours(hours, tl_least(next.hours, tl_eu_day_end(&crew) - crew.now));
    tl_eu_charge(duty, &crew, next.seat, TL_ON_DUTY, spell);
    tl_log_spell(logbook, next.seat, TL_ON_DUTY, crew.now, spell);
    return crew.now + hours;
}

/* When so much more work must have ended, less the breaks that the limits on working time add. */
static tl_time latest_end_of_work(const tl_eu_crew *crew, double hours)
{
    tl_time end = latest_end(crew);
    double breaks = 0;
    for (int seat = 0; crew->rules->limits_working_time && seat < crew->count; seat++) {
        const tl_working_time *work = &crew->seats[seat].work;
        if (hours > tl_working_week_left_hours(work))
            return -INFINITY;
        end = tl_least(end, tl_working_latest_end(work, crew->now, hours));
        if (work->day_hours + hours > TL_EU_UNBROKEN_WORK_HOURS)
            breaks = TL_EU_WORK_BREAKS_HOURS;
    }
    return end - breaks;
}

/* Allows for a team's breaks as if the truck stood for them, as it does once one of the two has run
 * out of hours. */
static double slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                          double driving_hours, double other_hours)
{
    tl_eu_crew crew = tl_eu_crew_at(duty, rules, start);
    double driving = tl_planned_hours(driving_hours);
    if (driving > crew_left_hours(&crew, true))
        return -INFINITY;
    double driven =
        fmax(crew.seats[0].driven_since_break_hours, crew.seats[1].driven_since_break_hours);
    return latest_end_of_work(&crew, driving + other_hours) - start - driving - other_hours -
           breaks_hours(driven + driving_hours);
}

/* A weekly rest that is soon due would take the shift away again from a driver who idles on, so the
 * shift is in hand only if it stays so until that rest is complete. */
static bool has_whole_shift(const tl_eu_crew *crew)
{
    const double day_hours = TL_HOURS_PER_DAY - TL_EU_REGULAR_REST_HOURS;
    for (int seat = 0; crew->rules->limits_working_time && seat < crew->count; seat++)
        if (tl_working_week_left_hours(&crew->seats[seat].work) < day_hours)
            return false;
    return crew->new_day && crew_left_hours(crew, false) >= TL_EU_DAY_DRIVING_HOURS &&
           fmax(crew->now, weekly_rest_end(crew)) + day_hours <= weekly_rest_due(crew);
}

static tl_time next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    static const double rests_hours[] = {TL_EU_REDUCED_REST_HOURS, TL_EU_REGULAR_REST_HOURS,
                                         TL_EU_WEEKLY_REST_HOURS};
    tl_eu_crew crew = tl_eu_crew_at(duty, rules, now);
    if (has_whole_shift(&crew))
        return INFINITY;
    tl_time by_calendar = tl_eu_week_end(&crew);
    if (rules->limits_working_time)
        by_calendar = tl_least(by_calendar, tl_next_dawn(now));
    for (size_t i = 0; i < sizeof rests_hours / sizeof *rests_hours; i++)
        if (crew.stopped + rests_hours[i] > now + TL_GRACE_HOURS)
            return tl_least(crew.stopped + rests_hours[i], by_calendar);
    return by_calendar;
}

/* The limit on two weeks' driving binds before any rest does. */
static double calendar_stretch(const tl_duty_rules *rules)
{
    return 2 * TL_HOURS_PER_WEEK / (rules->seats * TL_EU_FORTNIGHT_DRIVING_HOURS);
}

const tl_rule_set tl_rules_eu = {drive, work, slack_hours, next_gain,
                                 .calendar_stretch = calendar_stretch};
