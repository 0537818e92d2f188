#include "models/dispatch/matching/round.h"

#include <string.h>

/* An idle driver's pairs slip with the clock. Those that no matching uses are planned again only
 * this often. */
#define STALE_HOURS 1.5
#define NO_ROW (-1)

tl_pair tl_pair_sketch(const tl_world *world, const tl_round *round, tl_driver *driver,
                       const tl_load *load)
{
    tl_pair pair = {
        .driver = driver,
        .empty_distance = tl_distance(world->map, driver->place, tl_load_link(load)->from),
    };
    pair.arrival = tl_later(tl_now(world), driver->expected_free_at) +
                   tl_drive_hours(world, pair.empty_distance);
    pair.start = tl_later(pair.arrival, load->ready);
    pair.cost = round->cost(world, round, load, &pair);
    return pair;
}

tl_pair tl_pair_plan(const tl_world *world, const tl_round *round, tl_driver *driver,
                     const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    tl_approach approach = tl_estimate_approach(world, driver, load);
    tl_pair pair = {
        .driver = driver,
        .driver_free_at = driver->free_at,
        .priced_at = tl_now(world),
        .empty_distance = tl_distance(world->map, driver->place, link->from),
        .arrival = approach.arrival,
        .start = approach.start,
    };
    if (tl_leg_starts_at_customer(link->kind))
        pair.late_hours += tl_later(0, approach.start - load->pickup_due);
    if (tl_leg_ends_at_customer(link->kind) && isfinite(load->due))
        pair.late_hours +=
            tl_later(0, tl_estimate_arrival(world, driver, load, approach) - load->due);
    pair.cost = round->cost(world, round, load, &pair);
    return pair;
}

static int *slot_of(const tl_round *round, uint64_t number)
{
    size_t mask = round->index.count - 1;
    size_t at = (number * 0x9E3779B97F4A7C15U >> 32) & mask;
    while (round->index.items[at] != NO_ROW &&
           round->rows.items[round->index.items[at]].number != number)
        at = (at + 1) & mask;
    return &round->index.items[at];
}

static bool rebuild_index(tl_round *round)
{
    size_t size = 16;
    while (size < 4 * round->rows.count)
        size *= 2;
    if (!tl_vector_reserve(&round->index, size))
        return false;
    round->index.count = size;
    memset(round->index.items, NO_ROW, size * sizeof(int));
    for (size_t row = 0; row < round->rows.count; row++)
        *slot_of(round, round->rows.items[row].number) = (int)row;
    return true;
}

static int row_of(const tl_round *round, const tl_load *load)
{
    return round->index.count > 0 ? *slot_of(round, load->number) : NO_ROW;
}

tl_row *tl_round_find(const tl_round *round, const tl_load *load)
{
    int row = row_of(round, load);
    return row == NO_ROW ? NULL : &round->rows.items[row];
}

tl_row *tl_round_enter(tl_world *world, tl_round *round, tl_load *load)
{
    int row = row_of(round, load);
    if (row != NO_ROW)
        return &round->rows.items[row];
    if ((2 * round->rows.count >= round->index.count && !rebuild_index(round)) ||
        !tl_vector_push(&round->rows, (tl_row){load, load->number, .dual = round->largest_dual})) {
        tl_out_of_memory(world->arena.error);
        return NULL;
    }
    *slot_of(round, load->number) = (int)round->rows.count - 1;
    return &round->rows.items[round->rows.count - 1];
}

void tl_round_add(tl_world *world, tl_round *round, tl_load *load, tl_pair pair)
{
    const tl_row *row = tl_round_enter(world, round, load);
    if (!row)
        return;
    pair.row = (int)(row - round->rows.items);
    if (!tl_vector_push(&round->pairs, pair))
        tl_out_of_memory(world->arena.error);
}

void tl_round_empty(tl_round *round)
{
    round->rows.count = round->pairs.count = round->first.count = round->index.count = 0;
    round->largest_dual = 0;
}

/* Returns whether the pair is still allowed. */
static bool bring_up_to_date(const tl_world *world, const tl_pool *pool, const tl_round *round,
                             const tl_load *load, bool is_planned, tl_pair *pair)
{
    tl_driver *driver = pair->driver;
    if (driver->free_at != pair->driver_free_at || !driver->ticket.line || driver->pool != pool)
        return false;
    bool is_free = driver->state == TL_DRIVER_FREE;
    if (!is_free && driver->expected_free_at >= tl_now(world))
        return true;
    if (!is_planned && tl_now(world) < pair->priced_at + STALE_HOURS)
        return true;
    if (!tl_can_haul(world, driver, load))
        return false;
    *pair = tl_pair_plan(world, round, driver, load);
    return true;
}

