/* Builds a world's pools, links, tractors and drivers from its plan. */
#include <math.h>

#include "models/fleet/operations.h"

static tl_line *open_driver_lines(tl_world *world, const tl_pool *pool, tl_board *board)
{
    size_t count = pool->over_the_road ? world->map->place_count : 1;
    tl_line *lines = tl_arena_array(&world->arena, tl_line, count);
    board->postings = tl_arena_array(&world->arena, tl_posting, count);
    for (tl_place i = 0; lines && i < count; i++)
        lines[i] =
            (tl_line){.board = board, .place = pool->over_the_road ? i : pool->planned->home};
    return board->postings ? lines : NULL;
}

static bool open_pools(tl_world *world)
{
    const tl_network *network = world->plan->network;
    world->pool_count = network->pool_count;
    world->pools = tl_arena_array(&world->arena, tl_pool, network->pool_count);
    size_t *link_counts = tl_arena_array(&world->arena, size_t, network->pool_count);
    if (!world->pools || !link_counts)
        return false;
    for (size_t i = 0; i < network->link_count; i++)
        link_counts[network->links[i].pool - network->pools]++;

    for (size_t i = 0; i < network->pool_count; i++) {
        tl_pool *pool = &world->pools[i];
        pool->planned = &network->pools[i];
        pool->over_the_road = pool->planned->home == TL_NO_PLACE;
        pool->waiting.postings = tl_arena_array(&world->arena, tl_posting, link_counts[i]);
        pool->at_place = open_driver_lines(world, pool, &pool->free_by_place);
        pool->of_home = open_driver_lines(world, pool, &pool->free_by_home);
        if (!pool->waiting.postings || !pool->at_place || !pool->of_home)
            return false;
    }
    return true;
}

static bool open_links(tl_world *world)
{
    const tl_network *network = world->plan->network;
    size_t leg_count = network->first_leg[world->scenario->demand.freight.lane_count];
    tl_link *links = tl_arena_array(&world->arena, tl_link, network->link_count);
    world->legs = tl_arena_array(&world->arena, tl_link *, leg_count);
    if (!links || !world->legs)
        return false;

    for (size_t i = 0; i < network->link_count; i++) {
        const tl_network_link *planned = &network->links[i];
        tl_pool *pool = &world->pools[planned->pool - network->pools];
        links[i] = (tl_link){
            .kind = planned->kind,
            .from = planned->from,
            .to = planned->to,
            .handling_hours = tl_leg_handling_hours(world->scenario, planned->kind),
            .pool = pool,
            .back = planned->back ? &links[planned->back - network->links] : NULL,
            .waiting = {.board = &pool->waiting, .place = planned->from},
        };
    }
    for (size_t leg = 0; leg < leg_count; leg++)
        world->legs[leg] = &links[network->legs[leg] - network->links];
    return true;
}

static void hire(tl_world *world, const tl_crew *crew, tl_yard *yard)
{
    tl_driver *driver = &world->drivers[world->driver_count];
    *driver = (tl_driver){
        .place = crew->home,
        .home = crew->home,
        .pool = &world->pools[crew->pool],
        .yard = yard,
        .rules =
            &world->rules[world->pools[crew->pool].over_the_road ? TL_ROLE_SOLO : TL_ROLE_DAY_CAB],
        .duty = tl_duty_rested(),
        .ticket = {.holder = driver},
        .home_ticket = {.holder = driver},
        .tour_start = NAN,
        .record = {(int32_t)world->driver_count++, (int32_t)crew->pool, (int32_t)crew->home},
    };
    tl_level_add(&driver->pool->drivers, 0, 1);
    tl_home_time_stagger(world, driver);
    tl_tractor_seat(world, driver);
}

static bool open_yards(tl_world *world)
{
    const tl_roster *roster = &world->plan->roster;
    tl_yard *yards = tl_arena_array(&world->arena, tl_yard, roster->crew_count);
    tl_tractor *tractors = tl_arena_array(&world->arena, tl_tractor, roster->tractors);
    world->drivers = tl_arena_array(&world->arena, tl_driver, roster->drivers);
    if (!yards || !tractors || !world->drivers)
        return false;

    size_t bought = 0;
    for (size_t c = 0; c < roster->crew_count; c++) {
        const tl_crew *crew = &roster->crews[c];
        for (size_t t = bought + crew->tractors; t-- > bought;) {
            tractors[t] = (tl_tractor){(int32_t)t, crew->home, yards[c].parked};
            yards[c].parked = &tractors[t];
        }
        bought += crew->tractors;
        for (size_t d = 0; d < crew->drivers; d++)
            hire(world, crew, &yards[c]);
    }
    return true;
}

bool tl_world_set_up(tl_world *world)
{
    for (int role = 0; role < TL_ROLE_COUNT; role++)
        world->rules[role] = tl_duty_rules_for(&world->scenario->fleet, (tl_duty_role)role);
    return open_pools(world) && open_links(world) && open_yards(world);
}
