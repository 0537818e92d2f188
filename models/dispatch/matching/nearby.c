#include "models/dispatch/matching/nearby.h"

/* Each place lists only its nearest neighbours, so that the lists stay small among many places.
 * Drivers beyond them are few enough to scan, or they would not be needed. */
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

static size_t neighbour_count(const tl_world *world)
{
    return world->map->place_count < MAX_NEIGHBOURS ? world->map->place_count : MAX_NEIGHBOURS;
}

static const tl_place *neighbours_of(tl_world *world, tl_round *round, tl_place centre)
{
    size_t count = world->map->place_count;
    if (!round->neighbours)
        round->neighbours = tl_arena_array(&world->arena, tl_place *, count);
    if (!round->neighbours || round->neighbours[centre])
        return round->neighbours ? round->neighbours[centre] : NULL;

    tl_arena scratch = {.error = world->arena.error};
    neighbour *all = tl_arena_array(&scratch, neighbour, count);
    tl_place *nearest =
        all ? tl_arena_array(&world->arena, tl_place, neighbour_count(world)) : NULL;
    if (nearest) {
        for (tl_place place = 0; place < count; place++)
            all[place] = (neighbour){tl_distance(world->map, place, centre), place};
        qsort(all, count, sizeof *all, compare_neighbours);
        for (size_t i = 0; i < neighbour_count(world); i++)
            nearest[i] = all[i].place;
    }
    tl_arena_free(&scratch);
    return round->neighbours[centre] = nearest;
}

typedef struct {
    tl_world *world;
    tl_round *round;
    const tl_load *load;
    size_t free_left, coming_left;
} search;

/* Takes drivers until `left` of them could haul the load. Those who are due home come along without
 * counting, since each suits only a few of the loads at a place. */
static void take_from(search *seek, const tl_line *line, size_t *left)
{
    for (const tl_ticket *at = line->first; at && *left > 0; at = at->next) {
        tl_driver *driver = at->holder;
        bool is_due = tl_is_due_home(seek->world, driver);
        if (!is_due && !driver->pool->over_the_road &&
            !tl_can_haul(seek->world, driver, seek->load))
            continue;
        if (!tl_vector_push(&seek->round->nearby, driver))
            tl_out_of_memory(seek->world->arena.error);
        *left -= !is_due;
    }
}

static void take_beyond(search *seek, const tl_board *board, neighbour farthest, size_t *left)
{
    tl_place centre = tl_load_link(seek->load)->from;
    for (uint32_t i = 0; i < board->count; i++) {
        tl_place place = board->postings[i].place;
        neighbour here = {tl_distance(seek->world->map, place, centre), place};
        if (compare_neighbours(&here, &farthest) > 0)
            take_from(seek, board->postings[i].line, left);
    }
}

/* Free drivers are sought until there are enough of them alone, or no load could be sent now. */
static void walk_out(search *seek, const tl_pool *pool)
{
    tl_world *world = seek->world;
    tl_place centre = tl_load_link(seek->load)->from;
    const tl_place *places = neighbours_of(world, seek->round, centre);
    size_t count = neighbour_count(world);
    for (size_t i = 0; places && i < count && seek->free_left > 0; i++) {
        take_from(seek, &pool->coming_to[places[i]], &seek->coming_left);
        take_from(seek, &pool->at_place[places[i]], &seek->free_left);
    }
    if (places && seek->free_left > 0 && count < world->map->place_count) {
        neighbour farthest = {tl_distance(world->map, places[count - 1], centre),
                              places[count - 1]};
        seek->free_left = SIZE_MAX;
        take_beyond(seek, &pool->free_by_place, farthest, &seek->free_left);
    }
}

bool tl_find_nearby(tl_world *world, const tl_pool *pool, tl_round *round, const tl_load *load,
                    size_t wanted)
{
    search seek = {world, round, load, .free_left = wanted, .coming_left = wanted};
    round->nearby.count = 0;
    if (pool->over_the_road)
        walk_out(&seek, pool);
    else
        take_from(&seek, pool->at_place, &seek.free_left);
    return seek.free_left == 0;
}
