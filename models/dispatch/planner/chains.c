#include "models/dispatch/planner/prices.h"

/* Duals that are carried whole from plan to plan drift without bound. */
#define KEPT_SHARE_OF_DUALS 0.95

/* A load may have a truck that is so much worse than its best, in hauls. */
#define TOLERANCE_HAULS 0.03

#define SMALL_FLEET 500
#define TIGHT_SHARE 0.02

#define UNPLANNED_WAIT_HOURS 12.0
#define WORTHS_HOLD_HOURS 2.0

/* Moves the chosen candidate to the front, and gives it; or NULL for a load that goes without. */
static const tl_candidate *bring_forward(tl_planner *self, size_t row, int truck)
{
    size_t own = self->sheet.first_arc.items[row], arc = own;
    while (self->sheet.arcs.items[arc].column != truck)
        arc++;
    if (arc == own)
        return NULL;
    tl_candidate *candidates = self->sheet.candidates.items, chosen = candidates[arc];
    candidates[arc] = candidates[own + 1];
    candidates[own + 1] = chosen;
    return &candidates[own + 1];
}

static void remember_row(const tl_world *world, tl_planner *self, size_t index, int truck)
{
    tl_row_of_plan *row = self->sheet.rows.items[index];
    const size_t *first = &self->sheet.first_arc.items[index];
    const tl_candidate *chosen = bring_forward(self, index, truck);
    row->first_candidate = (int)first[0] + 1;
    row->candidates = (int)(first[1] - first[0]) - 1;
    row->taken = chosen ? chosen->truck : TL_UNMATCHED;
    row->start = chosen ? chosen->start : row->can_start + UNPLANNED_WAIT_HOURS;
    row->end = chosen ? chosen->end : row->start + row->trip_hours;
    row->ends_rotation = chosen && chosen->ends_rotation;
    if (truck >= tl_first_row_truck(world))
        return;
    tl_driver_memo *memo = &self->driver_memos[truck];
    if (memo->load_number != row->number || self->trucks.items[truck].has_news)
        self->leave_times[truck] = tl_now(world);
    memo->load = row->load;
    memo->load_number = row->number;
}

static bool is_failed(const tl_row_of_plan *row)
{
    return row->taken == TL_UNMATCHED ||
           (isfinite(row->spare_hours) && (row->end > row->due || row->start > row->pickup_due));
}

static void remember(const tl_world *world, tl_planner *self,
                     const tl_assignment_solution *solution)
{
    tl_worksheet *sheet = &self->sheet;
    sheet->failed_rows = 0;
    for (size_t i = 0; i < world->driver_count; i++) {
        tl_driver_memo *memo = &self->driver_memos[i];
        memo->load_number = memo->load ? memo->load_number : UINT64_MAX;
        memo->load = NULL;
        self->trucks.items[i].dual = sheet->rows.count > 0 ? solution->column_duals[i] : 0;
    }
    for (size_t i = 0; i < sheet->rows.count; i++) {
        sheet->rows.items[i]->price = solution->row_duals[i] - sheet->rows.items[i]->least_cost;
        sheet->rows.items[i]->truck_dual =
            solution->column_duals[(size_t)tl_first_row_truck(world) + i];
        remember_row(world, self, i, solution->column_of_row[i]);
        sheet->failed_rows += is_failed(sheet->rows.items[i]);
    }
    for (size_t i = 0; i < world->driver_count; i++)
        if (!self->driver_memos[i].load || self->driver_memos[i].seen_state != TL_DRIVER_FREE)
            self->leave_times[i] = INFINITY;
    tl_candidates spare = self->last_candidates;
    self->last_candidates = sheet->candidates;
    sheet->candidates = spare;
}

static bool solve(tl_world *world, tl_planner *self)
{
    tl_worksheet *sheet = &self->sheet;
    if (!tl_vector_reserve(&sheet->start_duals, self->trucks.count))
        return tl_out_of_memory(world->arena.error);
    for (size_t i = 0; i < self->trucks.count; i++)
        self->trucks.items[i].dual *= KEPT_SHARE_OF_DUALS;
    if (!tl_list_candidates(world, self))
        return tl_out_of_memory(world->arena.error);
    for (size_t i = 0; i < self->trucks.count; i++)
        sheet->start_duals.items[i] = self->trucks.items[i].dual;
    tl_assignment_problem problem = {(int)sheet->rows.count, (int)self->trucks.count,
                                     .first = sheet->first_arc.items, .arcs = sheet->arcs.items};
    tl_assignment_options options = {
        .start_duals = sheet->start_duals.items,
        .start_columns = sheet->start_columns.items,
        .tolerance = sheet->is_small ? 0 : TOLERANCE_HAULS * tl_haul_price(self->atlas),
    };
    tl_assignment_solution solution = {0};
    if (problem.rows > 0 &&
        !tl_assignment_solve(&sheet->workspace, &problem, &options, &solution, world->arena.error))
        return false;
    remember(world, self, &solution);
    return true;
}

/* Old prices and short searches lose nothing where every load has many good trucks. That is not so
 * in a small fleet, or in one whose plan leaves many loads late or without a truck; nor where a
 * driver whom the plan overlooks leaves for home. */
static bool needs_care(const tl_world *world, const tl_worksheet *sheet, const tl_pool *pool)
{
    for (size_t number = 0; number < tl_fleet_count(world->scenario); number++)
        if (tl_fleet_row(world->fleets, number, false)->goes_home_when_idle)
            return true;
    return pool->members <= SMALL_FLEET ||
           (double)sheet->failed_rows > TIGHT_SHARE * (double)sheet->rows.count;
}

bool tl_make_plan(tl_world *world, tl_planner *self, tl_pool *pool)
{
    self->plans++;
    tl_locate_drivers(world, self, pool);
    if (!tl_list_rows(world, self, pool))
        return tl_out_of_memory(world->arena.error);
    if (self->plans == 1 || tl_now(world) >= self->worths_at + WORTHS_HOLD_HOURS) {
        tl_worths_update(world, self->atlas, &self->worths);
        self->worths_at = tl_now(world);
    }
    self->booked_until = tl_now(world) + tl_notice_hours(world);
    tl_price_rows(world, self, pool);
    if (!tl_list_trucks(world, self))
        return tl_out_of_memory(world->arena.error);
    self->made_at = tl_now(world);
    self->changes = 0;
    self->is_urgent = false;
    self->planned_loads = self->sheet.rows.count;
    if (!solve(world, self))
        return false;
    self->takes_care = needs_care(world, &self->sheet, pool);
    return true;
}
