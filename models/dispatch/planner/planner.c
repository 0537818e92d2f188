/* When to plan again. A plan is kept until enough has changed, so that the work for each load stays
 * the same however far ahead loads are booked. */
#include "models/dispatch/planner/planner.h"

#include "models/dispatch/planner/prices.h"

/* A plan lasts until so large a share of its loads has been booked or sent, or for so long. */
#define STALE_SHARE 0.33
#define CAREFUL_STALE_SHARE 0.125
#define STALE_HOURS 5.0

/* A new load that must be picked up within this time does not wait for that. */
#define URGENT_HOURS 12.0

/* A plan of so few loads is made at every epoch. */
#define FEW_LOADS 32

#define DELAY_WEIGHT 0.01

static bool prepare(tl_plan *plan, int threads, tl_arena *arena)
{
    (void)threads;
    plan->knowledge = tl_atlas_make(plan, arena);
    return plan->knowledge != NULL;
}

static bool open_planner(tl_world *world)
{
    tl_planner *self = tl_arena_array(&world->arena, tl_planner, 1);
    tl_driver_memo *memos =
        tl_arena_array(&world->arena, tl_driver_memo, world->plan->roster.members);
    tl_time *leave_times = tl_arena_array(&world->arena, tl_time, world->plan->roster.members);
    if (!self || !memos || !leave_times)
        return false;
    world->policy_state = self;
    self->atlas = world->plan->knowledge;
    self->driver_memos = memos;
    self->leave_times = leave_times;
    self->is_urgent = true;
    for (size_t i = 0; i < world->plan->roster.members; i++) {
        memos[i] = (tl_driver_memo){.expected_free_at = NAN, .looks_again_at = -INFINITY};
        if (!tl_vector_push(&self->trucks, (tl_truck){0}))
            return tl_out_of_memory(world->arena.error);
    }
    tl_worths_start(self->atlas, &self->worths);
    return true;
}

static void copy_planner(tl_world *world, const void *state, const tl_relocation *moved)
{
    const tl_planner *original = state;
    tl_planner *self = world->policy_state = tl_relocated(moved, original);
    self->sheet = (tl_worksheet){0};
    TL_RELOCATE(moved, self->driver_memos);
    TL_RELOCATE(moved, self->leave_times);
    for (size_t i = 0; i < world->driver_count; i++)
        TL_RELOCATE(moved, self->driver_memos[i].load);
    /* Each plan sets the pointers of its trucks and rows before it reads them. */
    bool owns = tl_vector_own(&self->trucks);
    owns &= tl_vector_own(&self->rows_by_slot);
    owns &= tl_vector_own(&self->last_candidates);
    if (!owns)
        tl_out_of_memory(world->arena.error);
}

static void close_planner(tl_world *world)
{
    tl_planner *self = world->policy_state;
    tl_worksheet *sheet = &self->sheet;
    void *vectors[] = {
        self->trucks.items,        self->rows_by_slot.items,   self->last_candidates.items,
        sheet->rows.items,         sheet->unsorted_rows.items, sheet->truck_of_slot.items,
        sheet->glances.items,      sheet->tags.items,          sheet->row_glances.items,
        sheet->bids.items,         sheet->first_bid.items,     sheet->candidates.items,
        sheet->arcs.items,         sheet->first_arc.items,     sheet->start_duals.items,
        sheet->start_columns.items};
    for (size_t i = 0; i < TL_COUNT(vectors); i++)
        free(vectors[i]);
    tl_matching_workspace_free(&sheet->workspace);
}

static void on_load_ready(tl_world *world, tl_load *load)
{
    tl_planner *self = world->policy_state;
    /* One that comes back to the board may have other times. */
    if (load->slot < self->rows_by_slot.count)
        self->rows_by_slot.items[load->slot].is_known = false;
    self->changes++;
    self->is_urgent |= fmin(load->deadline, load->pickup_due) < tl_now(world) + URGENT_HOURS;
}

/* The margins that a plan leaves follow the delays that it has met. */
static void on_driver_free(tl_world *world, tl_driver *driver)
{
    tl_planner *self = world->policy_state;
    tl_driver_memo *memo = &self->driver_memos[driver - world->drivers];
    if (!isnan(memo->expected_free_at))
        self->delay_hours +=
            DELAY_WEIGHT * (fabs(driver->free_at - memo->expected_free_at) - self->delay_hours);
    memo->expected_free_at = NAN;
    memo->looks_again_at = -INFINITY;
    self->leave_times[driver - world->drivers] = tl_now(world);
    self->changes += memo->load == NULL;
}

static bool is_stale(const tl_world *world, const tl_planner *self)
{
    double share = self->takes_care ? CAREFUL_STALE_SHARE : STALE_SHARE;
    return self->is_urgent || tl_now(world) >= self->made_at + STALE_HOURS ||
           (double)self->changes >= share * ((double)self->planned_loads - FEW_LOADS);
}

static void on_epoch(tl_world *world, tl_pool *pool)
{
    tl_planner *self = world->policy_state;
    bool plans = is_stale(world, self);
    if (plans && !tl_make_plan(world, self, pool))
        return;
    tl_time next = tl_send_drivers(world, self, pool);
    if (plans)
        next = fmin(next, tl_move_spare_drivers(world, self));
    if (pool->waiting.holders > 0 || !plans)
        next = fmin(next, self->made_at + STALE_HOURS);
    if (isfinite(next))
        tl_request_epoch(world, pool, tl_later(next, tl_now(world) + TL_ROUNDING_HOURS / 4));
}

/* A driver's worth at the origin less that at the destination, as things stand. */
static double repositioning_cost(const tl_world *world, const tl_load *load)
{
    const tl_planner *self = world->policy_state;
    const tl_region *region_of = self->atlas->region_of;
    return self->atlas->weights.unit * (self->worths.worth[region_of[load->lane->origin]] -
                                        self->worths.worth[region_of[load->lane->destination]]);
}

const tl_policy tl_road_planner = {
    .on_load_ready = on_load_ready,
    .on_driver_free = on_driver_free,
    .on_epoch = on_epoch,
    .prepare = prepare,
    .open = open_planner,
    .close = close_planner,
    .copy = copy_planner,
    .repositioning_cost = repositioning_cost,
};
