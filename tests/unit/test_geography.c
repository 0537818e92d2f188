#include <math.h>

#include "models/geography/geography.h"
#include "sim/stream.h"
#include "sim/vector.h"
#include "tests/support/check.h"

#define EARTH_RADIUS_KM 6371.0088

static const tl_geography globe_in_km = {
    .surface = TL_ON_GLOBE, .units_per_mile = TL_KM_PER_MILE, .road_factor = 1};

static double km(tl_point from, tl_point to)
{
    return tl_point_distance(&globe_in_km, from, to);
}

/* Rosetta Code's haversine task gives 2,887.25995 km on a sphere of 6,372.8 km. */
TEST(nashville_to_los_angeles_is_the_published_distance)
{
    tl_point nashville = {-86.67, 36.12}, los_angeles = {-118.40, 33.94};
    double expected_km = 2887.25995 * EARTH_RADIUS_KM / 6372.8;
    assert_near(km(nashville, los_angeles), expected_km, 1e-3);
    tl_geography roads = {.surface = TL_ON_GLOBE, .units_per_mile = 1, .road_factor = 1.2};
    assert_near(tl_point_distance(&roads, los_angeles, nashville), 1.2 * expected_km / 1.609344,
                1e-3);
}

TEST(poles_antipodes_the_date_line_and_a_few_steps_are_measured_right)
{
    double degree_km = EARTH_RADIUS_KM * M_PI / 180;
    assert_near(km((tl_point){17, 0}, (tl_point){-100, 90}), 90 * degree_km, 1e-3);
    assert_near(km((tl_point){10, 40}, (tl_point){-170, -40}), 180 * degree_km, 1e-3);
    assert_near(km((tl_point){179.5, 0}, (tl_point){-179.5, 0}), degree_km, 1e-5);
    assert_near(km((tl_point){5, 50}, (tl_point){5, 50.00001}), 1e-5 * degree_km, 1e-9);
}

static tl_point anywhere(tl_stream *random)
{
    double longitude = 360 * tl_stream_uniform(random) - 180;
    return (tl_point){longitude, 180 * tl_stream_uniform(random) - 90};
}

TEST(a_point_between_two_splits_their_distance_by_its_share)
{
    tl_stream random = tl_stream_open((tl_seed){1, 0}, 0, 0, 0);
    const tl_geography plane = {.surface = TL_ON_PLANE, .units_per_mile = 1, .road_factor = 1.3};
    for (int i = 0; i < 2000; i++) {
        const tl_geography *map = i % 2 ? &plane : &globe_in_km;
        tl_point from = anywhere(&random), to = anywhere(&random);
        double share = tl_stream_uniform(&random), whole = tl_point_distance(map, from, to);
        tl_point between = tl_point_between(map, from, to, share);
        assert_near(tl_point_distance(map, from, between), share * whole, 1e-6);
        assert_near(tl_point_distance(map, between, to), (1 - share) * whole, 1e-6);
    }
}

TEST(a_pair_takes_its_own_road_then_the_opposite_one_then_the_line_at_any_size)
{
    static const tl_road roads[] = {{0, 1, 11}, {1, 0, 12}, {1, 1, 4}, {1, 2, 13}};
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_place_info *places = tl_arena_array(&arena, tl_place_info, TL_MATRIX_PLACES + 1);
    places[2].point = (tl_point){3, 4};
    for (size_t count = 3; count <= TL_MATRIX_PLACES + 1; count += TL_MATRIX_PLACES - 2) {
        tl_geography map = {TL_ON_PLANE, 1, 2, places, count, roads, TL_COUNT(roads), NULL};
        assert_true(tl_geography_measure(&map, &arena));
        assert_int_equal(map.matrix != NULL, count == 3);
        assert_near(tl_distance(&map, 0, 1), 11, 0);
        assert_near(tl_distance(&map, 1, 0), 12, 0);
        assert_near(tl_distance(&map, 2, 1), 13, 0);
        assert_near(tl_distance(&map, 0, 2), 10, 1e-12);
        assert_near(tl_distance(&map, 1, 1), 0, 0);
        assert_near(tl_haul_distance(&map, 1, 1), 4, 0);
        assert_near(tl_haul_distance(&map, 0, 0), 0, 0);
    }
    tl_arena_free(&arena);
}

TEST(unlocated_places_take_the_shortest_chain_unless_they_have_a_road)
{
    static const tl_road roads[] = {{0, 1, 10}, {0, 2, 50}, {1, 2, 20}, {2, 3, 5}};
    static const tl_place_info places[5];
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_geography map = {TL_UNLOCATED, 1, 1, places, 5, roads, TL_COUNT(roads), NULL};
    assert_true(tl_geography_measure(&map, &arena));
    assert_near(tl_distance(&map, 3, 0), 35, 0);
    assert_near(tl_distance(&map, 2, 0), 50, 0);
    assert_true(isinf(tl_distance(&map, 0, 4)));
    tl_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nashville_to_los_angeles_is_the_published_distance),
        cmocka_unit_test(poles_antipodes_the_date_line_and_a_few_steps_are_measured_right),
        cmocka_unit_test(a_point_between_two_splits_their_distance_by_its_share),
        cmocka_unit_test(a_pair_takes_its_own_road_then_the_opposite_one_then_the_line_at_any_size),
        cmocka_unit_test(unlocated_places_take_the_shortest_chain_unless_they_have_a_road),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
