/* Selection and truncation against their published guarantees, on samples whose truth is known. */
#include <math.h>

#include <gsl/gsl_randist.h>

#include "analysis/statistics/mser.h"
#include "analysis/statistics/selection.h"
#include "sim/stream.h"
#include "tests/support/check.h"

#define MAX_SYSTEMS 10
#define WEEKS 200

typedef struct {
    tl_stream stream;
    size_t count;
    double means[MAX_SYSTEMS], sds[MAX_SYSTEMS];
    double common_sd; /* of noise that all share */
    uint64_t drawn;
} systems;

static double normal(tl_stream *stream, double sd)
{
    gsl_rng rng = tl_stream_as_gsl(stream);
    return gsl_ran_gaussian_ziggurat(&rng, 1) * sd;
}

static bool observe(void *context, const bool *still_in, uint64_t index, double *values)
{
    (void)index;
    systems *all = context;
    double common = normal(&all->stream, all->common_sd);
    for (size_t i = 0; i < all->count; i++) {
        values[i] = all->means[i] + common + normal(&all->stream, all->sds[i]);
        all->drawn += still_in[i];
    }
    return true;
}

static tl_selection select_among(systems *all, double indifference, uint64_t cap)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_selection_problem problem = {all->count, indifference, 0.95, 10, cap, observe, all};
    tl_selection selection;
    assert_true(tl_select_best(&problem, &arena, &selection));
    tl_arena_free(&arena);
    return (tl_selection){.best = selection.best, .guaranteed = selection.guaranteed};
}

/* The best leads all others by exactly the indifference, which is the hardest case. */
static double share_correct(systems *all, int trials)
{
    int correct = 0;
    size_t best = 0;
    for (int trial = 0; trial < trials; trial++) {
        best = best + 1 < all->count ? best + 1 : 0;
        for (size_t i = 0; i < all->count; i++)
            all->means[i] = i == best ? 0.5 : 0;
        tl_selection selection = select_among(all, 0.5, 100000);
        assert_true(selection.guaranteed);
        correct += selection.best == best;
    }
    return (double)correct / trials;
}

static systems equal_systems(size_t count, double sd, double common_sd)
{
    systems all = {tl_stream_open((tl_seed){1, 1}, 0, count, 0), count, .common_sd = common_sd};
    for (size_t i = 0; i < count; i++)
        all.sds[i] = sd;
    return all;
}

TEST(kim_nelson_picks_the_best_at_least_95_percent_of_the_time_in_the_slippage_configuration)
{
    static const size_t counts[] = {2, 5, 10};
    for (size_t c = 0; c < 3; c++) {
        systems all = equal_systems(counts[c], 1, 0);
        double share = share_correct(&all, 4000);
        print_message("%zu systems: %.1f%% correct\n", counts[c], 100 * share);
        /* Far above 95% would mean that it wastes replications. */
        assert_true(share >= 0.95 && share < 0.99);
    }
}

TEST(kim_nelson_keeps_its_promise_with_unequal_variances_and_common_noise)
{
    systems all = equal_systems(5, 1, 3);
    for (size_t i = 0; i < all.count; i++)
        all.sds[i] = 0.4 * (double)(i + 1);
    assert_true(share_correct(&all, 2000) >= 0.95);
}

TEST(kim_nelson_drops_systems_that_are_far_behind_after_the_first_stage)
{
    systems all = equal_systems(4, 1, 0);
    all.means[2] = 50;
    assert_int_equal(select_among(&all, 0.5, 1000).best, 2);
    assert_int_equal(all.drawn, 4 * 10);
}

TEST(kim_nelson_gives_no_guarantee_when_the_cap_comes_first)
{
    systems all = equal_systems(3, 1, 0);
    assert_false(select_among(&all, 0.001, 20).guaranteed);
    assert_int_equal(all.drawn, 3 * 20);
}

TEST(of_systems_that_tie_exactly_kim_nelson_takes_the_first)
{
    systems all = equal_systems(3, 0, 0);
    all.means[0] = -1;
    tl_selection selection = select_among(&all, 0, 1000);
    assert_true(selection.guaranteed);
    assert_int_equal(selection.best, 1);
}

/* Autoregressive noise of about unit variance round 100, plus the bias. */
static tl_transient truncate_with(double (*bias)(double week), uint64_t replication)
{
    tl_stream stream = tl_stream_open((tl_seed){2, replication}, 0, 0, 0);
    double series[WEEKS], noise = normal(&stream, 1);
    for (size_t week = 0; week < WEEKS; week++) {
        noise = 0.3 * noise + normal(&stream, 0.95);
        series[week] = 100 + noise + bias((double)week);
    }
    return tl_mser(series, WEEKS, 5);
}

static double none(double week)
{
    (void)week;
    return 0;
}

static double step_until_week_30(double week)
{
    return week < 30 ? -6 : 0;
}

static double decay(double week)
{
    return -40 * exp(-week / 8);
}

static double trend(double week)
{
    return week / 5;
}

/* It may cut more than it must, which costs time, but never less, which would cost accuracy. */
TEST(mser_5_finds_a_planted_transient)
{
    int exact = 0;
    for (uint64_t r = 0; r < 500; r++) {
        tl_transient step = truncate_with(step_until_week_30, r);
        assert_true(step.length >= 30);
        exact += step.settled && step.length <= 40;
        assert_true(fabs(decay((double)truncate_with(decay, r).length)) < 4);
    }
    print_message("within two batches of the step: %d of 500\n", exact);
    assert_true(exact >= 350);
}

TEST(mser_5_seldom_cuts_a_stationary_series)
{
    int cut = 0, unsettled = 0;
    for (uint64_t r = 0; r < 500; r++) {
        cut += truncate_with(none, r).length > 0;
        unsettled += !truncate_with(none, r).settled;
    }
    print_message("cut %d and unsettled %d of 500\n", cut, unsettled);
    assert_true(cut <= 25 && unsettled <= 15);
}

TEST(mser_5_says_that_a_trend_never_settles)
{
    for (uint64_t r = 0; r < 100; r++)
        assert_false(truncate_with(trend, r).settled);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            kim_nelson_picks_the_best_at_least_95_percent_of_the_time_in_the_slippage_configuration),
        cmocka_unit_test(kim_nelson_keeps_its_promise_with_unequal_variances_and_common_noise),
        cmocka_unit_test(kim_nelson_drops_systems_that_are_far_behind_after_the_first_stage),
        cmocka_unit_test(kim_nelson_gives_no_guarantee_when_the_cap_comes_first),
        cmocka_unit_test(of_systems_that_tie_exactly_kim_nelson_takes_the_first),
        cmocka_unit_test(mser_5_finds_a_planted_transient),
        cmocka_unit_test(mser_5_seldom_cuts_a_stationary_series),
        cmocka_unit_test(mser_5_says_that_a_trend_never_settles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
