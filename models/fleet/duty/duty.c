/* Chooses the rule set for a driver, and passes each question on to it. */
#include "models/fleet/duty/rule_set.h"

static const tl_rule_set *rule_set_for(const tl_fleet_section *fleet, tl_duty_role role)
{
    if (fleet->hours_of_service == TL_RULES_NONE)
        return &tl_rules_none;
    if (fleet->hours_of_service == TL_RULES_EU)
        return &tl_rules_eu;
    if (role == TL_ROLE_TEAM)
        return &tl_rules_us_team;
    return role == TL_ROLE_SHORT_HAUL && fleet->short_haul ? &tl_rules_us_short_haul : &tl_rules_us;
}

tl_duty_rules tl_duty_rules_for(const tl_fleet_section *fleet, tl_duty_role role)
{
    bool every_day = fleet->duty_cycle == TL_CYCLE_70_8;
    bool has_berth = role == TL_ROLE_SOLO || role == TL_ROLE_TEAM;
    const tl_rule_set *set = rule_set_for(fleet, role);
    bool waits_on_duty =
        fleet->waiting_on_duty && !has_berth && fleet->hours_of_service == TL_RULES_US;
    return (tl_duty_rules){
        .set = waits_on_duty ? &tl_rules_us_waiting : set,
        .work_may_wait = set == &tl_rules_eu || set == &tl_rules_us_short_haul,
        .reads_one_seat = set == &tl_rules_us && !waits_on_duty,
        .seats = role == TL_ROLE_TEAM ? 2 : 1,
        .cycle_days = every_day ? 8 : 7,
        .cycle_hours = every_day ? 70 : 60,
        .restart_hours = fleet->restart ? 34 : INFINITY,
        .sleeper_split = fleet->sleeper_split && has_berth,
        .when_relieved = waits_on_duty ? set : NULL,
        .limits_working_time = fleet->working_time,
    };
}

const tl_duty tl_rested_duty = {
    {{.last_work_end = -2 * TL_HOURS_PER_WEEK}, {.last_work_end = -2 * TL_HOURS_PER_WEEK}}};

tl_time tl_duty_drive(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                      const tl_logbook *logbook)
{
    return hours > 0 ? rules->set->drive(duty, rules, start, hours, logbook) : start;
}

tl_time tl_duty_arrival(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                        double hours)
{
    if (hours > 0 && rules->set->arrival)
        return rules->set->arrival(duty, rules, start, hours);
    tl_duty copy;
    tl_duty_copy(&copy, duty);
    return tl_duty_drive(&copy, rules, start, hours, NULL);
}

tl_time tl_duty_work(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                     const tl_logbook *logbook)
{
    return hours > 0 ? rules->set->work(duty, rules, start, hours, logbook) : start;
}

void tl_duty_relieve(tl_duty *duty, const tl_duty_rules *rules)
{
    if (rules->when_relieved)
        duty->seats[0].us.shift.stands_by = false;
}

double tl_duty_slack_hours(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                           double driving_hours, double other_hours)
{
    return rules->set->slack_hours(duty, rules, start, driving_hours, other_hours);
}

tl_time tl_duty_next_gain(const tl_duty *duty, const tl_duty_rules *rules, tl_time now)
{
    return rules->set->next_gain(duty, rules, now);
}

tl_restart_outlook tl_duty_restart_outlook(const tl_duty *duty, const tl_duty_rules *rules,
                                           tl_time start)
{
    return rules->set->restart_outlook && isfinite(rules->restart_hours) && !rules->sleeper_split
               ? rules->set->restart_outlook(duty, rules, start)
               : (tl_restart_outlook){.hours_left = INFINITY};
}

double tl_duty_calendar_stretch(const tl_duty_rules *rules)
{
    return rules->set->calendar_stretch(rules);
}
