#include "tests/support/relay_oracle.h"

#include <math.h>
#include <stdlib.h>

#include "sim/stream.h"
#include "tests/support/check.h"

int relay_open_arena(void **state)
{
    struct {
        tl_arena arena;
        tl_error error;
    } *both = calloc(1, sizeof *both);
    if (!both)
        return 1;
    both->arena.error = &both->error;
    *state = both;
    return 0;
}

int relay_close_arena(void **state)
{
    tl_arena_free(*state);
    free(*state);
    return 0;
}

static tl_geography *plane(const tl_place_info *places, size_t count, tl_arena *arena)
{
    tl_geography *geography = tl_arena_array(arena, tl_geography, 1);
    *geography = (tl_geography){.surface = TL_ON_PLANE,
                                .units_per_mile = 1,
                                .road_factor = 1,
                                .places = places,
                                .place_count = count};
    return geography;
}

tl_relay_problem relay_worked_example(tl_arena *arena)
{
    static const tl_place_info places[] = {
        {"A", "A", {0, 0}},   {"B", "B", {100, 0}}, {"P", "P", {10, 0}},
        {"Q", "Q", {50, 30}}, {"R", "R", {90, 0}},
    };
    static const tl_relay_site sites[] = {{2, 200}, {3, 200}, {4, 200}};
    static const tl_relay_lane lane = {0, 1, 20, 100};
    return (tl_relay_problem){
        .geography = plane(places, 5, arena),
        .lanes = &lane,
        .lane_count = 1,
        .sites = sites,
        .site_count = 3,
        .cost_per_distance = {1, 2, 3},
        .max_local_distance = 15,
        .max_lane_distance = 50,
        .max_circuity = INFINITY,
        .allow_direct = true,
    };
}

static bool chance(tl_stream *stream, double probability)
{
    return tl_stream_uniform(stream) < probability;
}

static double up_to(tl_stream *stream, double most)
{
    return most * tl_stream_uniform(stream);
}

static const tl_geography *random_geography(tl_stream *stream, size_t count, tl_arena *arena)
{
    tl_place_info *places = tl_arena_array(arena, tl_place_info, count);
    double grid = chance(stream, 0.3) ? 20 : 0.001;
    for (size_t i = 0; i < count; i++) {
        places[i].id = places[i].name = tl_arena_printf(arena, "p%zu", i);
        places[i].point.x = grid * round(up_to(stream, 100) / grid);
        places[i].point.y = grid * round(up_to(stream, 50) / grid);
    }
    tl_geography *geography = plane(places, count, arena);
    if (chance(stream, 0.3)) {
        tl_road *roads = tl_arena_array(arena, tl_road, (count * count));
        for (tl_place from = 0; from < count; from++)
            for (tl_place to = 0; to < count; to++) {
                double line = tl_point_distance(geography, places[from].point, places[to].point);
                roads[from * count + to] = (tl_road){from, to, line * (1 + up_to(stream, 0.4))};
            }
        geography->roads = roads;
        geography->road_count = count * count;
    }
    assert_true(tl_geography_measure(geography, arena));
    return geography;
}

static tl_relay_rates random_rates(tl_stream *stream)
{
    if (chance(stream, 0.5))
        return (tl_relay_rates){1, 2, 3};
    tl_relay_rates rates;
    rates.local = round(up_to(stream, 6)) / 2;
    rates.lane = round(up_to(stream, 6)) / 2;
    rates.direct = round(up_to(stream, 10)) / 2;
    return rates;
}

