/* Dispatcher-based dispatching (Ziaeifar, 2019, chapter 5). Ties go to whoever has waited longest.
 *
 * Under a backlog it is first come, first served, however far away the oldest load is. That makes
 * each load dearer just when the fleet is short, so a fleet that once falls behind may stay so. */
#include "models/dispatch/policies.h"

/* No driver from farther away could come before the load is rejected. */
static double reach_of(const tl_world *world, const tl_load *load)
{
    if (!tl_leg_starts_at_customer(tl_load_link(load)->kind))
        return INFINITY;
    return (load->deadline + 2 * TL_ROUNDING_HOURS - tl_now(world)) *
           world->scenario->geography.speed;
}

static void take_closest_driver(tl_world *world, tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    const tl_board *board = &link->pool->free_by_place;
    tl_driver *closest = NULL;
    double least = reach_of(world, load);
    for (uint32_t i = 0; i < board->count; i++) {
        double distance = tl_distance(world->map, board->postings[i].place, link->from);
        if (distance > least)
            continue;
        tl_driver *driver = tl_first_driver_for(world, board->postings[i].line, load);
        if (driver && (!closest || distance < least || driver->free_at < closest->free_at)) {
            closest = driver;
            least = distance;
        }
    }
    if (closest)
        tl_assign(world, closest, load);
}

static void take_oldest_load(tl_world *world, tl_driver *driver)
{
    const tl_board *board = &driver->pool->waiting;
    /* Where loads expire, only near ones are old, and the first spares the search of the far. */
    const tl_link *here =
        driver->pool->over_the_road && board->count > 0 ? world->direct_links[driver->place] : NULL;
    tl_load *oldest = here ? tl_first_load_for(world, &here->waiting, driver, INFINITY) : NULL;
    for (uint32_t i = 0; i < board->count; i++) {
        const tl_line *line = board->postings[i].line;
        if (oldest && !tl_waited_longer(line->first->holder, oldest))
            continue;
        tl_load *load =
            tl_first_load_for(world, line, driver, oldest ? oldest->waiting_since : INFINITY);
        if (load && (!oldest || tl_waited_longer(load, oldest)))
            oldest = load;
    }
    if (oldest)
        tl_assign(world, driver, oldest);
}

const tl_policy tl_policy_nearest = {
    .name = "nearest",
    .help = "A new load takes the closest free driver. A driver who comes free takes the load that "
            "has waited longest.",
    .on_load_ready = take_closest_driver,
    .on_driver_free = take_oldest_load,
};
