#include <math.h>

#include "models/optimizers/siting/disruption/disruption.h"
#include "sim/stream.h"

#define CAPACITY 2000
#define DIGITS 1e4 /* so that a file of short numbers holds the same problem */

static double draw(tl_stream *stream, double low, double high, double steps_a_unit)
{
    return round((low + (high - low) * tl_stream_uniform(stream)) * steps_a_unit) / steps_a_unit;
}

bool tl_disruption_generate(size_t site_count, size_t customer_count, double failure_probability,
                            uint64_t seed, tl_arena *arena, tl_disruption_problem *problem,
                            const double **points)
{
    size_t count = site_count > customer_count ? site_count : customer_count;
    double *at = tl_arena_array(arena, double, 2 * count);
    double *fixed = tl_arena_array(arena, double, count);
    double *capacities = tl_arena_array(arena, double, count);
    double *failures = tl_arena_array(arena, double, count);
    double *demands = tl_arena_array(arena, double, count);
    double *emergency = tl_arena_array(arena, double, count);
    double *costs = tl_arena_array(arena, double, site_count *customer_count);
    if (!at || !fixed || !capacities || !failures || !demands || !emergency || !costs)
        return false;
    for (size_t i = 0; i < count; i++) {
        tl_stream stream = tl_stream_open((tl_seed){seed, 0}, tl_stream_key(0, "disruption"), i, 0);
        at[2 * i] = draw(&stream, 0, 1, DIGITS);
        at[2 * i + 1] = draw(&stream, 0, 1, DIGITS);
        demands[i] = draw(&stream, 0, 1000, 1);
        fixed[i] = draw(&stream, 500, 1500, 1);
        emergency[i] = draw(&stream, 0, 15, DIGITS);
        capacities[i] = CAPACITY;
        failures[i] = failure_probability;
    }
    for (size_t i = 0; i < site_count; i++)
        for (size_t j = 0; j < customer_count; j++)
            costs[i * customer_count + j] =
                hypot(at[2 * i] - at[2 * j], at[2 * i + 1] - at[2 * j + 1]);
    *problem = (tl_disruption_problem){.site_count = site_count,
                                       .customer_count = customer_count,
                                       .fixed_costs = fixed,
                                       .capacities = capacities,
                                       .demands = demands,
                                       .emergency_costs = emergency,
                                       .unit_costs = costs,
                                       .failure_probabilities = failures};
    *points = at;
    return true;
}
