/* What duty.h promises to dispatch holds under every rule set, after any past. */
#include <math.h>

#include "models/fleet/duty.h"
#include "sim/stream.h"
#include "tests/support/check.h"

#define HISTORIES 60
#define STEPS 120

static const struct {
    tl_fleet_section fleet;
    tl_duty_role role;
} drivers[] = {
    {{.restart = true}, TL_ROLE_SOLO},
    {{.restart = true, .duty_cycle = TL_CYCLE_60_7}, TL_ROLE_DAY_CAB},
    {{.restart = false}, TL_ROLE_SOLO},
    {{.restart = true, .sleeper_split = true}, TL_ROLE_SOLO},
    {{.restart = true, .short_haul = true}, TL_ROLE_SHORT_HAUL},
    {{.restart = true}, TL_ROLE_TEAM},
    {{.restart = false}, TL_ROLE_TEAM},
    {{.restart = true, .sleeper_split = true}, TL_ROLE_TEAM},
    {{.hours_of_service = TL_RULES_EU}, TL_ROLE_SOLO},
    {{.hours_of_service = TL_RULES_EU}, TL_ROLE_TEAM},
    {{.restart = true, .waiting_on_duty = true}, TL_ROLE_DAY_CAB},
    {{.restart = true, .waiting_on_duty = true, .short_haul = true}, TL_ROLE_SHORT_HAUL},
    {{.hours_of_service = TL_RULES_EU, .working_time = true}, TL_ROLE_SOLO},
    {{.hours_of_service = TL_RULES_EU, .working_time = true}, TL_ROLE_TEAM},
};
#define DRIVERS (sizeof drivers / sizeof *drivers)

typedef struct {
    tl_duty_rules rules;
    tl_duty duty;
    tl_time now;
    tl_stream stream;
} driver;

/* Every other draw is a whole number of quarter hours, so that limits are met exactly. */
static double draw_hours(driver *who, double most)
{
    double hours = most * tl_stream_uniform(&who->stream);
    return tl_stream_bits(&who->stream) % 2 ? hours : ceil(4 * hours) / 4;
}

static void take_a_step(driver *who)
{
    static const double longest_hours[] = {0.5, 3, 6, 16};
    double hours = draw_hours(who, longest_hours[tl_stream_bits(&who->stream) % 4]);
    uint64_t kind = tl_stream_bits(&who->stream) % 5;
    if (kind < 2)
        who->now = tl_duty_drive(&who->duty, &who->rules, who->now, hours, NULL);
    else if (kind == 2)
        who->now = tl_duty_work(&who->duty, &who->rules, who->now, hours / 2, NULL);
    else
        who->now += hours;
}

/* `check` returns whether it had anything to check. */
static void check_after_every_step(bool (*check)(driver *who))
{
    for (size_t d = 0; d < DRIVERS; d++) {
        int checked = 0;
        for (uint64_t history = 0; history < HISTORIES; history++) {
            driver who = {.rules = tl_duty_rules_for(&drivers[d].fleet, drivers[d].role),
                          .duty = tl_duty_rested(),
                          .stream = tl_stream_open((tl_seed){1, history}, 0, d, 0)};
            for (int step = 0; step < STEPS; step++) {
                take_a_step(&who);
                checked += check(&who);
            }
        }
        assert_true(checked > HISTORIES * STEPS / 20);
    }
}

static void note_stop(void *last_end, int seat, tl_duty_status status, tl_time start, tl_time end)
{
    (void)seat;
    if (status == TL_STANDING_BY)
        return;
    double stop_hours = start - *(tl_time *)last_end;
    assert_true(stop_hours > -1e-6 && stop_hours < 0.75 + 1e-6);
    *(tl_time *)last_end = end;
}

static bool job_needs_no_rest(driver *who)
{
    double most = 6 * who->rules.seats;
    double out = draw_hours(who, most), back = draw_hours(who, most), other = draw_hours(who, 3);
    double slack = tl_duty_slack_hours(&who->duty, &who->rules, who->now, out + back, other);
    if (slack < 0)
        return false;
    for (int third = 0; third <= 3; third++) {
        tl_duty duty = who->duty;
        tl_time now = who->now + slack * third / 3, last_end = now;
        const tl_logbook logbook = {note_stop, &last_end};
        now = tl_duty_drive(&duty, &who->rules, now, out, &logbook);
        now = tl_duty_work(&duty, &who->rules, now, other, &logbook);
        tl_duty_drive(&duty, &who->rules, now, back, &logbook);
    }
    return true;
}

TEST(a_job_put_off_by_no_more_than_its_slack_needs_no_rest)
{
    check_after_every_step(job_needs_no_rest);
}

static bool idling_ends_with_a_whole_shift(driver *who)
{
    tl_time now = who->now;
    for (int gains = 0;; gains++) {
        tl_time gain = tl_duty_next_gain(&who->duty, &who->rules, now);
        if (isinf(gain))
            break;
        assert_true(gain > now && gains < (who->rules.limits_working_time ? 24 : 12));
        now = gain;
    }
    for (int later = 0; later < 8; later++) {
        assert_true(isinf(tl_duty_next_gain(&who->duty, &who->rules, now)));
        assert_true(tl_duty_slack_hours(&who->duty, &who->rules, now, 9,
                                        who->rules.limits_working_time ? 1 : 2) >= 0);
        now += draw_hours(who, 24);
    }
    return true;
}

