#include "models/dispatch/matching/round.h"

#include <limits.h>
#include <string.h>

#include "models/dispatch/matching/pricing.h"

#define NO_ROW (-1)
#define NO_PAIR (-1)

/* An idle driver's pairs slip with the clock. Those that no matching uses are planned again only
 * this often; and more rarely if they are late already, since that is the most of their cost. */
#define STALE_HOURS 1.5
#define STALE_HOURS_IF_LATE 8.0

void tl_pair_plan(const tl_world *world, const tl_round *round, const tl_load *load, tl_pair *pair)
{
    const tl_link *link = tl_load_link(load);
    bool is_due = tl_leg_ends_at_customer(link->kind) && isfinite(load->due);
    tl_haul_times haul = tl_estimate_haul(world, pair->driver, load, is_due);
    pair->priced_at = tl_now(world);
    pair->empty_distance = tl_distance(world->map, pair->driver->place, link->from);
    pair->arrival = haul.arrival;
    pair->start = haul.start;
    double to_pickup =
        tl_leg_starts_at_customer(link->kind) ? load->pickup_due - haul.start : INFINITY;
    double to_delivery = is_due ? load->due - haul.end : INFINITY;
    pair->late_hours = tl_later(0, -to_pickup) + tl_later(0, -to_delivery);
    pair->slack_hours = to_pickup < to_delivery ? to_pickup : to_delivery;
    pair->cost = tl_round_price(world, round, load, pair);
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
    tl_row entered = {load,
                      load->number,
                      round->largest_dual,
                      .waits_until = load->can_start,
                      .spare_hours = INFINITY,
                      .last_start = INFINITY,
                      .may_wait = load->can_start > tl_now(world),
                      .plan = TL_UNMATCHED,
                      .first_added = NO_PAIR};
    if ((2 * round->rows.count >= round->index.count && !rebuild_index(round)) ||
        !tl_vector_push(&round->rows, entered)) {
        tl_out_of_memory(world->arena.error);
        return NULL;
    }
    *slot_of(round, load->number) = (int)round->rows.count - 1;
    return &round->rows.items[round->rows.count - 1];
}

void tl_round_add(tl_world *world, tl_round *round, tl_load *load, const tl_pair *pair)
{
    tl_row *row = tl_round_enter(world, round, load);
    if (!row)
        return;
    if (round->pairs.count + round->added.count >= INT_MAX ||
        !tl_vector_push(&round->added, *pair)) {
        tl_out_of_memory(world->arena.error);
        return;
    }
    int added = (int)round->added.count - 1;
    round->added.items[added].next = NO_PAIR;
    *(row->first_added == NO_PAIR ? &row->first_added : &round->added.items[row->last_added].next) =
        added;
    row->last_added = added;
}

void tl_round_empty(tl_round *round)
{
    round->rows.count = round->pairs.count = round->index.count = 0;
    round->largest_dual = 0;
}

/* One pass without branches, so that the reads of the drivers' memory overlap. */
static void look_at_drivers(const tl_world *world, const tl_pool *pool, tl_round *round)
{
    for (size_t j = 0; j < round->columns.count; j++) {
        tl_round_column *column = &round->columns.items[j];
        const tl_driver *driver = column->driver;
        column->has_left =
            (driver->free_at != column->free_at) | !driver->ticket.line | (driver->pool != pool);
        column->slips =
            (driver->state == TL_DRIVER_FREE) | (driver->expected_free_at < tl_now(world));
    }
}

/* Plans again the pairs that need it, and takes the driver off those that are no longer allowed.
 * Returns whether any is left. */
static bool bring_up_to_date(const tl_world *world, tl_round *round, tl_row *row, bool all_allowed)
{
    bool any = false;
    for (tl_pair *pair = &round->pairs.items[row->begin], *end = &round->pairs.items[row->end];
         pair < end; pair++) {
        const tl_round_column *column = &round->columns.items[pair->column];
        bool is_plan = pair->column == row->plan;
        bool is_allowed = !column->has_left;
        double fresh_hours =
            (const double[]){STALE_HOURS, STALE_HOURS_IF_LATE}[pair->late_hours > 0];
        if (is_allowed & column->slips &
            (is_plan | (tl_now(world) >= pair->priced_at + fresh_hours))) {
            bool was_on_time = pair->late_hours == 0;
            is_allowed = all_allowed || tl_can_haul(world, pair->driver, row->load);
            if (is_allowed)
                tl_pair_plan(world, round, row->load, pair);
            row->is_new |= is_plan & was_on_time & (pair->late_hours > 0);
        }
        pair->driver = is_allowed ? pair->driver : NULL;
        row->is_planned |= is_plan & is_allowed;
        any |= is_allowed;
    }
    return any;
}

