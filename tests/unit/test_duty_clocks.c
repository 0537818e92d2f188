/* Arrival times worked out by hand from the regulations. */
#include <math.h>
#include <stdlib.h>

#include "models/fleet/duty.h"
#include "tests/support/check.h"

#define US(...) ((tl_fleet_section){.restart = true, __VA_ARGS__})
#define SOLO US(), TL_ROLE_SOLO
#define SPLIT US(.sleeper_split = true), TL_ROLE_SOLO
#define SHORT_HAUL US(.short_haul = true), TL_ROLE_SHORT_HAUL
#define EU(role) ((tl_fleet_section){.hours_of_service = TL_RULES_EU}), role

/* When a rested driver ends a plan that starts at time zero. "d8 r2 w1" drives for 8 hours, waits
 * for 2 and works for 1. */
static tl_time end_of(tl_fleet_section fleet, tl_duty_role role, const char *plan)
{
    tl_duty_rules rules = tl_duty_rules_for(&fleet, role);
    tl_duty duty = tl_duty_rested();
    tl_time now = 0;
    while (*plan) {
        char *end;
        double hours = strtod(plan + 1, &end);
        if (*plan == 'r')
            now += hours;
        else
            now = (*plan == 'd' ? tl_duty_drive : tl_duty_work)(&duty, &rules, now, hours, NULL);
        plan = end + (*end == ' ');
    }
    return now;
}

#define assert_ends_at(time, ...) assert_near(end_of(__VA_ARGS__), time, 1e-6)

TEST(a_us_move_stops_only_when_a_limit_is_passed)
{
    assert_ends_at(8, SOLO, "d8");
    assert_ends_at(11.5, SOLO, "d11");
    assert_ends_at(51, SOLO, "d30");
    assert_ends_at(14, SOLO, "w9 d5");
    assert_ends_at(25, SOLO, "w9 d6");
}

TEST(loading_counts_as_the_thirty_minute_break)
{
    assert_ends_at(10.5, SOLO, "d5 w0.5 d5");
    assert_ends_at(10.5, SOLO, "d5 w0.25 r0.25 d5");
    assert_ends_at(10.9, SOLO, "d5 w0.4 d5");
}

TEST(a_short_wait_counts_towards_the_stop_that_is_due)
{
    assert_ends_at(9.5, SOLO, "d8 r0.2 d1");
    assert_ends_at(22.5, SOLO, "d11 r4 d1");
    assert_ends_at(105, SOLO, "w70 r20 d1");
}

TEST(a_rest_that_is_nearly_complete_is_finished_before_setting_out)
{
    assert_ends_at(19, SOLO, "d4 r9 d5");
    assert_ends_at(14, SOLO, "d4 r9 d1");
}

TEST(a_rest_is_made_the_restart_where_one_would_follow_anyway)
{
    assert_ends_at(68 + 34 + 8, SOLO, "w68 d8");
    assert_ends_at(68 + 10 + 2, SOLO, "w68 d2");
}

TEST(old_days_give_back_their_hours_at_midnight)
{
    const tl_fleet_section every_day = {0}, six_days = {.duty_cycle = TL_CYCLE_60_7};
    assert_ends_at(8 * 24 + 1, every_day, TL_ROLE_SOLO, "w70 d1");
    assert_ends_at(7 * 24 + 1, six_days, TL_ROLE_SOLO, "w60 d1");
    /* The first day gives back 2 hours, which are driven at once. */
    assert_ends_at(9 * 24 + 3, every_day, TL_ROLE_SOLO, "r22 w70 d5");
}

TEST(a_wait_pairs_with_a_rest_in_the_berth)
{
    assert_ends_at(6 + 3 + 5 + 7 + 6, SPLIT, "d6 r3 d11");
    assert_ends_at(6 + 2 + 5 + 8 + 6, SPLIT, "d6 r2 d11");
    assert_ends_at(7 + 8 + 4 + 2 + 7, SPLIT, "d7 r8 d11");
    assert_ends_at(6 + 1.9 + 5 + 10 + 6, SPLIT, "d6 r1.9 d11");
}

TEST(after_a_split_the_limits_run_from_the_end_of_the_first_rest)
{
    assert_ends_at(6 + 3 + 5 + 7 + 6 + 3 + 1, SPLIT, "d6 r3 d12");
    assert_ends_at(2 + 3 + 12 + 7 + 2 + 3 + 1, SPLIT, "d2 r3 w12 d3");
}

TEST(a_half_rest_does_not_count_against_the_fourteen_hours)
{
    assert_ends_at(19, SPLIT, "w6 r5 d8");
}

TEST(a_day_cab_has_no_berth_to_split_a_rest_in)
{
    assert_ends_at(6 + 3 + 5 + 10 + 6, US(.sleeper_split = true), TL_ROLE_DAY_CAB, "d6 r3 d11");
}

TEST(a_us_team_stops_for_breaks_only_and_with_the_split_not_at_all)
{
    assert_ends_at(62, US(), TL_ROLE_TEAM, "d60");
    assert_ends_at(60, US(.sleeper_split = true), TL_ROLE_TEAM, "d60");
}