tl_relay_problem relay_random_problem(uint64_t seed, size_t site_count, tl_arena *arena)
{
    tl_stream stream = tl_stream_open((tl_seed){.seed = seed}, 0, site_count, 0);
    size_t place_count = site_count + 4, lane_count = 1 + tl_stream_bits(&stream) % 40;
    tl_relay_site *sites = tl_arena_array(arena, tl_relay_site, site_count);
    tl_relay_lane *lanes = tl_arena_array(arena, tl_relay_lane, lane_count);
    tl_relay_problem problem = {
        .geography = random_geography(&stream, place_count, arena),
        .lanes = lanes,
        .lane_count = lane_count,
        .sites = sites,
        .site_count = site_count,
        .allow_direct = !(seed & 1),
        .single_assignment = seed & 4,
    };
    problem.cost_per_distance = random_rates(&stream);
    problem.max_local_distance = 20 + 10 * round(up_to(&stream, 2));
    problem.max_lane_distance = 30 + 10 * round(up_to(&stream, 3));
    if (chance(&stream, 0.1))
        *(chance(&stream, 0.5) ? &problem.max_local_distance : &problem.max_lane_distance) =
            INFINITY;
    problem.max_circuity = seed & 2 ? up_to(&stream, problem.allow_direct ? 0.6 : 1.5) : INFINITY;

    double dearest = up_to(&stream, 60) * (double)lane_count,
           rebate = chance(&stream, 0.3) ? 0.3 : 0;
    for (size_t i = 0; i < site_count; i++) {
        double cost = dearest * (up_to(&stream, 1) - rebate);
        sites[i] = (tl_relay_site){(tl_place)i, chance(&stream, 0.05) ? 0 : cost};
    }
    for (size_t i = 0; i < lane_count; i++) {
        tl_place origin = (tl_place)(tl_stream_bits(&stream) % place_count);
        tl_place destination = (tl_place)(tl_stream_bits(&stream) % place_count);
        double loads = chance(&stream, 0.1) ? 0 : up_to(&stream, 10);
        double distance = origin == destination
                              ? 30 * round(up_to(&stream, 3))
                              : tl_distance(problem.geography, origin, destination);
        lanes[i] = (tl_relay_lane){origin, destination, loads, distance};
    }
    return problem;
}

static double between_sites(const tl_relay_problem *problem, size_t from, size_t to)
{
    return tl_distance(problem->geography, problem->sites[from].place, problem->sites[to].place);
}

static double longer_way(const tl_relay_problem *problem, tl_place place, size_t site)
{
    return fmax(tl_distance(problem->geography, place, problem->sites[site].place),
                tl_distance(problem->geography, problem->sites[site].place, place));
}

/* INFINITY where the rules forbid the leg. */
static double local_leg(const tl_relay_problem *problem, const bool *open, tl_place place,
                        size_t site, bool outbound)
{
    tl_place at = problem->sites[site].place;
    double leg = tl_distance(problem->geography, outbound ? place : at, outbound ? at : place);
    if (!open[site] || !tl_within(leg, problem->max_local_distance))
        return INFINITY;
    if (!problem->single_assignment)
        return leg;
    double reach = longer_way(problem, place, site);
    for (size_t other = 0; other < problem->site_count; other++) {
        double rival = open[other] ? longer_way(problem, place, other) : INFINITY;
        if (rival < reach || (rival == reach && other < site))
            return INFINITY;
    }
    return tl_within(reach, problem->max_local_distance) ? leg : INFINITY;
}

static bool straight_enough(const tl_relay_problem *problem, const tl_relay_lane *lane,
                            double length)
{
    return isfinite(length) &&
           (isinf(problem->max_circuity) ||
            tl_within(length, (1 + problem->max_circuity) * lane->direct_distance));
}

static double lane_cost(const tl_relay_problem *problem, const bool *open,
                        double chain[][ORACLE_MOST_SITES], const tl_relay_lane *lane)
{
    tl_relay_rates rate = problem->cost_per_distance;
    double least = problem->allow_direct ? rate.direct * lane->direct_distance : INFINITY;
    for (size_t k = 0; k < problem->site_count; k++) {
        double first = local_leg(problem, open, lane->origin, k, true);
        for (size_t l = 0; l < problem->site_count && isfinite(first); l++) {
            double local = first + local_leg(problem, open, lane->destination, l, false);
            if (straight_enough(problem, lane, local + chain[k][l]))
                least = fmin(least, rate.local * local + rate.lane * chain[k][l]);
        }
    }
    return least;
}

