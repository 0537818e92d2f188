#include "models/dispatch/matching/nearby.h"

#define MAX_NEIGHBOURS 400

typedef struct {
    double distance;
    tl_place place;
} neighbour;

static int compare_neighbours(const void *a, const void *b)
{
    const neighbour *first = a, *second = b;
    if (first->distance != second->distance)
        return first->distance < second->distance ? -1 : 1;
    return (first->place > second->place) - (first->place < second->place);
}

static tl_place *sort_around(tl_world *world, tl_place centre)
{
    size_t count = world->map->place_count;
    size_t kept = count < MAX_NEIGHBOURS ? count : MAX_NEIGHBOURS;
    tl_arena scratch = {.error = world->arena.error};
    neighbour *all = tl_arena_array(&scratch, neighbour, count);
    tl_place *nearest = all ? tl_arena_array(&world->arena, tl_place, kept + 1) : NULL;
    if (nearest) {
        for (tl_place place = 0; place < count; place++)
            all[place] = (neighbour){tl_distance(world->map, place, centre), place};
        qsort(all, count, sizeof *all, compare_neighbours);
        for (size_t i = 0; i < kept; i++)
            nearest[i] = all[i].place;
        nearest[kept] = TL_NO_PLACE;
    }
    tl_arena_free(&scratch);
    return nearest;
}

const tl_place *tl_places_near(tl_world *world, tl_nearby *nearby, tl_place centre)
{
    static const tl_place none = TL_NO_PLACE;
    if (!nearby->by_place)
        nearby->by_place = tl_arena_array(&world->arena, tl_place *, world->map->place_count);
    if (!nearby->by_place)
        return &none;
    if (!nearby->by_place[centre])
        nearby->by_place[centre] = sort_around(world, centre);
    return nearby->by_place[centre] ? nearby->by_place[centre] : &none;
}
