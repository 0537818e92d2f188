#include "models/dispatch/matching/round.h"

#include "models/dispatch/matching/nearby.h"

#define MIN_LOADS_PER_LINE 4

static int column_for(tl_world *world, tl_round *round, tl_driver *driver)
{
    int *column = &round->column_of[driver - world->drivers];
    if ((size_t)*column < round->drivers.count && round->drivers.items[*column] == driver)
        return *column;
    *column = (int)round->drivers.count;
    if (!tl_vector_push(&round->drivers, driver))
        tl_out_of_memory(world->arena.error);
    return *column;
}

static tl_pair pair_up(tl_world *world, tl_round *round, tl_driver *driver, const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    tl_approach approach = tl_estimate_approach(world, driver, load);
    tl_pair pair = {
        .column = column_for(world, round, driver),
        .empty_distance = tl_distance(world->map, driver->place, link->from),
        .arrival = approach.arrival,
        .start = approach.start,
    };
    if (tl_leg_starts_at_customer(link->kind))
        pair.late_hours += tl_later(0, approach.start - load->pickup_due);
    if (tl_leg_ends_at_customer(link->kind) && isfinite(load->due))
        pair.late_hours +=
            tl_later(0, tl_estimate_arrival(world, driver, load, approach) - load->due);
    return pair;
}

static void add_row(tl_world *world, tl_round *round, tl_load *load)
{
    if (!tl_vector_reserve(&round->pairs, round->pairs.count + round->nearby.count) ||
        !tl_vector_reserve(&round->first, round->first.count + 1) ||
        !tl_vector_reserve(&round->loads, round->loads.count + 1)) {
        tl_out_of_memory(world->arena.error);
        return;
    }
    size_t first = round->pairs.count;
    for (size_t i = 0; i < round->nearby.count; i++)
        if (tl_can_haul(world, round->nearby.items[i], load))
            round->pairs.items[round->pairs.count++] =
                pair_up(world, round, round->nearby.items[i], load);
    if (round->pairs.count == first)
        return;
    round->loads.items[round->loads.count++] = load;
    round->first.items[round->first.count++] = round->pairs.count;
}

static size_t count_line(const tl_line *line, size_t most)
{
    size_t count = 0;
    for (const tl_ticket *at = line->first; at && count < most; at = at->next)
        count++;
    return count;
}

static void add_line(tl_world *world, const tl_pool *pool, tl_round *round, const tl_line *line,
                     size_t depth)
{
    size_t wanted = round->drivers_per_load + count_line(line, depth) - 1;
    if (tl_find_nearby(world, pool, round, line->first->holder, wanted))
        round->is_partial = true;
    size_t last_row = round->loads.count + depth;
    /* Loads that nobody can take must not hide those behind them, nor cost much to pass over. */
    const tl_ticket *at = round->nearby.count > 0 ? line->first : NULL;
    for (size_t seen = 0; at && round->loads.count < last_row; at = at->next, seen++) {
        if (seen > 8 * depth && isinf(world->scenario->demand.max_wait_hours))
            break;
        add_row(world, round, at->holder);
    }
    round->is_partial = round->is_partial || at;
}

static bool gather(tl_world *world, const tl_pool *pool, tl_round *round)
{
    round->loads.count = round->drivers.count = round->pairs.count = round->first.count = 0;
    round->is_partial = false;
    if (!round->column_of)
        round->column_of = tl_arena_array(&world->arena, int, world->driver_count);
    if (!round->column_of || !tl_vector_push(&round->first, 0))
        return tl_out_of_memory(world->arena.error);

    size_t depth = MIN_LOADS_PER_LINE + round->drivers_per_load / 2 +
                   pool->free_by_place.holders / pool->waiting.count;
    for (uint32_t i = 0; i < pool->waiting.count; i++)
        add_line(world, pool, round, pool->waiting.postings[i].line, depth);
    return world->arena.error->status == TL_OK && round->loads.count > 0;
}

/* When a free driver must leave, so as not to start the load any later. The last epoch before that
 * is the one to leave at. */
static tl_time last_chance(const tl_world *world, const tl_pair *pair)
{
    double spare_hours = pair->start - pair->arrival - world->scenario->dispatch.epoch_hours;
    return spare_hours > TL_ROUNDING_HOURS ? tl_now(world) + spare_hours + TL_ROUNDING_HOURS / 2
                                           : tl_now(world);
}

/* Returns whether another round now could assign more. */
static bool carry_out(tl_world *world, tl_pool *pool, const tl_round *round, const int *columns)
{
    bool any_assigned = false;
    for (size_t row = 0; row < round->loads.count; row++) {
        if (columns[row] < 0 || (size_t)columns[row] >= round->drivers.count)
            continue;
        tl_driver *driver = round->drivers.items[columns[row]];
        const tl_pair *pair = &round->pairs.items[round->first.items[row]];
        while (pair->column != columns[row])
            pair++;
        if (driver->state != TL_DRIVER_FREE)
            continue;
        if (last_chance(world, pair) > tl_now(world)) {
            tl_request_epoch(world, pool, last_chance(world, pair));
            continue;
        }
        tl_assign(world, driver, round->loads.items[row]);
        any_assigned = true;
    }
    return any_assigned && round->is_partial;
}

static bool left_any_load_out(const tl_pool *pool, const tl_round *round, const int *columns)
{
    size_t matched = 0;
    for (size_t row = 0; row < round->loads.count; row++)
        matched += columns[row] >= 0 && (size_t)columns[row] < round->drivers.count;
    return matched < pool->waiting.holders;
}

void tl_play_rounds(tl_world *world, tl_pool *pool, tl_round *round, tl_matcher *match)
{
    bool again = true;
    while (again && pool->waiting.count > 0 && pool->free_by_place.count > 0 &&
           gather(world, pool, round)) {
        const int *columns = match(world, round);
        again = columns && left_any_load_out(pool, round, columns);
        again = columns && carry_out(world, pool, round, columns) && again;
    }
}

void tl_round_free(tl_round *round)
{
    free(round->loads.items);
    free(round->drivers.items);
    free(round->pairs.items);
    free(round->first.items);
    free(round->nearby.items);
}
