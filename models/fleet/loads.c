/* A load's life: it arrives, waits for a driver before each leg, and is delivered or rejected. */
#include <math.h>

#include "models/fleet/operations.h"
#include "models/fleet/trace.h"

static tl_load *new_load(tl_world *world)
{
    tl_load *load = world->spare_loads;
    if (!load)
        return tl_arena_array(&world->arena, tl_load, 1);
    world->spare_loads = load->next_spare;
    return load;
}

static void retire(tl_world *world, tl_load *load)
{
    world->loads_open--;
    load->next_spare = world->spare_loads;
    world->spare_loads = load;
}

static double draw_hours(const tl_world *world, const tl_distribution *hours, uint64_t purpose,
                         const tl_lane *lane, uint64_t serial)
{
    tl_stream stream = tl_stream_open(world->seed, purpose, lane->stream_key, serial);
    return tl_distribution_draw(hours, &stream);
}

/* The promise is the same in every network: that of a rested solo driver, plus the window. */
static tl_time due_time(const tl_world *world, const tl_lane *lane)
{
    const tl_demand_section *demand = &world->scenario->demand;
    if (isinf(demand->delivery_window_hours))
        return INFINITY;
    tl_duty duty = tl_duty_rested();
    tl_time loaded = tl_duty_work(&duty, &world->rules[TL_ROLE_SOLO], 0,
                                  tl_distribution_mean(&demand->loading_time), NULL);
    double hours = tl_duty_drive(&duty, &world->rules[TL_ROLE_SOLO], loaded,
                                 tl_drive_hours(world, lane->distance), NULL);
    return tl_now(world) + hours + demand->delivery_window_hours;
}

static void await_driver(tl_world *world, tl_load *load)
{
    tl_link *link = tl_load_link(load);
    load->waiting_since = tl_now(world);
    tl_line_join(&link->waiting, &load->ticket);
    tl_ledger_queue(world, link->pool, 1);
    if (!tl_return_take_load(world, load))
        world->policy->on_load_ready(world, load);
}

void tl_load_claim(tl_world *world, tl_load *load)
{
    tl_line_leave(&load->ticket);
    tl_ledger_queue(world, tl_load_link(load)->pool, -1);
    tl_calendar_cancel(&world->calendar, load->expiry);
}

static void on_waited_too_long(void *world, void *load)
{
    tl_load_claim(world, load);
    tl_ledger_reject(world, load);
    retire(world, load);
}

void tl_load_arrive(tl_world *world, size_t lane_index, uint64_t serial, tl_time due)
{
    const tl_demand_section *demand = &world->scenario->demand;
    const tl_lane *lane = &demand->freight.lanes[lane_index];
    tl_load *load = new_load(world);
    if (!load)
        return;
    *load = (tl_load){
        .number = world->loads_made++,
        .lane = lane,
        .route = &world->legs[world->plan->network->first_leg[lane_index]],
        .ready = tl_now(world),
        .due = isnan(due) ? due_time(world, lane) : due,
        .loading_hours = draw_hours(world, &demand->loading_time, TL_DRAW_LOADING, lane, serial),
        .unloading_hours =
            draw_hours(world, &demand->unloading_time, TL_DRAW_UNLOADING, lane, serial),
        .ticket = {.holder = load},
    };
    world->loads_open++;
    tl_ledger_offer(world, load);
    if (isfinite(demand->max_wait_hours))
        load->expiry = tl_calendar_schedule(&world->calendar, load->ready + demand->max_wait_hours,
                                            TL_PHASE_EXPIRE, on_waited_too_long, load);
    await_driver(world, load);
}

void tl_load_finish_leg(tl_world *world, tl_load *load)
{
    load->hauled_distance += tl_leg_distance(world, load);
    tl_trace_leg_done(world, load);
    if (tl_leg_ends_at_customer(tl_load_link(load)->kind)) {
        tl_ledger_deliver(world, load);
        retire(world, load);
        return;
    }
    load->route++;
    await_driver(world, load);
}
