#include <math.h>
#include <string.h>

#include "models/optimizers/siting/relay/layout.h"
#include "sim/stream.h"
#include "tests/support/check.h"
#include "tests/support/relay_oracle.h"

static tl_relay_design search(const tl_relay_problem *problem, tl_arena *arena)
{
    tl_relay_design design;
    assert_true(tl_relay_search(problem, tl_budget_start(INFINITY, UINT64_MAX), arena, &design));
    return design;
}

TEST(a_chain_opens_though_no_site_pays_alone)
{
    tl_relay_problem problem = relay_worked_example(*state);
    tl_relay_design design = search(&problem, *state);
    assert_near(design.total_cost, 5000, 1e-9);
    assert_int_equal(design.routes[0].site_count, 3);
    relay_audit(&problem, &design);
}

TEST(a_roundabout_chain_stays_closed)
{
    tl_relay_problem problem = relay_worked_example(*state);
    problem.max_circuity = 0.1;
    assert_near(search(&problem, *state).total_cost, 6000, 1e-9);
}

TEST(a_site_on_the_straight_line_is_passed_where_the_hop_allows)
{
    static const tl_place_info places[] = {{"A", "A", {0, 0}},
                                           {"B", "B", {100, 0}},
                                           {"P", "P", {10, 0}},
                                           {"Q", "Q", {33.3, 0}},
                                           {"R", "R", {90, 0}}};
    tl_geography geography = {.road_factor = 1, .places = places, .place_count = 5};
    tl_relay_problem problem = relay_worked_example(*state);
    problem.geography = &geography;
    problem.max_lane_distance = 80;
    tl_relay_design design;
    assert_true(tl_relay_route_lanes(&problem, (bool[]){1, 1, 1}, *state, &design));
    assert_int_equal(design.routes[0].site_count, 2);
}

TEST(no_sites_and_no_lanes_are_problems_too)
{
    tl_relay_problem problem = relay_worked_example(*state);
    problem.site_count = 0;
    assert_near(search(&problem, *state).total_cost, 6000, 1e-9);
    problem.allow_direct = false;
    assert_contains(search(&problem, *state).obstacle, "no relay site at all");
    problem.site_count = 3;
    problem.lane_count = 0;
    tl_relay_design design = search(&problem, *state);
    assert_true(design.feasible);
    assert_near(design.total_cost, 0, 0);
}

TEST(an_obstacle_names_the_missing_distance_and_the_cure)
{
    tl_relay_problem example = relay_worked_example(*state);
    example.allow_direct = false;
    tl_relay_problem problem = example;
    problem.max_local_distance = 8;
    assert_string_equal(search(&problem, *state).obstacle,
                        "no site lies within 8 of \"A\": the nearest is 10 away, 2 too far. Add a "
                        "site near it, or raise network.max_local_distance to 10");
    problem = example;
    problem.max_lane_distance = 45;
    assert_contains(search(&problem, *state).obstacle, "is 50 long, 5 too far");
    problem = example;
    problem.max_circuity = 0.1;
    assert_contains(search(&problem, *state).obstacle, "allows 110, 10 too far");
    assert_contains(search(&problem, *state).obstacle, "network.max_circuity to 0.2");
}

static bool apply_cure(const char *obstacle, const char *key, double *limit)
{
    const char *cure = strstr(obstacle, key);
    if (!cure)
        return false;
    double raised = strtod(cure + strlen(key), NULL);
    assert_true(raised > *limit);
    *limit = raised;
    return true;
}

