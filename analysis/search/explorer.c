#include "analysis/search/explorer.h"

#include <math.h>
#include <string.h>

#include "sim/vector.h"

/* Fixed, so that the search does not depend on the threads; a setting's replications fill those. */
#define GENERATION 4
#define MIN_PARENTS 10
#define ATTEMPTS 40

static uint64_t *point_at(const tl_explorer *explorer, size_t index)
{
    return &explorer->levels[index * explorer->axis_count];
}

static uint64_t below(tl_explorer *explorer, uint64_t bound)
{
    return bound > 1 ? tl_stream_bits(&explorer->stream) % bound : 0;
}

static bool chance(tl_explorer *explorer, double probability)
{
    return tl_stream_uniform(&explorer->stream) < probability;
}

bool tl_explorer_start(tl_explorer *explorer, const tl_axis *axes, size_t axis_count,
                       size_t goal_count, size_t budget, uint64_t seed, tl_arena *arena)
{
    double size = 1;
    for (size_t a = 0; a < axis_count; a++)
        size *= (double)axes[a].levels;
    *explorer = (tl_explorer){
        .axes = axes,
        .axis_count = axis_count,
        .goal_count = goal_count,
        .budget = (size_t)fmin((double)budget, size),
        .stream = tl_stream_open((tl_seed){seed, 0}, tl_stream_key(0, "search"), 0, 0),
        .exhaustive = size <= (double)budget,
        .levels = tl_arena_array(arena, uint64_t, (budget * axis_count)),
        .scores = tl_arena_array(arena, tl_score, budget),
        .beaten_by = tl_arena_array(arena, size_t, budget),
        .order = tl_arena_array(arena, size_t, budget),
    };
    return arena->error->status == TL_OK;
}

static bool dominates(const tl_explorer *explorer, const tl_score *a, const tl_score *b)
{
    if (a->standing != b->standing)
        return a->standing < b->standing;
    if (a->standing > 0)
        return a->shortfall < b->shortfall;
    bool better = false;
    for (size_t g = 0; g < explorer->goal_count; g++) {
        if (a->losses[g] > b->losses[g])
            return false;
        better = better || a->losses[g] < b->losses[g];
    }
    return better;
}

static void rank(tl_explorer *explorer)
{
    const tl_score *scores = explorer->scores;
    size_t *beaten_by = explorer->beaten_by, *order = explorer->order;
    for (size_t i = explorer->ranked; i < explorer->count; i++) {
        order[i] = i;
        for (size_t j = 0; j < i; j++) {
            beaten_by[i] += dominates(explorer, &scores[j], &scores[i]);
            beaten_by[j] += dominates(explorer, &scores[i], &scores[j]);
        }
    }
    explorer->ranked = explorer->count;
    /* By insertion, which keeps the order of ties, and is quick on a list that is nearly sorted. */
    for (size_t i = 1; i < explorer->count; i++) {
        size_t moved = order[i], place = i;
        for (; place > 0 && beaten_by[order[place - 1]] > beaten_by[moved]; place--)
            order[place] = order[place - 1];
        order[place] = moved;
    }
}

bool tl_explorer_on_front(const tl_explorer *explorer, size_t point)
{
    return explorer->scores[point].standing == 0 && explorer->beaten_by[point] == 0;
}

static size_t count_leaders(const tl_explorer *explorer)
{
    size_t count = 1;
    while (count < explorer->ranked && explorer->beaten_by[explorer->order[count]] == 0)
        count++;
    return count;
}

/* One of the best `among` points. */
static const uint64_t *pick(tl_explorer *explorer, size_t among)
{
    among = among < explorer->ranked ? among : explorer->ranked;
    return point_at(explorer, explorer->order[below(explorer, among)]);
}

/* Between the nearest levels on either side that have been tried, those included. */
static uint64_t draw_in_gap(tl_explorer *explorer, size_t axis, uint64_t centre)
{
    uint64_t low = 0, high = explorer->axes[axis].levels - 1;
    for (size_t p = 0; p < explorer->ranked; p++) {
        uint64_t level = point_at(explorer, p)[axis];
        low = level < centre && level > low ? level : low;
        high = level > centre && level < high ? level : high;
    }
    return low + below(explorer, high - low + 1);
}

static void draw_near_leader(tl_explorer *explorer, uint64_t *point)
{
    const uint64_t *leader = pick(explorer, count_leaders(explorer));
    for (size_t a = 0; a < explorer->axis_count; a++)
        if (explorer->axes[a].ordered)
            point[a] = draw_in_gap(explorer, a, leader[a]);
        else
            point[a] = chance(explorer, 1 / (double)explorer->axis_count)
                           ? below(explorer, explorer->axes[a].levels)
                           : leader[a];
}

static void draw_by_difference(tl_explorer *explorer, uint64_t *point)
{
    size_t leaders = count_leaders(explorer);
    size_t parents = leaders + MIN_PARENTS + 2 * explorer->axis_count;
    const uint64_t *leader = pick(explorer, leaders);
    const uint64_t *from = pick(explorer, parents), *to = pick(explorer, parents);
    double weight = 0.2 + 0.8 * tl_stream_uniform(&explorer->stream);
    for (size_t a = 0; a < explorer->axis_count; a++) {
        double level = (double)leader[a] + weight * ((double)to[a] - (double)from[a]);
        if (explorer->axes[a].ordered)
            point[a] =
                (uint64_t)fmin(fmax(0, round(level)), (double)(explorer->axes[a].levels - 1));
        else
            point[a] = chance(explorer, 0.3) ? to[a] : leader[a];
    }
}

