/* A rule set answers the questions of duty.h under one body of rules. Each is one file that ends in
 * its tl_rule_set; duty.c chooses among them. `drive` and `work` are given positive hours. */
#ifndef TL_FLEET_DUTY_RULE_SET_H
#define TL_FLEET_DUTY_RULE_SET_H

#include <math.h>

#include "models/fleet/duty.h"

/* Forgives rounding, so that a drive of exactly 8 hours does not end with a break. It is well above
 * the spacing of doubles at 100 years. */
#define TL_GRACE_HOURS 1e-8

typedef tl_time tl_duty_task(tl_duty *duty, const tl_duty_rules *rules, tl_time start, double hours,
                             const tl_logbook *logbook);

typedef struct tl_rule_set {
    tl_duty_task *drive, *work;
    double (*slack_hours)(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                          double driving_hours, double other_hours);
    tl_time (*next_gain)(const tl_duty *duty, const tl_duty_rules *rules, tl_time now);
    double (*calendar_stretch)(const tl_duty_rules *rules);
    /* A short cut to the result of `drive`. May be NULL. */
    tl_time (*arrival)(const tl_duty *duty, const tl_duty_rules *rules, tl_time start,
                       double hours);
    /* May be NULL. */
    tl_restart_outlook (*restart_outlook)(const tl_duty *duty, const tl_duty_rules *rules,
                                          tl_time start);
} tl_rule_set;

extern const tl_rule_set tl_rules_none, tl_rules_us, tl_rules_us_team, tl_rules_us_short_haul,
    tl_rules_us_waiting, tl_rules_eu;

/* Unlike fmin, compiles to one instruction. */
static inline double tl_least(double a, double b)
{
    return a < b ? a : b;
}

/* Returns the end of the spell. */
static inline tl_time tl_log_spell(const tl_logbook *logbook, int seat, tl_duty_status status,
                                   tl_time start, double hours)
{
    if (logbook)
        logbook->record(logbook->context, seat, status, start, start + hours);
    return start + hours;
}

/* Rounding must not leave a sliver of the move for after the next stop. */
static inline double tl_spell_hours(double hours_to_go, double legal_hours)
{
    return hours_to_go <= legal_hours + TL_GRACE_HOURS ? hours_to_go : legal_hours;
}

/* A plan claims only half of the grace, so that a job put off by its whole slack still fits. */
static inline double tl_planned_hours(double driving_hours)
{
    return driving_hours - TL_GRACE_HOURS / 2;
}

static inline int tl_last_seat_to_work(const tl_duty *duty)
{
    return duty->seats[1].last_work_end > duty->seats[0].last_work_end;
}

/* A driver who has waited may finish the rest before setting out, which is `saved_hours` shorter
 * than a rest on the way but gives up the `left_hours` of this shift. It pays if more is saved than
 * given up, and the move then needs no more shifts. */
static inline bool tl_pays_to_rest_first(double saved_hours, double left_hours, double hours_to_go,
                                         double shift_hours)
{
    double hours = hours_to_go - TL_GRACE_HOURS;
    return saved_hours >= left_hours && hours > left_hours &&
           ceil(hours / shift_hours) == ceil((hours - left_hours) / shift_hours);
}

#endif