TEST(short_haul_waives_the_break_on_a_day_that_ends_in_time)
{
    assert_ends_at(10, SHORT_HAUL, "d5 d5");
    assert_ends_at(14, SHORT_HAUL, "w3.5 d5 d5");
    assert_ends_at(9.5, SHORT_HAUL, "d9");
    assert_ends_at(22.5, SHORT_HAUL, "d6 d6");
}

TEST(no_work_passes_the_fourteenth_hour_of_an_exempt_day)
{
    assert_ends_at(14, SHORT_HAUL, "d5 d5 w4");
    assert_ends_at(25, SHORT_HAUL, "d5 d5 w5");
}

TEST(an_eu_break_is_45_minutes_or_15_and_then_30_and_never_work)
{
    assert_ends_at(9.75, EU(TL_ROLE_SOLO), "d9");
    assert_ends_at(6.75, EU(TL_ROLE_SOLO), "d2 r0.25 d4");
    assert_ends_at(7.25, EU(TL_ROLE_SOLO), "d2 r0.5 d1 r0.25 d3");
    assert_ends_at(7.75, EU(TL_ROLE_SOLO), "d2 w1 d4");
}

TEST(the_tenth_hour_is_driven_twice_a_week_where_it_spares_a_rest)
{
    assert_ends_at(11.5, EU(TL_ROLE_SOLO), "d10");
    assert_ends_at(9.75 + 9 + 3, EU(TL_ROLE_SOLO), "d12");
    assert_ends_at(45 + 9.75 + 9 + 1, EU(TL_ROLE_SOLO), "d10 r11 d10 r11 d10");
}

TEST(the_fourth_daily_rest_is_not_reduced_unless_split)
{
    assert_ends_at(5 * 9.75 + 3 * 9 + 11, EU(TL_ROLE_SOLO), "d45");
    assert_ends_at(4 * 9.75 + 2.25 + 4 * 9 + 2, EU(TL_ROLE_SOLO), "d31.5 r3 d6.5");
}

TEST(eu_loading_that_would_overrun_the_day_waits_for_the_rest)
{
    assert_ends_at(15, EU(TL_ROLE_SOLO), "d4 w11");
    assert_ends_at(4 + 9 + 12, EU(TL_ROLE_SOLO), "d4 w12");
}

TEST(eu_driving_is_held_to_56_hours_a_week_and_90_in_two)
{
    assert_ends_at(168 + 4, EU(TL_ROLE_SOLO), "d60");
    assert_ends_at(2 * 168 + 4, EU(TL_ROLE_SOLO), "d94");
}

TEST(a_weekly_rest_starts_within_six_days)
{
    const char *plan = "w1 r35 w1 r35 w1 r35 w1 r35 w1";
    assert_ends_at(109 + 45 + 1, EU(TL_ROLE_SOLO), plan);
}

TEST(an_eu_team_drives_18_hours_and_then_stands_for_9)
{
    assert_ends_at(18, EU(TL_ROLE_TEAM), "d18");
    assert_ends_at(20, EU(TL_ROLE_TEAM), "d20");
    assert_ends_at(39, EU(TL_ROLE_TEAM), "d30");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_us_move_stops_only_when_a_limit_is_passed),
        cmocka_unit_test(loading_counts_as_the_thirty_minute_break),
        cmocka_unit_test(a_short_wait_counts_towards_the_stop_that_is_due),
        cmocka_unit_test(a_rest_that_is_nearly_complete_is_finished_before_setting_out),
        cmocka_unit_test(a_rest_is_made_the_restart_where_one_would_follow_anyway),
        cmocka_unit_test(old_days_give_back_their_hours_at_midnight),
        cmocka_unit_test(a_wait_pairs_with_a_rest_in_the_berth),
        cmocka_unit_test(after_a_split_the_limits_run_from_the_end_of_the_first_rest),
        cmocka_unit_test(a_half_rest_does_not_count_against_the_fourteen_hours),
        cmocka_unit_test(a_day_cab_has_no_berth_to_split_a_rest_in),
        cmocka_unit_test(a_us_team_stops_for_breaks_only_and_with_the_split_not_at_all),
        cmocka_unit_test(short_haul_waives_the_break_on_a_day_that_ends_in_time),
        cmocka_unit_test(no_work_passes_the_fourteenth_hour_of_an_exempt_day),
        cmocka_unit_test(an_eu_break_is_45_minutes_or_15_and_then_30_and_never_work),
        cmocka_unit_test(the_tenth_hour_is_driven_twice_a_week_where_it_spares_a_rest),
        cmocka_unit_test(the_fourth_daily_rest_is_not_reduced_unless_split),
        cmocka_unit_test(eu_loading_that_would_overrun_the_day_waits_for_the_rest),
        cmocka_unit_test(eu_driving_is_held_to_56_hours_a_week_and_90_in_two),
        cmocka_unit_test(a_weekly_rest_starts_within_six_days),
        cmocka_unit_test(an_eu_team_drives_18_hours_and_then_stands_for_9),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
