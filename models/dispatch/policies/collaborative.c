/* Collaborative dispatching (Ziaeifar, 2019, chapter 5): loads go to the drivers who live near
 * them, and a driver who comes free does the choosing. */
#include "models/dispatch/policies.h"

static const tl_line *closest_home(const tl_world *world, const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    const tl_board *board = &link->pool->free_by_home;
    const tl_line *closest = NULL;
    double least = INFINITY;
    for (uint32_t i = 0; i < board->count; i++) {
        const tl_posting *home = &board->postings[i];
        double distance = tl_distance(world->map, home->place, link->from);
        bool closer =
            !closest || distance < least || (distance == least && home->place < closest->place);
        if (closer && tl_first_driver_for(world, home->line, load)) {
            closest = home->line;
            least = distance;
        }
    }
    return closest;
}

/* Among neighbours, the one who is now closest gets the offer. */
static void offer_to_neighbour(tl_world *world, tl_load *load)
{
    const tl_line *neighbours = closest_home(world, load);
    tl_driver *closest = NULL;
    double least = INFINITY;
    for (const tl_ticket *at = neighbours ? neighbours->first : NULL; at; at = at->next) {
        tl_driver *driver = at->holder;
        double distance = tl_distance(world->map, driver->place, tl_load_link(load)->from);
        if (distance < least && tl_can_haul(world, driver, load)) {
            closest = driver;
            least = distance;
        }
    }
    if (closest)
        tl_assign(world, closest, load);
}

static void choose_nearest_load(tl_world *world, tl_driver *driver)
{
    const tl_board *board = &driver->pool->waiting;
    tl_load *nearest = NULL;
    double least = INFINITY;
    for (uint32_t i = 0; i < board->count; i++) {
        double distance = tl_distance(world->map, driver->place, board->postings[i].place);
        if (distance > least)
            continue;
        tl_load *load = tl_first_load_for(world, board->postings[i].line, driver);
        if (load && (!nearest || distance < least || tl_waited_longer(load, nearest))) {
            nearest = load;
            least = distance;
        }
    }
    if (nearest)
        tl_assign(world, driver, nearest);
}

const tl_policy tl_policy_collaborative = {
    .name = "collaborative",
    .help = "A new load is offered to the free driver whose home is closest to it. A driver who "
            "comes free chooses the nearest waiting load.",
    .on_load_ready = offer_to_neighbour,
    .on_driver_free = choose_nearest_load,
};