double relay_oracle_cost(const tl_relay_problem *problem, const bool *open)
{
    size_t count = problem->site_count;
    assert_true(count <= ORACLE_MOST_SITES);
    double chain[ORACLE_MOST_SITES][ORACLE_MOST_SITES], total = 0;
    for (size_t k = 0; k < count; k++) {
        total += open[k] ? problem->sites[k].cost_per_week : 0;
        for (size_t l = 0; l < count; l++) {
            double hop = between_sites(problem, k, l);
            chain[k][l] = tl_within(hop, problem->max_lane_distance) ? hop : INFINITY;
        }
    }
    for (size_t via = 0; via < count; via++)
        for (size_t k = 0; k < count && open[via]; k++)
            for (size_t l = 0; l < count && open[k]; l++)
                if (chain[k][via] + chain[via][l] < chain[k][l])
                    chain[k][l] = chain[k][via] + chain[via][l];
    for (size_t i = 0; i < problem->lane_count; i++) {
        double cost = lane_cost(problem, open, chain, &problem->lanes[i]);
        if (isinf(cost))
            return INFINITY;
        total += problem->lanes[i].loads_per_week * cost;
    }
    return total;
}

double relay_oracle_optimum(const tl_relay_problem *problem)
{
    double least = INFINITY;
    for (uint64_t set = 0; set < (uint64_t)1 << problem->site_count; set++) {
        bool open[ORACLE_MOST_SITES] = {0};
        for (size_t site = 0; site < problem->site_count; site++)
            open[site] = set >> site & 1;
        least = fmin(least, relay_oracle_cost(problem, open));
    }
    return least;
}

static double audit_route(const tl_relay_problem *problem, const bool *open,
                          const tl_relay_lane *lane, const tl_relay_route *route)
{
    if (route->site_count == 0) {
        assert_true(problem->allow_direct);
        return problem->cost_per_distance.direct * lane->direct_distance;
    }
    double local =
        local_leg(problem, open, lane->origin, route->sites[0], true) +
        local_leg(problem, open, lane->destination, route->sites[route->site_count - 1], false);
    double hops = 0;
    for (size_t i = 1; i < route->site_count; i++) {
        double hop = between_sites(problem, route->sites[i - 1], route->sites[i]);
        assert_true(open[route->sites[i]] && tl_within(hop, problem->max_lane_distance));
        hops += hop;
    }
    assert_true(straight_enough(problem, lane, local + hops));
    assert_near(route->local_distance, local, 1e-6);
    assert_near(route->lane_distance, hops, 1e-6);
    return problem->cost_per_distance.local * local + problem->cost_per_distance.lane * hops;
}

void relay_audit(const tl_relay_problem *problem, const tl_relay_design *design)
{
    assert_true(design->feasible);
    double sites = 0, direct = 0, relayed = 0;
    for (size_t site = 0; site < problem->site_count; site++)
        sites += design->open[site] ? problem->sites[site].cost_per_week : 0;
    for (size_t i = 0; i < problem->lane_count; i++) {
        const tl_relay_lane *lane = &problem->lanes[i];
        *(design->routes[i].site_count ? &relayed : &direct) +=
            lane->loads_per_week * audit_route(problem, design->open, lane, &design->routes[i]);
    }
    double tolerance = 1e-9 * (1 + fabs(sites) + direct + relayed);
    assert_near(design->site_cost, sites, tolerance);
    assert_near(design->direct_cost, direct, tolerance);
    assert_near(design->local_cost + design->lane_cost, relayed, tolerance);
    assert_near(design->total_cost, sites + direct + relayed, tolerance);
}