/* Moves the row's live pairs down to `*kept`. */
static void sift_row(const tl_world *world, const tl_pool *pool, tl_round *round, size_t old_row,
                     size_t new_row, size_t *kept)
{
    tl_row *row = &round->rows.items[old_row];
    bool is_waiting = row->load->ticket.line && row->load->number == row->number &&
                      tl_load_link(row->load)->pool == pool;
    bool had_plan = row->is_planned, was_closed = old_row + 1 < round->first.count;
    row->is_planned = false;
    for (size_t p = was_closed ? round->first.items[old_row] : 0;
         was_closed && p < round->first.items[old_row + 1]; p++) {
        tl_pair *pair = &round->pairs.items[p];
        tl_driver_note *note = tl_note_on(world, round, pair->driver);
        bool is_plan = had_plan && note->is_planned && note->last_row == (int)old_row;
        bool was_on_time = pair->late_hours == 0;
        if (is_waiting && bring_up_to_date(world, pool, round, row->load, is_plan, pair)) {
            row->is_planned = row->is_planned || is_plan;
            row->is_new = row->is_new || (is_plan && was_on_time && pair->late_hours > 0);
            pair->row = (int)new_row;
            round->pairs.items[(*kept)++] = *pair;
        } else if (is_plan) {
            note->is_planned = false;
        }
    }
    row->is_new = is_waiting && (row->is_new || (had_plan && !row->is_planned));
}

void tl_round_open(tl_world *world, const tl_pool *pool, tl_round *round)
{
    size_t rows = 0, pairs = 0;
    for (size_t row = 0; row < round->rows.count; row++) {
        size_t before = pairs;
        sift_row(world, pool, round, row, rows, &pairs);
        if (pairs > before || round->rows.items[row].is_new)
            round->rows.items[rows++] = round->rows.items[row];
    }
    round->rows.count = rows;
    round->pairs.count = pairs;
    round->first.count = 0;
    if (!rebuild_index(round))
        tl_out_of_memory(world->arena.error);
}

/* A counting sort. It leaves first[i] at the end of row i. */
static void sort_by_row(tl_round *round)
{
    size_t *first = round->first.items;
    memset(first, 0, round->first.count * sizeof *first);
    for (size_t p = 0; p < round->pairs.count; p++)
        first[round->pairs.items[p].row + 1]++;
    for (size_t row = 0; row < round->rows.count; row++)
        first[row + 1] += first[row];
    for (size_t p = 0; p < round->pairs.count; p++)
        round->sorted.items[first[round->pairs.items[p].row]++] = round->pairs.items[p];
}

/* Gives the pair its column, and keeps it unless its row has that column already. */
static void keep_once(const tl_world *world, tl_round *round, const tl_pair *pair)
{
    tl_driver_note *note = tl_note_on(world, round, pair->driver);
    if ((size_t)note->column >= round->drivers.count ||
        round->drivers.items[note->column] != pair->driver) {
        note->column = (int)round->drivers.count;
        round->drivers.items[round->drivers.count++] = pair->driver;
    } else if (note->last_row == pair->row) {
        return;
    }
    note->last_row = pair->row;
    round->pairs.items[round->pairs.count] = *pair;
    round->pairs.items[round->pairs.count++].column = note->column;
}

bool tl_round_close(tl_world *world, tl_round *round)
{
    if (!tl_vector_reserve(&round->first, round->rows.count + 1) ||
        !tl_vector_reserve(&round->sorted, round->pairs.count) ||
        !tl_vector_reserve(&round->drivers, round->pairs.count))
        return tl_out_of_memory(world->arena.error);
    round->first.count = round->rows.count + 1;
    sort_by_row(round);
    round->pairs.count = round->drivers.count = 0;
    for (size_t row = 0, p = 0; row < round->rows.count; row++) {
        size_t end = round->first.items[row];
        round->first.items[row] = round->pairs.count;
        for (; p < end; p++)
            keep_once(world, round, &round->sorted.items[p]);
    }
    round->first.items[round->rows.count] = round->pairs.count;
    return world->arena.error->status == TL_OK;
}

void tl_round_free(tl_round *round)
{
    free(round->rows.items);
    free(round->drivers.items);
    free(round->pairs.items);
    free(round->sorted.items);
    free(round->first.items);
    free(round->index.items);
}
