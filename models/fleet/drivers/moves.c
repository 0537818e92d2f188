/* Moves. Each is planned to its end against the duty clocks when it begins, with its rests, waits
 * and breakdowns, so it needs one event however long it is. */
#include "models/fleet/drivers/journey.h"
#include "models/fleet/ledger/trace.h"
#include "models/fleet/operations.h"

/* The weight of the latest leg in a pool's recent delay. */
#define DELAY_WEIGHT 0.1

/* The move as a dispatcher would plan it: mean handling, and no detention or breakdown. Taking the
 * chance delays off the true end would not do, since the rests and closed doors that they lead to
 * would give them away. */
static void foresee(const tl_world *world, tl_driver *driver, const tl_load *load, double distance)
{
    const tl_scenario *scenario = world->scenario;
    tl_time time = driver->expected_free_at = tl_now(world);
    if (driver->pool->over_the_road ? !world->policy->sees_coming_drivers
                                    : scenario->network.trailer_wait_hours == 0)
        return;
    tl_duty *duty = &driver->expected_duty;
    *duty = driver->duty;
    const tl_link *link = load ? tl_load_link(load) : NULL;
    if (link)
        time = tl_duty_work(duty, driver->rules,
                            tl_start_opens(world, link, tl_later(time, load->ready)),
                            tl_leg_hitch_hours(scenario, link->kind), NULL);
    time = tl_duty_drive(duty, driver->rules, time, tl_drive_hours(world, distance), NULL);
    if (link)
        time = tl_end_opens(world, link, time);
    if (link && tl_leg_ends_at_customer(link->kind))
        time = tl_duty_work(duty, driver->rules, time,
                            tl_distribution_mean(&scenario->demand.unloading_time), NULL);
    driver->expected_free_at = time;
}

static void schedule_arrival(const tl_journey *move, const tl_load *aboard, tl_place to,
                             double distance, tl_handler *on_arrival)
{
    tl_driver *driver = move->driver;
    tl_trace_move(move->world, driver, aboard, to, distance, move->time);
    driver->place = driver->tractor->place = to;
    driver->free_at = move->time;
    tl_calendar_schedule(&move->world->calendar, move->time, TL_PHASE_HAPPEN, on_arrival, driver);
}

void tl_move_empty(tl_world *world, tl_driver *driver, tl_place to, tl_handler *on_arrival)
{
    tl_journey move = {world, driver, .time = tl_now(world)};
    double distance = tl_distance(world->map, driver->place, to);
    foresee(world, driver, NULL, distance);
    distance = tl_journey_drive(&move, NULL, to, distance);
    schedule_arrival(&move, NULL, to, distance, on_arrival);
}

static void take_on(tl_journey *move, tl_load *load)
{
    tl_world *world = move->world;
    const tl_link *link = tl_load_link(load);
    double delay_hours = fmax(0, move->time - load->waiting_since);
    link->pool->recent_delay_hours += DELAY_WEIGHT * (delay_hours - link->pool->recent_delay_hours);

    tl_journey_wait(move, tl_start_opens(world, link, tl_later(move->time, load->ready)));
    if (tl_leg_starts_at_customer(link->kind)) {
        load->picked_up = tl_journey_serve(move, load->loading);
        tl_trace_pickup(world, load);
    } else {
        tl_journey_work(move, world->scenario->network.swap_hours);
    }
}

static void hand_over(tl_journey *move, tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    tl_journey_wait(move, tl_end_opens(move->world, link, move->time));
    load->arrived = move->time;
    if (tl_leg_ends_at_customer(link->kind))
        tl_journey_serve(move, load->unloading);
}

void tl_move_loaded(tl_world *world, tl_driver *driver, tl_handler *on_arrival)
{
    tl_journey move = {world, driver, .time = tl_now(world)};
    tl_load *load = driver->load;
    double distance = tl_leg_distance(world, load);
    foresee(world, driver, load, distance);
    take_on(&move, load);
    distance = tl_journey_drive(&move, load, tl_leg_end(load), distance);
    load->hauled_distance += distance;
    hand_over(&move, load);
    schedule_arrival(&move, load, tl_leg_end(load), distance, on_arrival);
}

static void make_call(tl_journey *move, const tl_link *link, tl_call *call)
{
    call->arrived = move->time;
    tl_journey_wait(move, tl_end_opens(move->world, link, tl_later(move->time, call->opens)));
    call->started = tl_journey_work(move, call->service_hours);
}

void tl_move_on_tour(tl_world *world, tl_driver *driver, tl_handler *on_arrival)
{
    tl_journey move = {world, driver, .time = tl_now(world)};
    tl_load *load = driver->load;
    tl_consignment *tour = load->consignment;
    tl_call *call = tour->calls_made < tour->call_count ? &tour->calls[tour->calls_made] : NULL;
    tl_place to = call ? call->place : tour->round.origin;
    const tl_load *aboard = (call ? call->comes_empty : tour->returns_empty) ? NULL : load;
    double distance = tl_distance(world->map, driver->place, to);
    foresee(world, driver, NULL, distance);
    driver->expected_free_at += tour->unloading_hours;
    if (tour->calls_made == 0)
        take_on(&move, load);
    distance = tl_journey_drive(&move, aboard, to, distance);
    load->hauled_distance += distance;
    if (call)
        make_call(&move, tl_load_link(load), call);
    else if (aboard)
        hand_over(&move, load);
    else
        load->arrived = move.time;
    schedule_arrival(&move, aboard, to, distance, on_arrival);
}
