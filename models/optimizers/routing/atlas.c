#include "models/optimizers/routing/atlas.h"

#include <math.h>

#include <gsl/gsl_sort_float.h>

#include "models/optimizers/routing/span.h"

static bool is_timed(const tl_routing_problem *problem)
{
    bool timed = false;
    for (int i = 0; i < problem->stop_count; i++)
        timed = timed || isfinite(problem->stops[i].closes);
    for (int i = 0; i < problem->depot_count; i++)
        timed = timed || isfinite(problem->depots[i].closes) ||
                isfinite(problem->depots[i].max_duration);
    return timed;
}

/* Each stop is followed by the nearest that is left. */
static void renumber(tl_atlas *atlas, const tl_routing_problem *problem)
{
    int *order = atlas->original;
    for (int place = 0; place < atlas->places; place++)
        order[place] = place;
    for (int i = 0, at = atlas->stop_count; i < atlas->stop_count; at = order[i++]) {
        int nearest = i;
        double least = INFINITY;
        for (int j = i; j < atlas->stop_count; j++)
            if (tl_routing_leg(problem, at, order[j]) < least) {
                least = tl_routing_leg(problem, at, order[j]);
                nearest = j;
            }
        int stop = order[nearest];
        order[nearest] = order[i];
        order[i] = stop;
        atlas->stops[i] = problem->stops[stop];
    }
}

/* A missing road becomes one that is longer than any solution without it. */
static void copy_distances(tl_atlas *atlas, const tl_routing_problem *problem)
{
    double longest = 1;
    for (size_t cell = 0; cell < tl_atlas_cell(atlas, atlas->places, 0); cell++)
        if (problem->distances[cell] > longest && isfinite(problem->distances[cell]))
            longest = problem->distances[cell];
    double missing = 2 * longest * atlas->places;
    for (int from = 0; from < atlas->places; from++)
        for (int to = 0; to < atlas->places; to++) {
            double leg = tl_routing_leg(problem, atlas->original[from], atlas->original[to]);
            leg = from == to ? 0 : tl_smaller(leg, missing);
            atlas->from[tl_atlas_cell(atlas, from, to)] = (float)leg;
            if (atlas->drives)
                atlas->drives[tl_atlas_cell(atlas, from, to)] = leg / problem->speed;
        }
}

/* Where no distance depends on direction, one matrix serves as both. */
static bool transpose(tl_atlas *atlas, tl_arena *arena)
{
    bool symmetric = true;
    for (int a = 0; symmetric && a < atlas->places; a++)
        for (int b = 0; symmetric && b < a; b++)
            symmetric =
                atlas->from[tl_atlas_cell(atlas, a, b)] == atlas->from[tl_atlas_cell(atlas, b, a)];
    atlas->to = symmetric ? atlas->from
                          : tl_arena_array(arena, float, tl_atlas_cell(atlas, atlas->places, 0));
    for (int a = 0; !symmetric && atlas->to && a < atlas->places; a++)
        for (int b = 0; b < atlas->places; b++)
            atlas->to[tl_atlas_cell(atlas, a, b)] = atlas->from[tl_atlas_cell(atlas, b, a)];
    return atlas->to != NULL;
}

static void list_neighbours(tl_atlas *atlas, int stop, float *gaps)
{
    const float *from = &atlas->from[tl_atlas_cell(atlas, stop, 0)];
    const float *to = &atlas->to[tl_atlas_cell(atlas, stop, 0)];
    /* The selection is quickest when it meets the nearest early, so it starts close by. */
    int count = atlas->stop_count,
        first = stop > TL_ATLAS_NEIGHBOURS ? stop - TL_ATLAS_NEIGHBOURS : 0;
    for (int i = 0, other = first; i < count; i++, other = other + 1 < count ? other + 1 : 0)
        gaps[i] = other == stop ? INFINITY : from[other] < to[other] ? from[other] : to[other];
    size_t nearest[TL_ATLAS_NEIGHBOURS], wanted = (size_t)atlas->neighbour_count;
    gsl_sort_float_smallest_index(nearest, wanted, gaps, 1, (size_t)count);
    for (size_t i = 0; i < wanted; i++)
        atlas->neighbours[(size_t)stop * wanted + i] = ((int)nearest[i] + first) % count;

    atlas->remoteness[stop] = INFINITY;
    for (int home = count; home < atlas->places; home++)
        atlas->remoteness[stop] = fminf(atlas->remoteness[stop], from[home] + to[home]);
}

bool tl_atlas_draw(tl_atlas *atlas, const tl_routing_problem *problem, tl_arena *arena)
{
    size_t stops = (size_t)problem->stop_count, places = (size_t)tl_routing_places(problem);
    size_t neighbours = stops > TL_ATLAS_NEIGHBOURS ? TL_ATLAS_NEIGHBOURS : stops - 1;
    bool timed = is_timed(problem);
    *atlas = (tl_atlas){
        .stop_count = problem->stop_count,
        .depot_count = problem->depot_count,
        .places = (int)places,
        .depots = problem->depots,
        .stops = tl_arena_array(arena, tl_stop, stops),
        .original = tl_arena_array(arena, int, places),
        .from = tl_arena_alloc(arena, places * places, sizeof(float)),
        .drives = timed ? tl_arena_alloc(arena, places * places, sizeof(double)) : NULL,
        .remoteness = tl_arena_array(arena, float, stops),
        .neighbours = tl_arena_alloc(arena, stops * neighbours, sizeof(int)),
        .neighbour_count = (int)neighbours,
    };
    float *gaps = tl_arena_array(arena, float, stops);
    if (!atlas->stops || !atlas->original || !atlas->from || (timed && !atlas->drives) ||
        !atlas->remoteness || !atlas->neighbours || !gaps)
        return false;
    renumber(atlas, problem);
    copy_distances(atlas, problem);
    if (!transpose(atlas, arena))
        return false;
    for (int stop = 0; stop < atlas->stop_count; stop++)
        list_neighbours(atlas, stop, gaps);
    return true;
}
