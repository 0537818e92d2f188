#include <math.h>

#include "models/fleet/network/roster.h"
#include "tests/support/check.h"

static void assert_split(size_t total, const double *weights, size_t at_least,
                         const size_t expected[3])
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    const size_t *shares = tl_apportion(total, weights, 3, at_least, &arena);
    for (size_t i = 0; i < 3; i++)
        assert_int_equal(shares[i], expected[i]);
    tl_arena_free(&arena);
}

/* The usual example of the Alabama paradox, which marks this method out from the divisor ones. */
TEST(the_largest_remainders_get_what_is_left)
{
    assert_split(10, (double[]){6, 6, 2}, 0, (size_t[]){4, 4, 2});
    assert_split(11, (double[]){6, 6, 2}, 0, (size_t[]){5, 5, 1});
}

TEST(no_weight_at_all_splits_evenly_and_ties_go_to_the_first)
{
    assert_split(4, (double[]){0, 0, 0}, 0, (size_t[]){2, 1, 1});
}

TEST(the_minimum_is_taken_from_those_above_it)
{
    assert_split(10, (double[]){0, 1, 99}, 1, (size_t[]){1, 1, 8});
    assert_split(3, (double[]){0, 1, 99}, 1, (size_t[]){1, 1, 1});
    assert_split(33, (double[]){1, 2, 30}, 1, (size_t[]){1, 2, 30});
}

TEST(shares_add_up_and_stay_within_one_of_their_quota)
{
    tl_stream random = tl_stream_open((tl_seed){1, 0}, 0, 0, 0);
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    for (size_t trial = 0; trial < 5000; trial++) {
        size_t count = 1 + trial % 40, at_least = trial % 3, sum = 0;
        size_t total = at_least * count + (size_t)pow(1e6, tl_stream_uniform(&random)) - 1;
        double weights[40], weight = 0;
        for (size_t i = 0; i < count; i++) {
            weights[i] = i > 0 && tl_stream_uniform(&random) < 0.2
                             ? 0
                             : ceil(pow(1e3, tl_stream_uniform(&random))) / 10;
            weight += weights[i];
        }
        const size_t *shares = tl_apportion(total, weights, count, at_least, &arena);
        for (size_t i = 0; i < count; i++) {
            sum += shares[i];
            assert_true(weights[i] > 0 ? shares[i] >= at_least : shares[i] == at_least);
            if (at_least == 0)
                assert_near((double)shares[i], (double)total * weights[i] / weight, 1 - 1e-9);
        }
        assert_int_equal(sum, total);
    }
    tl_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_largest_remainders_get_what_is_left),
        cmocka_unit_test(no_weight_at_all_splits_evenly_and_ties_go_to_the_first),
        cmocka_unit_test(the_minimum_is_taken_from_those_above_it),
        cmocka_unit_test(shares_add_up_and_stay_within_one_of_their_quota),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