TEST(an_idle_driver_gains_a_whole_shift_and_keeps_it)
{
    check_after_every_step(idling_ends_with_a_whole_shift);
}

static bool check_arrival(driver *who)
{
    double hours = draw_hours(who, 40);
    tl_duty copy = who->duty;
    assert_near(tl_duty_arrival(&who->duty, &who->rules, who->now, hours),
                tl_duty_drive(&copy, &who->rules, who->now, hours, NULL), 0);
    return true;
}

TEST(the_arrival_that_is_foretold_is_that_of_the_drive)
{
    check_after_every_step(check_arrival);
}

TEST(a_drive_past_the_hours_of_the_outlook_takes_a_restart)
{
    tl_duty_rules rules = tl_duty_rules_for(&drivers[0].fleet, TL_ROLE_SOLO);
    tl_duty duty = tl_duty_rested();
    tl_time now = tl_duty_drive(&duty, &rules, 0, 60, NULL);
    tl_restart_outlook ahead = tl_duty_restart_outlook(&duty, &rules, now);
    assert_near(ahead.hours_left, 10, 1e-9);
    assert_near(ahead.soonest_end, now + 34, 1e-9);
    assert_true(tl_duty_arrival(&duty, &rules, now, 9.9) < now + 9.9 + ahead.extra_hours);
    assert_true(tl_duty_arrival(&duty, &rules, now, 10.1) >= now + 10.1 + ahead.extra_hours);

    rules = tl_duty_rules_for(&drivers[2].fleet, TL_ROLE_SOLO);
    assert_true(isinf(tl_duty_restart_outlook(&duty, &rules, now).hours_left));
}

static bool check_slack_until_gain(driver *who)
{
    if (who->rules.seats > 1 || who->rules.sleeper_split)
        return true;
    if (who->rules.limits_working_time &&
        isinf(tl_duty_next_gain(&who->duty, &who->rules, who->now)))
        return true;
    double driving = draw_hours(who, 30), other = draw_hours(who, 3);
    double slack = tl_duty_slack_hours(&who->duty, &who->rules, who->now, driving, other);
    tl_time later = fmin(who->now + draw_hours(who, 12),
                         tl_duty_next_gain(&who->duty, &who->rules, who->now) - 1e-6);
    if (slack >= 0 || later < who->now)
        return false;
    assert_true(slack >= -TL_SLACK_FROM_BREAKS_HOURS ||
                tl_duty_slack_hours(&who->duty, &who->rules, later, driving, other) < 0);
    return true;
}

TEST(a_job_far_too_long_for_a_day_cab_stays_so_until_the_next_gain)
{
    check_after_every_step(check_slack_until_gain);
}

TEST(a_rested_driver_has_the_slack_that_the_rules_leave)
{
    const tl_fleet_section us = {0}, eu = {.hours_of_service = TL_RULES_EU};
    tl_duty_rules us_solo = tl_duty_rules_for(&us, TL_ROLE_DAY_CAB);
    tl_duty_rules eu_solo = tl_duty_rules_for(&eu, TL_ROLE_DAY_CAB);
    tl_duty duty = tl_duty_rested();
    assert_near(tl_duty_slack_hours(&duty, &us_solo, 0, 11, 1), 14 - 12.5, 1e-6);
    assert_near(tl_duty_slack_hours(&duty, &eu_solo, 0, 10, 1), 15 - 12.5, 1e-6);
    assert_true(tl_duty_slack_hours(&duty, &us_solo, 0, 11.1, 0) < 0);
    assert_true(tl_duty_slack_hours(&duty, &eu_solo, 0, 10.1, 0) < 0);
}

TEST(the_calendar_stretch_is_that_of_an_endless_drive)
{
    const double hours = 20000;
    for (size_t d = 0; d < DRIVERS; d++) {
        tl_duty_rules rules = tl_duty_rules_for(&drivers[d].fleet, drivers[d].role);
        tl_duty duty = tl_duty_rested();
        double stretch = tl_duty_drive(&duty, &rules, 0, hours, NULL) / hours;
        assert_near(tl_duty_calendar_stretch(&rules) / stretch, 1, 0.03);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_job_put_off_by_no_more_than_its_slack_needs_no_rest),
        cmocka_unit_test(an_idle_driver_gains_a_whole_shift_and_keeps_it),
        cmocka_unit_test(a_drive_past_the_hours_of_the_outlook_takes_a_restart),
        cmocka_unit_test(the_arrival_that_is_foretold_is_that_of_the_drive),
        cmocka_unit_test(a_job_far_too_long_for_a_day_cab_stays_so_until_the_next_gain),
        cmocka_unit_test(a_rested_driver_has_the_slack_that_the_rules_leave),
        cmocka_unit_test(the_calendar_stretch_is_that_of_an_endless_drive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
