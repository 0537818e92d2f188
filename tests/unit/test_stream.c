#include <math.h>

#include <gsl/gsl_cdf.h>

#include "sim/stream.h"
#include "sim/vector.h"
#include "tests/support/check.h"

/* The known-answer vectors of Random123, for philox4x64 with 10 rounds. */
TEST(blocks_are_the_published_philox_answers)
{
    static const struct {
        uint64_t counter[4], key[2], block[4];
    } known[] = {
        {{0},
         {0},
         {0x16554d9eca36314c, 0xdb20fe9d672d0fdc, 0xd7e772cee186176b, 0x7e68b68aec7ba23b}},
        {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX},
         {UINT64_MAX, UINT64_MAX},
         {0x87b092c3013fe90b, 0x438c3c67be8d0224, 0x9cc7d7c69cd777b6, 0xa09caebf594f0ba0}},
        {{0x243f6a8885a308d3, 0x13198a2e03707344, 0xa4093822299f31d0, 0x082efa98ec4e6c89},
         {0x452821e638d01377, 0xbe5466cf34e90c6c},
         {0xa528f45403e61d95, 0x38c72dbd566e9788, 0xa5a1610e72fd18b5, 0x57bd43b5e52b7fe6}},
    };
    for (size_t k = 0; k < TL_COUNT(known); k++) {
        const uint64_t *counter = known[k].counter;
        tl_stream stream = tl_stream_open((tl_seed){known[k].key[0], known[k].key[1]}, counter[3],
                                          counter[2], counter[1]);
        stream.counter[0] = counter[0];
        for (size_t i = 0; i < 4; i++)
            assert_int_equal(tl_stream_bits(&stream), known[k].block[i]);
    }
}

static tl_stream open_with(const uint64_t key[5])
{
    return tl_stream_open((tl_seed){key[0], key[1]}, key[2], key[3], key[4]);
}

/* Pearson's test on the unit square, in both tails. */
static void assert_pairs_fill_the_square(tl_stream *first, tl_stream *second)
{
    enum {
        SIDE = 16,
        CELLS = SIDE * SIDE,
        PER_CELL = 100
    };
    int counts[CELLS] = {0};
    for (int i = 0; i < CELLS * PER_CELL; i++) {
        int row = (int)(tl_stream_uniform(first) * SIDE);
        counts[row * SIDE + (int)(tl_stream_uniform(second) * SIDE)]++;
    }
    double statistic = 0;
    for (int cell = 0; cell < CELLS; cell++)
        statistic += pow(counts[cell] - PER_CELL, 2) / PER_CELL;
    assert_near(gsl_cdf_chisq_P(statistic, CELLS - 1), 0.5, 0.4999);
}

TEST(successive_draws_are_uniform_and_independent)
{
    tl_stream stream = tl_stream_open((tl_seed){1, 1}, 0, 0, 0);
    assert_pairs_fill_the_square(&stream, &stream);
}

TEST(streams_that_differ_in_one_bit_of_any_part_of_the_key_are_independent)
{
    for (size_t part = 0; part < 5; part++)
        for (unsigned bit = 0; bit < 64; bit += 21) {
            uint64_t key[5] = {1, 1, 1, 1, 1};
            tl_stream first = open_with(key);
            key[part] ^= UINT64_C(1) << bit;
            tl_stream second = open_with(key);
            assert_pairs_fill_the_square(&first, &second);
        }
}

static int compare_bits(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

TEST(no_stream_runs_into_a_neighbour)
{
    uint64_t draws[32 * 64];
    for (uint64_t k = 0; k < 32; k++) {
        tl_stream stream =
            open_with((uint64_t[]){k % 2, k / 2 % 2, k / 4 % 2, k / 8 % 2, k / 16 % 2});
        for (size_t i = 0; i < 64; i++)
            draws[k * 64 + i] = tl_stream_bits(&stream);
    }
    qsort(draws, TL_COUNT(draws), sizeof *draws, compare_bits);
    for (size_t i = 1; i < TL_COUNT(draws); i++)
        assert_int_not_equal(draws[i - 1], draws[i]);
}

TEST(a_uniform_is_never_zero_or_one)
{
    tl_stream extremes = {.block = {0, 0, 0, UINT64_MAX}, .unread = 2};
    assert_true(tl_stream_uniform(&extremes) > 0);
    assert_true(tl_stream_uniform(&extremes) < 1);
}

TEST(gsl_draws_from_the_stream_itself)
{
    tl_stream stream = tl_stream_open((tl_seed){7, 3}, 1, 2, 3), twin = stream;
    gsl_rng rng = tl_stream_as_gsl(&stream);
    for (int i = 0; i < 10; i++) {
        assert_near(gsl_rng_uniform(&rng), tl_stream_uniform(&twin), 0);
        assert_int_equal(gsl_rng_get(&rng), tl_stream_bits(&twin) >> 32U);
        assert_int_equal(tl_stream_bits(&stream), tl_stream_bits(&twin));
    }
}

static uint64_t key_of(const char *origin, const char *destination)
{
    return tl_stream_key(tl_stream_key(0, origin), destination);
}

TEST(a_key_depends_on_the_order_of_its_names_and_on_where_they_part)
{
    assert_int_not_equal(key_of("A", "B"), key_of("B", "A"));
    assert_int_not_equal(key_of("1", "12"), key_of("11", "2"));
    assert_int_not_equal(key_of("A", "A"), key_of("B", "B"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_the_published_philox_answers),
        cmocka_unit_test(successive_draws_are_uniform_and_independent),
        cmocka_unit_test(streams_that_differ_in_one_bit_of_any_part_of_the_key_are_independent),
        cmocka_unit_test(no_stream_runs_into_a_neighbour),
        cmocka_unit_test(a_uniform_is_never_zero_or_one),
        cmocka_unit_test(gsl_draws_from_the_stream_itself),
        cmocka_unit_test(a_key_depends_on_the_order_of_its_names_and_on_where_they_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
