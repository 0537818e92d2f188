#include <math.h>

#include "models/optimizers/siting/relay_proposal.h"
#include "tests/support/check.h"
#include "tests/support/relay_national.h"
#include "tests/support/relay_oracle.h"

static tl_relay_design open_the_proposal(tl_relay_problem *problem, tl_arena *arena)
{
    problem->allow_direct = false;
    assert_true(relay_adopt_proposal(problem, 0, arena));
    bool *open = tl_arena_array(arena, bool, problem->site_count);
    for (size_t site = 0; site < problem->site_count; site++)
        open[site] = true;
    tl_relay_design design;
    assert_true(tl_relay_route_lanes(problem, open, arena, &design));
    return design;
}

TEST(the_proposed_sites_serve_every_lane)
{
    for (uint64_t seed = 0; seed < 400; seed += 2) {
        tl_relay_problem problem = relay_random_problem(seed, 12, *state);
        problem.max_local_distance /= (double)(1 + seed % 5);
        problem.max_lane_distance /= (double)(1 + seed % 3);
        if (seed % 7 == 0)
            problem.max_circuity = 0;
        tl_relay_design design = open_the_proposal(&problem, *state);
        relay_audit(&problem, &design);
        tl_arena_free(*state);
    }
}

TEST(a_new_site_has_an_unused_id_and_a_name_that_says_where_it_is)
{
    static const tl_place_info places[] = {{"site-1", "Denver", {0, 0}}, {"B", "B", {-420, 0}}};
    tl_geography geography = {
        .units_per_mile = 1, .road_factor = 1, .places = places, .place_count = 2};
    tl_relay_problem problem = relay_worked_example(*state);
    problem.geography = &geography;
    problem.lanes = &(tl_relay_lane){1, 0, 1, 420};
    problem.max_lane_distance = 140;
    open_the_proposal(&problem, *state);
    assert_int_equal(problem.site_count, 4);
    assert_string_equal(problem.geography->places[2].id, "site-2");
    assert_string_equal(problem.geography->places[3].name, "140 mi W of Denver");
}

TEST(unlocated_places_get_sites_along_their_roads)
{
    static const tl_road roads[] = {{0, 2, 40}, {1, 4, 40}, {2, 3, 40}, {3, 4, 40}};
    tl_relay_problem problem = relay_worked_example(*state);
    tl_geography geography = *problem.geography;
    geography.surface = TL_UNLOCATED;
    geography.roads = roads;
    geography.road_count = 4;
    assert_true(tl_geography_measure(&geography, *state));
    problem.geography = &geography;
    problem.lanes = &(tl_relay_lane){0, 1, 1, 160};
    tl_relay_problem too_short = problem;
    assert_int_equal(open_the_proposal(&problem, *state).routes[0].site_count, 5);
    too_short.max_lane_distance = 30;
    assert_contains(open_the_proposal(&too_short, *state).obstacle, "max_lane_distance to 40");
}

TEST(limits_that_need_too_many_sites_are_bad_input)
{
    tl_arena *arena = *state;
    tl_relay_problem problem = relay_worked_example(arena);
    problem.max_lane_distance = 0.001;
    tl_relay_proposal proposal;
    assert_false(tl_relay_propose(&problem, arena, &proposal));
    assert_int_equal(arena->error->status, TL_BAD_INPUT);
    assert_contains(arena->error->message, "network.max_lane_distance");
}

TEST(the_scale_of_the_volumes_changes_nothing)
{
    for (uint64_t seed = 0; seed < 40; seed++) {
        tl_relay_problem problem = relay_random_problem(seed, 20, *state), scaled = problem;
        tl_relay_lane *lanes =
            tl_arena_copy(*state, problem.lanes, problem.lane_count * sizeof *lanes);
        for (size_t i = 0; i < problem.lane_count; i++)
            lanes[i].loads_per_week *= 1.7e-5;
        scaled.lanes = lanes;
        tl_relay_proposal first, second;
        assert_true(tl_relay_propose(&problem, *state, &first));
        assert_true(tl_relay_propose(&scaled, *state, &second));
        assert_int_equal(first.site_count, second.site_count);
        assert_memory_equal(first.sites, second.sites, first.site_count * sizeof(tl_place));
    }
}

TEST(a_few_hundred_sites_give_the_nation_straight_routes)
{
    tl_relay_problem problem;
    if (!relay_national(*state, &problem))
        skip();
    tl_relay_design design = open_the_proposal(&problem, *state);
    relay_audit(&problem, &design);
    assert_in_range(problem.site_count, 150, 300);
    double relayed = 0, direct = 0;
    for (size_t i = 0; i < problem.lane_count; i++) {
        tl_relay_route route = design.routes[i];
        relayed += problem.lanes[i].loads_per_week * (route.local_distance + route.lane_distance);
        direct += problem.lanes[i].loads_per_week * problem.lanes[i].direct_distance;
    }
    assert_true(relayed < 1.05 * direct);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        relay_test(the_proposed_sites_serve_every_lane),
        relay_test(a_new_site_has_an_unused_id_and_a_name_that_says_where_it_is),
        relay_test(unlocated_places_get_sites_along_their_roads),
        relay_test(limits_that_need_too_many_sites_are_bad_input),
        relay_test(the_scale_of_the_volumes_changes_nothing),
        relay_test(a_few_hundred_sites_give_the_nation_straight_routes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
