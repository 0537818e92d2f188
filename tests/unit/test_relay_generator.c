#include "models/optimizers/siting/relay_generator.h"
#include "tests/support/check.h"
#include "tests/support/relay_oracle.h"

static tl_relay_instance generate(const tl_relay_recipe *recipe, uint64_t seed, tl_arena *arena)
{
    tl_relay_instance instance;
    assert_true(tl_relay_generate(recipe, seed, arena, &instance));
    return instance;
}

TEST(the_classes_have_the_published_numbers_and_lengths_of_lanes)
{
    static const size_t published[] = {7632, 9666, 11940, 14454, 4998, 6811, 8904};
    assert_int_equal(tl_relay_class_count, 14);
    for (size_t i = 0; i < tl_relay_class_count; i++) {
        tl_relay_problem problem = generate(&tl_relay_classes[i], i, *state).problem;
        assert_int_equal(problem.lane_count, published[i / 2]);
        double long_lanes = 0, short_lanes = 0;
        for (size_t lane = 0; lane < problem.lane_count; lane++) {
            assert_int_not_equal(problem.lanes[lane].origin, problem.lanes[lane].destination);
            long_lanes += problem.lanes[lane].direct_distance > 60;
            short_lanes += problem.lanes[lane].direct_distance <= 30;
        }
        assert_near(long_lanes, 0.8 * (double)problem.lane_count, 1);
        assert_near(short_lanes, 0.1 * (double)problem.lane_count, 1);
    }
}

TEST(scenarios_fall_in_three_groups_around_the_lanes_own_volume)
{
    tl_relay_instance instance = generate(tl_relay_class("S1"), 1, *state);
    for (size_t lane = 0; lane < instance.problem.lane_count; lane++) {
        double sum = 0;
        for (size_t scenario = 0; scenario < instance.scenario_count; scenario++) {
            double loads = instance.scenario_loads[scenario * instance.problem.lane_count + lane];
            assert_near(loads, 75 * (double)(1 + scenario % 3), 25);
            sum += loads;
        }
        assert_near(instance.problem.lanes[lane].loads_per_week,
                    sum / (double)instance.scenario_count, 1e-9);
    }
}

TEST(the_seed_decides_the_instance)
{
    tl_relay_recipe recipe = *tl_relay_class("c1");
    recipe.place_count = 10;
    recipe.lane_density = 1;
    tl_relay_problem first = generate(&recipe, 7, *state).problem;
    size_t bytes = 90 * sizeof *first.lanes;
    assert_int_equal(first.lane_count, 90);
    assert_memory_equal(first.lanes, generate(&recipe, 7, *state).problem.lanes, bytes);
    assert_memory_not_equal(first.lanes, generate(&recipe, 8, *state).problem.lanes, bytes);
}

TEST(a_share_out_of_range_is_bad_input)
{
    tl_arena *arena = *state;
    tl_relay_recipe recipe = *tl_relay_class("C1");
    recipe.short_share = 0.3;
    tl_relay_instance instance;
    assert_false(tl_relay_generate(&recipe, 1, arena, &instance));
    assert_int_equal(arena->error->status, TL_BAD_INPUT);
    assert_null(tl_relay_class("C9"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        relay_test(the_classes_have_the_published_numbers_and_lengths_of_lanes),
        relay_test(scenarios_fall_in_three_groups_around_the_lanes_own_volume),
        relay_test(the_seed_decides_the_instance),
        relay_test(a_share_out_of_range_is_bad_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