void tl_round_open(tl_world *world, const tl_pool *pool, tl_round *round)
{
    look_at_drivers(world, pool, round);
    bool all_allowed = tl_can_always_haul(world, pool);
    size_t kept = 0;
    for (size_t i = 0; i < round->rows.count; i++) {
        tl_row *row = &round->rows.items[i];
        bool is_waiting = row->load->ticket.line && row->load->number == row->number &&
                          tl_load_link(row->load)->pool == pool;
        row->is_planned = false;
        bool has_pairs = is_waiting && bring_up_to_date(world, round, row, all_allowed);
        if (row->plan != TL_UNMATCHED && !row->is_planned) {
            tl_note_on(world, round, round->columns.items[row->plan].driver)->is_planned = false;
            row->is_new = true;
        }
        /* A booked load's shortlist is old by the time that it counts. */
        if (row->may_wait) {
            row->may_wait = row->waits_until > tl_now(world) + TL_ROUNDING_HOURS;
            bool is_near = row->spare_hours < TL_PUT_OFF_HOURS;
            row->is_new |= !has_pairs || !row->may_wait || (is_near && !row->has_looked_again);
            row->has_looked_again |= is_near;
        }
        if (has_pairs || (is_waiting && row->is_new))
            round->rows.items[kept++] = *row;
    }
    round->rows.count = kept;
    if (!rebuild_index(round))
        tl_out_of_memory(world->arena.error);
}

/* Gives the pair its column, and keeps it unless its row has that driver already. */
static inline void keep_once(const tl_world *world, tl_round *round, uint64_t row,
                             const tl_pair *pair)
{
    tl_driver_note *note = tl_note_on(world, round, pair->driver);
    bool is_first = note->last_row <= round->rows_closed;
    note->column += is_first * ((int)round->columns.count - note->column);
    round->columns.items[round->columns.count].driver = pair->driver;
    round->columns.count += is_first;
    round->merged.items[round->merged.count] = *pair;
    round->merged.items[round->merged.count].column = note->column;
    round->merged.count += note->last_row != row;
    note->last_row = row;
}

static void merge_row(const tl_world *world, tl_round *round, size_t i)
{
    tl_row *row = &round->rows.items[i];
    uint64_t serial = round->rows_closed + i + 1;
    int begin = (int)round->merged.count;
    const tl_driver *planned = NULL;
    for (int p = row->begin; p < row->end; p++) {
        const tl_pair *pair = &round->pairs.items[p];
        planned = pair->column == row->plan ? pair->driver : planned;
        if (pair->driver)
            keep_once(world, round, serial, pair);
    }
    row->plan = planned ? tl_note_on(world, round, planned)->column : TL_UNMATCHED;
    for (int p = row->first_added; p != NO_PAIR; p = round->added.items[p].next)
        keep_once(world, round, serial, &round->added.items[p]);
    row->begin = begin;
    row->end = (int)round->merged.count;
    row->first_added = NO_PAIR;
    round->first.items[i + 1] = round->merged.count;
}

bool tl_round_close(tl_world *world, tl_round *round)
{
    size_t most = round->pairs.count + round->added.count + 1;
    if (!tl_vector_reserve(&round->first, round->rows.count + 1) ||
        !tl_vector_reserve(&round->merged, most) || !tl_vector_reserve(&round->columns, most))
        return tl_out_of_memory(world->arena.error);
    round->first.items[0] = round->merged.count = round->columns.count = 0;
    for (size_t i = 0; i < round->rows.count; i++)
        merge_row(world, round, i);
    for (size_t j = 0; j < round->columns.count; j++) {
        round->columns.items[j].free_at = round->columns.items[j].driver->free_at;
        round->columns.items[j].dual = 0;
    }
    round->rows_closed += round->rows.count;
    round->added.count = 0;
    tl_pairs spent = round->pairs;
    round->pairs = round->merged;
    round->merged = spent;
    return world->arena.error->status == TL_OK;
}

bool tl_round_own(tl_round *round, const tl_relocation *moved)
{
    round->added = round->merged = (tl_pairs){0};
    bool owned[] = {tl_vector_own(&round->rows), tl_vector_own(&round->columns),
                    tl_vector_own(&round->pairs), tl_vector_own(&round->first),
                    tl_vector_own(&round->index)};
    if (memchr(owned, false, sizeof owned))
        return false;
    TL_RELOCATE(moved, round->notes);
    for (size_t i = 0; i < round->rows.count; i++)
        TL_RELOCATE(moved, round->rows.items[i].load);
    for (size_t i = 0; i < round->columns.count; i++)
        TL_RELOCATE(moved, round->columns.items[i].driver);
    for (size_t i = 0; i < round->pairs.count; i++)
        TL_RELOCATE(moved, round->pairs.items[i].driver);
    return true;
}

void tl_round_free(tl_round *round)
{
    free(round->rows.items);
    free(round->columns.items);
    free(round->pairs.items);
    free(round->added.items);
    free(round->merged.items);
    free(round->first.items);
    free(round->index.items);
}
