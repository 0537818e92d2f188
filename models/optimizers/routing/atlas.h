/* The problem laid out for the search. Stops are renumbered so that those near each other on the
 * ground are near in memory, and distances are single floats. Times keep their full precision. */
#ifndef TL_ROUTING_ATLAS_H
#define TL_ROUTING_ATLAS_H

#include "models/optimizers/routing/routing.h"

#define TL_ATLAS_NEIGHBOURS 100

typedef struct {
    int stop_count, depot_count, places;
    const tl_depot *depots;
    tl_stop *stops;
    int *original;     /* each place's number in the problem */
    float *from, *to;  /* a place's row has the distances from it, and to it */
    double *drives;    /* laid out as `from`; NULL if nothing limits time */
    float *remoteness; /* of a stop, from its nearest depot */
    int *neighbours;   /* for each stop, `neighbour_count` others, nearest first */
    int neighbour_count;
} tl_atlas;

bool tl_atlas_draw(tl_atlas *atlas, const tl_routing_problem *problem, tl_arena *arena);

static inline size_t tl_atlas_cell(const tl_atlas *atlas, int row, int column)
{
    return (size_t)row * (size_t)atlas->places + (size_t)column;
}

static inline const int *tl_atlas_neighbours(const tl_atlas *atlas, int stop)
{
    return &atlas->neighbours[(size_t)stop * (size_t)atlas->neighbour_count];
}

#endif
