#include "models/scenario/sweep.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "models/scenario/range.h"
#include "models/scenario/settings.h"
#include "models/scenario/values.h"

#define MAX_VALUE_IN_NAME 40
#define SAMPLES_DRAWN 10000

static bool count_combinations(const tl_ranges *ranges, double *count, tl_error *error)
{
    *count = 1;
    for (const tl_range *range = ranges->items; range < ranges->items + ranges->count; range++) {
        if (range->continuous)
            return tl_reject(error, range->where,
                             "the range of %s needs a step. Or set experiment.samples, to take "
                             "random samples of it.",
                             range->path);
        *count *= (double)range->levels;
    }
    return true;
}

static void combine(const tl_ranges *ranges, size_t count, uint64_t *levels)
{
    for (size_t point = 0; point < count; point++) {
        uint64_t rest = point;
        for (size_t i = ranges->count; i-- > 0;) {
            levels[point * ranges->count + i] = rest % ranges->items[i].levels;
            rest /= ranges->items[i].levels;
        }
    }
}

static double correlation(const uint64_t *a, size_t a_stride, const uint64_t *b, size_t b_stride,
                          size_t count)
{
    double mean_a = 0, mean_b = 0, both = 0, of_a = 0, of_b = 0;
    for (size_t i = 0; i < count; i++) {
        mean_a += (double)a[i * a_stride] / (double)count;
        mean_b += (double)b[i * b_stride] / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        double x = (double)a[i * a_stride] - mean_a, y = (double)b[i * b_stride] - mean_b;
        both += x * y;
        of_a += x * x;
        of_b += y * y;
    }
    return both != 0 ? both / sqrt(of_a * of_b) : 0;
}

/* Keys that go together by chance cannot be told apart, so each column is the least correlated with
 * those before it of several draws. Many samples need few. */
static bool sample(const tl_ranges *ranges, size_t count, uint64_t seed, uint64_t *levels,
                   tl_arena *arena)
{
    size_t width = ranges->count, draws = 1 + SAMPLES_DRAWN / count;
    uint64_t *column = tl_arena_array(arena, uint64_t, count);
    for (size_t i = 0; column && i < width; i++) {
        tl_stream stream = tl_stream_open((tl_seed){seed, 0}, tl_stream_key(0, "sweep"),
                                          tl_stream_key(0, ranges->items[i].path), 0);
        double least = INFINITY;
        for (size_t draw = 0; draw < draws && least > 0; draw++) {
            tl_latin_levels(ranges->items[i].levels, count, &stream, column, 1);
            double worst = 0;
            for (size_t j = 0; j < i && worst < least; j++)
                worst = fmax(worst, fabs(correlation(column, 1, &levels[j], width, count)));
            for (size_t point = 0; point < count && worst < least; point++)
                levels[point * width + i] = column[point];
            least = fmin(least, worst);
        }
    }
    return column != NULL;
}

/* A value too long for a name, such as a table, goes by its place in the list. */
static const char *name_by_values(const tl_ranges *ranges, const uint64_t *levels,
                                  const tl_factor *factors, tl_arena *arena)
{
    const char *name = "";
    for (size_t i = 0; name && i < ranges->count; i++) {
        char place[24];
        snprintf(place, sizeof place, "#%" PRIu64, levels[i] + 1);
        name = tl_arena_printf(arena, "%s%s%s=%s", name, i > 0 ? ", " : "", ranges->items[i].name,
                               strlen(factors[i].value) > MAX_VALUE_IN_NAME ? place
                                                                            : factors[i].value);
    }
    return name;
}

static bool describe(const tl_ranges *ranges, const uint64_t *levels, size_t index, size_t samples,
                     tl_arena *arena, tl_sweep_point *point)
{
    tl_factor *factors = tl_arena_array(arena, tl_factor, ranges->count);
    for (size_t i = 0; factors && i < ranges->count; i++)
        factors[i] =
            (tl_factor){ranges->items[i].path, tl_range_text(&ranges->items[i], levels[i], arena)};
    if (!factors || arena->error->status != TL_OK)
        return false;
    *point = (tl_sweep_point){
        .name = samples > 0 ? tl_arena_printf(arena, "sample %0*zu",
                                              snprintf(NULL, 0, "%zu", samples), index + 1)
                            : name_by_values(ranges, levels, factors, arena),
        .changes = tl_ranges_at(ranges, levels, arena),
        .factors = factors,
        .factor_count = ranges->count,
    };
    return point->name && point->changes;
}

/* Only these keys are read, since others may be incomplete until the sweep is laid over them. */
static bool read_key(const tl_scenario *study, const char *path, void *field, tl_error *error)
{
    const tl_key *key = tl_key_find(path);
    const tl_node *node = tl_scenario_given(study, path);
    const tl_node fallback = {.kind = TL_NODE_TEXT, .text = key->fallback};
    return (!node && !key->fallback) || tl_read_value(key, node ? node : &fallback, field, error);
}

bool tl_read_sweep(const tl_settings *settings, size_t case_count, tl_arena *arena, tl_sweep *sweep)
{
    tl_error *error = arena->error;
    *sweep = (tl_sweep){0};
    tl_scenario study = {.settings = settings};
    const tl_node *given = tl_scenario_given(&study, "experiment.sweep");
    tl_ranges ranges = {0};
    if (!read_key(&study, "experiment.sweep", NULL, error) ||
        !read_key(&study, "experiment.samples", &study.samples, error) ||
        !read_key(&study, "run.seed", &study.run.seed, error) ||
        (given && !tl_read_ranges(given, "experiment.sweep", arena, &ranges)))
        return false;
    if (ranges.count == 0)
        return study.samples == 0 ||
               tl_reject(error, tl_scenario_where(&study, "experiment.samples"),
                         "experiment.samples needs keys to sample. List them in experiment.sweep.");

    double count = (double)study.samples;
    if (study.samples == 0 && !count_combinations(&ranges, &count, error))
        return false;
    if (count * (double)case_count > TL_MAX_CASES)
        return tl_reject(error, tl_scenario_where(&study, "experiment.sweep"),
                         "this sweep makes %.15g cases; the limit is %d. Take %s.",
                         count * (double)case_count, TL_MAX_CASES,
                         study.samples > 0 ? "fewer samples"
                                           : "longer steps, or a sample with experiment.samples");

    sweep->count = (size_t)count;
    tl_sweep_point *points = tl_arena_array(arena, tl_sweep_point, sweep->count);
    uint64_t *levels = tl_arena_array(arena, uint64_t, (sweep->count * ranges.count));
    if (!points || !levels)
        return false;
    if (study.samples == 0)
        combine(&ranges, sweep->count, levels);
    else if (!sample(&ranges, sweep->count, study.run.seed, levels, arena))
        return false;
    for (size_t p = 0; p < sweep->count; p++)
        if (!describe(&ranges, &levels[p * ranges.count], p, study.samples, arena, &points[p]))
            return false;
    sweep->points = points;
    return true;
}
