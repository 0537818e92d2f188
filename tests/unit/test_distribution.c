#include <math.h>
#include <string.h>

#include "sim/distribution.h"
#include "sim/tally.h"
#include "sim/vector.h"
#include "tests/support/check.h"

typedef struct {
    const char *family;
    double parameter[TL_MAX_PARAMETERS];
    double mean, sd, median;
} known_law;

/* From the closed forms. */
static const known_law laws[] = {
    {"constant", {2.5}, 2.5, 0, 2.5},
    {"exponential", {2}, 2, 2, 1.386294},
    {"gamma", {2, 1}, 2, 1, 1.836030},
    {"gamma", {1, M_SQRT2}, 1, M_SQRT2, 0.454936}, /* chi-squared, one degree of freedom */
    {"lognormal", {1.5, 1}, 1.5, 1, 1.248075},
    {"normal", {10, 1}, 10, 1, 10},
    {"normal", {0, 1}, 0.797885, 0.602810, 0.674490}, /* the half-normal */
    {"normal", {1, 1}, 1.287600, 0.793528, 1.200174},
    {"triangular", {1, 2, 6}, 3, 1.080123, 2.837722},
    {"triangular", {0, 0, 3}, 1, 0.707107, 0.878680},
    {"triangular", {0, 3, 3}, 2, 0.707107, 2.121320},
    {"uniform", {1, 4}, 2.5, 0.866025, 2.5},
    {"weibull", {2, 3}, 2.658681, 1.389754, 2.497664},

    {"exponential", {0}, 0, 0, 0},
    {"gamma", {2, 0}, 2, 0, 2},
    {"lognormal", {2, 0}, 2, 0, 2},
    {"normal", {2, 0}, 2, 0, 2},
    {"triangular", {2, 2, 2}, 2, 0, 2},
    {"uniform", {2, 2}, 2, 0, 2},
    {"weibull", {2, 0}, 0, 0, 0},
};

static const tl_family *family_named(const char *name)
{
    size_t f = 0;
    while (f + 1 < tl_family_count && strcmp(tl_families[f].name, name) != 0)
        f++;
    assert_string_equal(tl_families[f].name, name);
    return &tl_families[f];
}

static void assert_draws_follow(const known_law *law)
{
    enum {
        DRAWS = 200000
    };
    tl_distribution distribution = {.family = family_named(law->family)};
    memcpy(distribution.parameter, law->parameter, sizeof law->parameter);
    assert_null(distribution.family->fault(law->parameter));
    assert_near(tl_distribution_mean(&distribution), law->mean, 1e-6);

    tl_tally draws = {0};
    double below_median = 0;
    for (uint64_t i = 0; i < DRAWS; i++) {
        /* A stream for each draw, as each load has. */
        tl_stream stream = tl_stream_open((tl_seed){1, 1}, 0, (uint64_t)(law - laws), i);
        double value = tl_distribution_draw(&distribution, &stream);
        assert_true(value >= 0 && isfinite(value));
        tl_tally_add(&draws, value);
        below_median += value < law->median;
    }
    assert_near(tl_tally_mean(&draws), law->mean, 4 * law->sd / sqrt(DRAWS) + 1e-12);
    assert_near(sqrt(tl_tally_variance(&draws)), law->sd, 0.02 * law->sd + 1e-12);
    if (law->sd > 0)
        assert_near(below_median / DRAWS, 0.5, 4 * 0.5 / sqrt(DRAWS));
}

TEST(every_family_has_the_mean_spread_and_median_of_theory)
{
    for (size_t f = 0; f < tl_family_count; f++) {
        size_t tested = 0;
        for (const known_law *law = laws; law < laws + TL_COUNT(laws); law++)
            if (strcmp(law->family, tl_families[f].name) == 0) {
                assert_draws_follow(law);
                tested++;
            }
        assert_true(tested > 0);
    }
}

TEST(parameters_that_cannot_be_drawn_are_faults)
{
    assert_non_null(family_named("gamma")->fault((double[]){0, 1}));
    assert_non_null(family_named("lognormal")->fault((double[]){1, 1000}));
    assert_non_null(family_named("uniform")->fault((double[]){2, 1}));
    assert_non_null(family_named("triangular")->fault((double[]){1, 0, 2}));
    assert_non_null(family_named("triangular")->fault((double[]){1, 3, 2}));
    assert_non_null(family_named("weibull")->fault((double[]){0, 1}));
}

TEST(a_distribution_without_a_family_is_a_constant)
{
    tl_stream stream = {0};
    assert_near(tl_distribution_draw(&(tl_distribution){0}, &stream), 0, 0);
    assert_near(tl_distribution_mean(&(tl_distribution){.parameter = {1.5}}), 1.5, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_family_has_the_mean_spread_and_median_of_theory),
        cmocka_unit_test(parameters_that_cannot_be_drawn_are_faults),
        cmocka_unit_test(a_distribution_without_a_family_is_a_constant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