static double distance_between(const tl_explorer *explorer, const uint64_t *a, const uint64_t *b)
{
    double distance = 0;
    for (size_t i = 0; i < explorer->axis_count; i++)
        distance += explorer->axes[i].ordered
                        ? fabs((double)a[i] - (double)b[i]) / (double)explorer->axes[i].levels
                        : a[i] != b[i];
    return distance;
}

/* Toward the nearest point that would beat a leader if only it were feasible. The best setting
 * usually lies on a constraint, and this finds it by bisection. */
static void draw_toward_limit(tl_explorer *explorer, uint64_t *point)
{
    size_t leader = explorer->order[below(explorer, count_leaders(explorer))];
    size_t goal = below(explorer, explorer->goal_count);
    const uint64_t *from = point_at(explorer, leader), *to = NULL;
    double least = INFINITY;
    for (size_t p = 0; p < explorer->ranked; p++) {
        double distance = distance_between(explorer, from, point_at(explorer, p));
        if (explorer->scores[p].standing > explorer->scores[leader].standing && distance < least &&
            explorer->scores[p].losses[goal] < explorer->scores[leader].losses[goal]) {
            least = distance;
            to = point_at(explorer, p);
        }
    }
    if (!to) {
        draw_by_difference(explorer, point);
        return;
    }
    double weight = 0.25 + 0.5 * tl_stream_uniform(&explorer->stream);
    for (size_t a = 0; a < explorer->axis_count; a++)
        point[a] =
            explorer->axes[a].ordered
                ? (uint64_t)round((double)from[a] + weight * ((double)to[a] - (double)from[a]))
                : from[a];
}

/* A jump along one axis, so that a search does not stay in the first hollow that it finds. */
static void draw_by_jump(tl_explorer *explorer, uint64_t *point)
{
    memcpy(point, pick(explorer, count_leaders(explorer)), explorer->axis_count * sizeof *point);
    size_t axis = below(explorer, explorer->axis_count);
    point[axis] = below(explorer, explorer->axes[axis].levels);
}

static bool is_new(const tl_explorer *explorer, const uint64_t *point)
{
    for (size_t p = 0; p < explorer->count; p++)
        if (memcmp(point_at(explorer, p), point, explorer->axis_count * sizeof *point) == 0)
            return false;
    return true;
}

/* Counts up like an odometer. */
static void step_on(const tl_explorer *explorer, uint64_t *point)
{
    for (size_t a = explorer->axis_count; a-- > 0;) {
        point[a] = (point[a] + 1) % explorer->axes[a].levels;
        if (point[a] > 0)
            return;
    }
}

/* Takes the point that was drawn, or else a new one from anywhere. */
static void keep(tl_explorer *explorer)
{
    uint64_t *point = point_at(explorer, explorer->count);
    if (!is_new(explorer, point))
        for (size_t a = 0; a < explorer->axis_count; a++)
            point[a] = below(explorer, explorer->axes[a].levels);
    while (!is_new(explorer, point))
        step_on(explorer, point);
    explorer->count++;
}

static void breed(tl_explorer *explorer)
{
    static void (*const moves[])(tl_explorer *, uint64_t *) = {
        draw_toward_limit, draw_by_difference, draw_near_leader, draw_by_difference,
        draw_toward_limit, draw_by_difference, draw_by_jump,     draw_by_difference};
    uint64_t *point = point_at(explorer, explorer->count);
    /* A line has no ridges to follow. */
    size_t turn = explorer->count * (explorer->axis_count == 1 ? 2 : 1);
    for (size_t attempt = 0; attempt < ATTEMPTS; attempt++) {
        moves[(turn + attempt / 8) % TL_COUNT(moves)](explorer, point);
        if (is_new(explorer, point))
            break;
    }
    keep(explorer);
}

static void begin(tl_explorer *explorer)
{
    if (explorer->exhaustive) {
        for (explorer->count = 1; explorer->count < explorer->budget; explorer->count++) {
            uint64_t *point = point_at(explorer, explorer->count);
            memcpy(point, point - explorer->axis_count, explorer->axis_count * sizeof *point);
            step_on(explorer, point);
        }
        return;
    }
    size_t count = (explorer->budget + 3) / 4;
    for (size_t a = 0; a < explorer->axis_count; a++)
        tl_latin_levels(explorer->axes[a].levels, count, &explorer->stream, &explorer->levels[a],
                        explorer->axis_count);
    while (explorer->count < count)
        keep(explorer);
}

size_t tl_explorer_propose(tl_explorer *explorer)
{
    size_t before = explorer->count;
    rank(explorer);
    if (before == 0)
        begin(explorer);
    while (before > 0 && explorer->count < before + GENERATION &&
           explorer->count < explorer->budget)
        breed(explorer);
    return explorer->count - before;
}
