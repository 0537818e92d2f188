#include <string.h>

#include "models/dispatch/planner/prices.h"

/* Of a backlog, only the oldest loads of each origin are planned. */
#define LOADS_PER_DRIVER 2
#define LEAST_LOADS_PER_LINE 6
#define LEAST_BACKLOG 4

static double rested_trip_hours(const tl_world *world, const tl_atlas *atlas, const tl_load *load)
{
    tl_duty duty = tl_duty_rested();
    tl_time loaded = tl_duty_work(&duty, &atlas->solo, 0, tl_mean_loading_hours(world, load), NULL);
    return tl_duty_arrival(&duty, &atlas->solo, loaded,
                           tl_drive_hours(world, load->lane->distance));
}

static bool has_doors(const tl_world *world, const tl_load *load)
{
    return tl_doors(world, load->lane->origin, true)->days != 0 ||
           tl_doors(world, load->lane->destination, true)->days != 0 ||
           !isnan(load->pickup_appointment) || !isnan(load->delivery_appointment);
}

static tl_row_of_plan new_row(const tl_world *world, const tl_planner *self, const tl_load *load)
{
    const tl_lane *lane = load->lane;
    tl_row_of_plan row = {
        .number = load->number,
        .is_known = true,
        .has_doors = has_doors(world, load),
        .from = self->atlas->region_of[lane->origin],
        .to = self->atlas->region_of[lane->destination],
        .origin = lane->origin,
        .destination = lane->destination,
        .waiting_since = load->waiting_since,
        .pickup_due = load->pickup_due,
        .due = load->due,
        .deadline = load->deadline,
        .drive_hours = tl_drive_hours(world, lane->distance),
        .unloading_hours = tl_mean_unloading_hours(world, load),
        .trip_hours = rested_trip_hours(world, self->atlas, load),
        .taken = TL_UNMATCHED,
        .start = tl_later(tl_now(world), load->can_start),
        .noted_end = -INFINITY,
        .priced_for = -INFINITY,
    };
    row.end = row.start + row.trip_hours;
    row.price = self->worths.worth[row.from];
    return row;
}

static bool add_row(const tl_world *world, tl_planner *self, tl_load *load)
{
    tl_row_of_plan *row = &self->rows_by_slot.items[load->slot];
    if (!row->is_known || row->number != load->number)
        *row = new_row(world, self, load);
    /* A load that the last plan left out has no candidates among that plan's. */
    if (row->plan + 1 != self->plans)
        row->candidates = 0, row->noted_end = -INFINITY;
    row->plan = self->plans;
    row->load = load;
    self->sheet.first_row[row->from + 1]++;
    return tl_vector_push(&self->sheet.unsorted_rows, row);
}

static size_t most_of_line(const tl_planner *self, const tl_pool *pool, tl_place origin)
{
    size_t most = LOADS_PER_DRIVER * pool->members;
    if (pool->waiting.holders <= most)
        return SIZE_MAX;
    double all = 0;
    for (size_t region = 0; region < self->atlas->region_count; region++)
        all += self->worths.out_per_hour[region];
    double share = all > 0 ? self->worths.out_per_hour[self->atlas->region_of[origin]] / all : 0;
    return LEAST_LOADS_PER_LINE + (size_t)(share * (double)most);
}

static bool sort_rows(tl_planner *self)
{
    tl_worksheet *sheet = &self->sheet;
    if (!tl_vector_reserve(&sheet->rows, sheet->unsorted_rows.count))
        return false;
    sheet->rows.count = sheet->unsorted_rows.count;
    int next[TL_MOST_REGIONS];
    for (size_t region = 0; region < self->atlas->region_count; region++) {
        next[region] = sheet->first_row[region];
        sheet->first_row[region + 1] += sheet->first_row[region];
    }
    for (size_t i = 0; i < sheet->rows.count; i++) {
        tl_row_of_plan *row = sheet->unsorted_rows.items[i];
        sheet->rows.items[next[row->from]++] = row;
    }
    return true;
}

/* A line is walked one load at a time, so each miss of the cache would wait for the last. */
static void warm_loads(const tl_world *world, const tl_planner *self)
{
    for (size_t slot = 0; slot < self->sheet.truck_of_slot.count; slot++)
        if (self->sheet.truck_of_slot.items[slot] != TL_UNMATCHED) {
            const tl_load *load = world->loads.items[slot];
            __builtin_prefetch(load);
            __builtin_prefetch(&load->ticket.next);
            __builtin_prefetch(&load->slot);
        }
}

bool tl_list_rows(const tl_world *world, tl_planner *self, const tl_pool *pool)
{
    while (self->rows_by_slot.count < world->loads.count)
        if (!tl_vector_push(&self->rows_by_slot, (tl_row_of_plan){0}))
            return false;
    const tl_region *region_of = self->atlas->region_of;
    double *trucks = self->worths.trucks;
    warm_loads(world, self);
    memset(self->sheet.first_row, 0, sizeof self->sheet.first_row);
    self->sheet.unsorted_rows.count = 0;
    for (uint32_t i = 0; i < pool->waiting.count; i++) {
        const tl_posting *posting = &pool->waiting.postings[i];
        size_t left = most_of_line(self, pool, posting->place);
        for (const tl_ticket *at = posting->line->first; at && left > 0; at = at->next, left--) {
            tl_load *load = at->holder;
            bool counts = load->ready < tl_now(world) + TL_OUTLOOK_HOURS;
            trucks[region_of[posting->place]] -= counts;
            trucks[region_of[load->lane->destination]] += counts;
            if (load->ready <= tl_now(world) + TL_HORIZON_HOURS && !add_row(world, self, load))
                return false;
        }
    }
    return sort_rows(self);
}

void tl_price_rows(const tl_world *world, tl_planner *self, const tl_pool *pool)
{
    size_t ready = 0;
    for (size_t i = 0; i < self->sheet.rows.count; i++) {
        tl_row_of_plan *row = self->sheet.rows.items[i];
        if (row->priced_for < tl_now(world))
            row->can_start =
                tl_start_opens(world, row->load, tl_later(tl_now(world), row->load->can_start));
        ready += row->can_start <= tl_now(world);
    }
    self->sheet.is_backlog = ready > pool->members + LEAST_BACKLOG;
    for (size_t i = 0; i < self->sheet.rows.count; i++) {
        tl_row_of_plan *row = self->sheet.rows.items[i];
        row->order = tl_later(tl_now(world), row->start);
        tl_price_row(world, self, row);
        row->end = tl_later(row->end, row->soonest_end);
    }
}
