/* No rules: nothing limits work. */
#include "models/fleet/duty/rule_set.h"

static tl_time drive(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                     const tl_logbook *logbook)
{
    (void)duty, (void)rules;
    return tl_log_spell(logbook, 0, TL_DRIVING, start, hours);
}

static tl_time work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                    const tl_logbook *logbook)
{
    (void)duty, (void)rules;
    return tl_log_spell(logbook, 0, TL_ON_DUTY, start, hours);
}

static double slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                          double driving_hours, double other_hours)
{
    (void)duty, (void)rules, (void)start, (void)driving_hours, (void)other_hours;
    return INFINITY;
}

static tl_time next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    (void)duty, (void)rules, (void)now;
    return INFINITY;
}

static double calendar_stretch(const tl_duty_rules *rules)
{
    (void)rules;
    return 1;
}

const tl_rule_set tl_rules_none = {drive, work, slack_hours, next_gain,
                                   .calendar_stretch = calendar_stretch};