TEST(following_the_cures_serves_the_lane)
{
    int cures = 0;
    for (uint64_t seed = 1; seed < 800; seed += 2) {
        tl_relay_problem problem = relay_random_problem(seed, 4, *state);
        problem.lane_count = problem.lanes[0].direct_distance > 0;
        tl_relay_design design;
        for (int step = 0;; step++, cures++) {
            assert_true(tl_relay_route_lanes(&problem, (bool[]){1, 1, 1, 1}, *state, &design));
            if (design.feasible)
                break;
            assert_true(step < 4); /* two ends, the hops and the circuity */
            assert_true(
                apply_cure(design.obstacle, "max_local_distance to", &problem.max_local_distance) ||
                apply_cure(design.obstacle, "max_lane_distance to", &problem.max_lane_distance) ||
                apply_cure(design.obstacle, "max_circuity to", &problem.max_circuity));
        }
    }
    assert_true(cures > 100);
}

TEST(routes_cost_what_an_independent_evaluator_says)
{
    for (uint64_t seed = 0; seed < 2000; seed++) {
        tl_relay_problem problem = relay_random_problem(seed, 14, *state);
        tl_stream stream = tl_stream_open((tl_seed){.seed = seed}, 1, 0, 0);
        bool open[14];
        for (size_t site = 0; site < 14; site++)
            open[site] = tl_stream_uniform(&stream) < 0.75;
        tl_relay_design design;
        assert_true(tl_relay_route_lanes(&problem, open, *state, &design));
        double expected = relay_oracle_cost(&problem, open);
        assert_int_equal(design.feasible, isfinite(expected));
        if (design.feasible) {
            assert_near(design.total_cost, expected, 1e-6);
            relay_audit(&problem, &design);
        }
        tl_arena_free(*state);
    }
}

TEST(flips_and_their_undoing_keep_the_cost_right)
{
    for (uint64_t seed = 0; seed < 400; seed++) {
        tl_relay_problem problem = relay_random_problem(seed, 16, *state);
        tl_stream stream = tl_stream_open((tl_seed){.seed = seed}, 1, 0, 0);
        tl_budget budget = {0};
        tl_relay_network network;
        tl_relay_layout layout;
        assert_true(tl_relay_network_build(&problem, *state, &network));
        assert_true(tl_relay_layout_init(&layout, &network, &budget, *state));
        tl_relay_mark mark = tl_relay_layout_mark(&layout);
        for (int step = 1; step <= 60; step++) {
            tl_relay_layout_flip(&layout, (uint32_t)(tl_stream_bits(&stream) % 16));
            if (step % 10 == 7)
                mark = tl_relay_layout_mark(&layout);
            if (step % 10 == 0)
                tl_relay_layout_undo(&layout, mark);
            double expected = relay_oracle_cost(&problem, layout.open);
            assert_int_equal(layout.score.unserved == 0, isfinite(expected));
            if (isfinite(expected))
                assert_near(layout.score.cost, expected, 1e-6);
        }
        tl_relay_layout_free(&layout);
        tl_arena_free(*state);
    }
}

TEST(the_search_serves_all_that_can_be_served_and_is_nearly_always_optimal)
{
    int feasible = 0, optimal = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        tl_relay_problem problem = relay_random_problem(seed, 8, *state);
        tl_relay_design design = search(&problem, *state);
        double optimum = relay_oracle_optimum(&problem);
        assert_int_equal(design.feasible, isfinite(optimum));
        feasible += design.feasible;
        optimal += design.feasible && design.total_cost <= optimum + 1e-6;
        tl_arena_free(*state);
    }
    assert_true(optimal >= 0.98 * feasible);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        relay_test(a_chain_opens_though_no_site_pays_alone),
        relay_test(a_roundabout_chain_stays_closed),
        relay_test(a_site_on_the_straight_line_is_passed_where_the_hop_allows),
        relay_test(no_sites_and_no_lanes_are_problems_too),
        relay_test(an_obstacle_names_the_missing_distance_and_the_cure),
        relay_test(following_the_cures_serves_the_lane),
        relay_test(routes_cost_what_an_independent_evaluator_says),
        relay_test(flips_and_their_undoing_keep_the_cost_right),
        relay_test(the_search_serves_all_that_can_be_served_and_is_nearly_always_optimal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
