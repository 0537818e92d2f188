/* Crossings and their intervals, against Fieller's formula and curves whose zeros are known. */
#include <math.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>

#include "analysis/breakeven/crossing.h"
#include "sim/vector.h"
#include "tests/support/check.h"

#define POINTS 11
#define REPLICATIONS 6

static const double grid[POINTS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};

typedef struct {
    tl_error error;
    tl_arena arena;
} fixture;

static int open_arena(void **state)
{
    static fixture shared;
    shared.arena.error = &shared.error;
    *state = &shared.arena;
    return 0;
}

static int free_arena(void **state)
{
    tl_arena_free(*state);
    return 0;
}

static tl_crossings crossings_of(const double *y, size_t points, size_t replications, void **state)
{
    tl_crossings found;
    assert_true(tl_find_crossings(&(tl_curve){grid, y, points, replications}, *state, &found));
    return found;
}

/* Of the lines a - b x. */
static tl_crossings crossings_of_lines(const double *a, const double *b, void **state)
{
    double y[POINTS * REPLICATIONS];
    for (size_t i = 0; i < TL_COUNT(y); i++)
        y[i] = a[i % REPLICATIONS] - b[i % REPLICATIONS] * grid[i / REPLICATIONS];
    return crossings_of(y, POINTS, REPLICATIONS, state);
}

TEST(a_straight_line_gets_fiellers_interval)
{
    const double a[] = {41, 52, 47, 39, 58, 45}, b[] = {9, 12, 8, 11, 10, 13};
    double t = gsl_cdf_tdist_Pinv(0.975, REPLICATIONS - 1), k = t * t / REPLICATIONS;
    double mean_a = gsl_stats_mean(a, 1, REPLICATIONS), mean_b = gsl_stats_mean(b, 1, REPLICATIONS);
    double aa = mean_a * mean_a - k * gsl_stats_variance(a, 1, REPLICATIONS);
    double bb = mean_b * mean_b - k * gsl_stats_variance(b, 1, REPLICATIONS);
    double ab = mean_a * mean_b - k * gsl_stats_covariance(a, 1, b, 1, REPLICATIONS);
    tl_crossings found = crossings_of_lines(a, b, state);
    assert_int_equal(found.crossing_count, 1);
    assert_near(found.crossings->x, mean_a / mean_b, 1e-9);
    assert_near(found.crossings->low, (ab - sqrt(ab * ab - aa * bb)) / bb, 1e-9);
    assert_near(found.crossings->high, (ab + sqrt(ab * ab - aa * bb)) / bb, 1e-9);
    assert_int_equal(found.span_count, 3);
}

TEST(a_slope_that_may_be_zero_leaves_the_interval_open)
{
    const double a[] = {10, 11, 9, 10, 11, 9}, b[] = {9, -6, 8, -5, 10, -4};
    tl_crossings found = crossings_of_lines(a, b, state);
    assert_near(found.crossings->x, 5, 1e-9);
    assert_true(found.crossings->low > 0 && found.crossings->high == INFINITY);
}

TEST(each_of_two_crossings_gets_its_own_interval)
{
    const double y[] = {9.9, 10.1, -10.1, -9.9, 29.9, 30.1};
    tl_crossings found = crossings_of(y, 3, 2, state);
    assert_int_equal(found.crossing_count, 2);
    assert_near(found.crossings[0].x, 0.5, 1e-9);
    assert_near(found.crossings[1].x, 1.25, 1e-9);
    assert_true(found.crossings[0].high < found.crossings[1].low);
    const int signs[] = {1, 0, -1, 0, 1};
    assert_int_equal(found.span_count, TL_COUNT(signs));
    for (size_t i = 0; i < TL_COUNT(signs); i++)
        assert_true(found.spans[i].sign == signs[i]);
}

TEST(replications_that_agree_give_a_point_and_one_alone_gives_no_interval)
{
    tl_crossings twice = crossings_of((const double[]){3, 3, -4, -4}, 2, 2, state);
    assert_int_equal(twice.span_count, 2);
    assert_near(twice.crossings->low, 3.0 / 7, 1e-7);
    assert_near(twice.crossings->high, 3.0 / 7, 1e-7);
    tl_crossings once = crossings_of((const double[]){3, 0, -4}, 3, 1, state);
    assert_int_equal(once.crossing_count, 1);
    assert_true(once.crossings->x == 1 && isnan(once.crossings->low));
}

TEST(no_sign_is_claimed_that_shows_only_between_two_points)
{
    tl_crossings found = crossings_of((const double[]){1, 3, 3, 1}, 2, 2, state);
    assert_int_equal(found.span_count, 1);
    assert_true(found.spans->sign == 0 && found.spans->from == 0 && found.spans->to == 1);
}

/* 1 - 2 exp(-x / 5) is zero at 5 ln 2. Part of the noise is shared along a replication's curve. */
TEST(the_undecided_spans_cover_the_zero_of_a_bent_curve_95_percent_of_the_time)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    int trials = 3000, covered = 0;
    for (int trial = 0; trial < trials; trial++) {
        double y[POINTS * REPLICATIONS];
        for (size_t r = 0; r < REPLICATIONS; r++) {
            double shared = gsl_ran_gaussian(rng, 0.2);
            for (size_t p = 0; p < POINTS; p++)
                y[p * REPLICATIONS + r] =
                    1 - 2 * exp(-grid[p] / 5) + shared + gsl_ran_gaussian(rng, 0.2);
        }
        tl_crossings found = crossings_of(y, POINTS, REPLICATIONS, state);
        for (const tl_lever_span *span = found.spans; span < found.spans + found.span_count; span++)
            covered += span->sign == 0 && span->from <= 5 * log(2) && 5 * log(2) <= span->to;
    }
    gsl_rng_free(rng);
    print_message("covered %d of %d\n", covered, trials);
    assert_near((double)covered / trials, 0.95, 0.012);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_straight_line_gets_fiellers_interval),
        cmocka_unit_test(a_slope_that_may_be_zero_leaves_the_interval_open),
        cmocka_unit_test(each_of_two_crossings_gets_its_own_interval),
        cmocka_unit_test(replications_that_agree_give_a_point_and_one_alone_gives_no_interval),
        cmocka_unit_test(no_sign_is_claimed_that_shows_only_between_two_points),
        cmocka_unit_test(the_undecided_spans_cover_the_zero_of_a_bent_curve_95_percent_of_the_time),
    };
    return cmocka_run_group_tests(tests, open_arena, free_arena);
}
