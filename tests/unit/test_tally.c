#include <math.h>

#include "sim/stream.h"
#include "sim/tally.h"
#include "tests/support/check.h"

static tl_tally tally_of(const double *values, size_t count)
{
    tl_tally tally = {0};
    for (size_t i = 0; i < count; i++)
        tl_tally_add(&tally, values[i]);
    return tally;
}

TEST(too_few_observations_give_nan)
{
    tl_tally none = {0}, one = tally_of((double[]){-3}, 1);
    assert_true(isnan(tl_tally_mean(&none)));
    assert_true(isnan(tl_tally_variance(&one)) && isnan(tl_tally_half_width(&one, 0.95)));
    assert_near(tl_tally_mean(&one), -3, 0);
    assert_true(isnan(tl_level_mean(&(tl_level){0}, 0)));
}

TEST(the_variance_survives_a_large_offset)
{
    tl_tally tally = tally_of((double[]){1e9 + 4, 1e9 + 16, 1e9 + 7, 1e9 + 13}, 4);
    assert_near(tl_tally_mean(&tally), 1e9 + 10, 1e-6);
    assert_near(tl_tally_variance(&tally), 30, 1e-6);
}

TEST(half_widths_follow_the_table_of_students_t)
{
    tl_tally two = tally_of((double[]){0, 2}, 2), five = tally_of((double[]){1, 2, 3, 4, 5}, 5);
    assert_near(tl_tally_half_width(&two, 0.95), 12.706, 1e-3);
    assert_near(tl_tally_half_width(&five, 0.95), 2.776 * sqrt(0.5), 1e-3);
    assert_near(tl_tally_half_width(&five, 0.99), 4.604 * sqrt(0.5), 1e-3);
}

TEST(a_level_is_the_sum_over_its_hours_since_the_restart)
{
    tl_stream random = tl_stream_open((tl_seed){1, 0}, 0, 0, 0);
    tl_level level = {0};
    double value = 0, area = 0;
    for (int hour = 0; hour < 1000; hour++) {
        if (hour == 300)
            tl_level_restart(&level, hour);
        while (tl_stream_uniform(&random) < 0.3) {
            double change = floor(6 * tl_stream_uniform(&random)) - 2;
            tl_level_add(&level, hour, change);
            value += change;
        }
        area += hour >= 300 ? value : 0;
    }
    assert_true(area > 0);
    assert_near(tl_level_area(&level, 1000), area, 0);
    assert_near(tl_level_mean(&level, 1000), area / 700, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(too_few_observations_give_nan),
        cmocka_unit_test(the_variance_survives_a_large_offset),
        cmocka_unit_test(half_widths_follow_the_table_of_students_t),
        cmocka_unit_test(a_level_is_the_sum_over_its_hours_since_the_restart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
