/* Moves. Each is planned to its end against the duty clocks when it begins, rests included, so it
 * needs one event however long it is. */
#include <assert.h>
#include <math.h>

#include "models/fleet/operations.h"
#include "models/fleet/trace.h"

typedef struct {
    tl_world *world;
    tl_driver *driver;
    tl_time departure; /* when the wheels first turn, after any rest */
    double measured_driving_hours;
    bool all_measured;
} journey;

static void record_spell(void *context, int seat, tl_duty_status status, tl_time start, tl_time end)
{
    journey *move = context;
    tl_ledger *ledger = &move->world->ledger;
    double hours = tl_measured_hours(ledger, start, end);
    move->driver->record.on_duty_hours += hours;
    tl_trace_duty(move->world, move->driver, seat, status, start, end);
    if (status != TL_DRIVING)
        return;
    ledger->totals.driving_hours += hours;
    move->measured_driving_hours += hours;
    move->all_measured = move->all_measured && hours == end - start;
    if (start < move->departure)
        move->departure = start;
}

static tl_time work(tl_world *world, tl_driver *driver, tl_time start, double hours)
{
    journey move = {.world = world, .driver = driver};
    return tl_duty_work(&driver->duty, driver->rules, start, hours,
                        &(tl_logbook){record_spell, &move});
}

static tl_time drive(tl_world *world, tl_driver *driver, const tl_load *load, tl_time start,
                     tl_place to, double distance)
{
    assert(driver->tractor && driver->tractor->place == driver->place);
    journey move = {.world = world, .driver = driver, .departure = INFINITY, .all_measured = true};
    double hours = tl_drive_hours(world, distance);
    tl_time arrival = tl_duty_drive(&driver->duty, driver->rules, start, hours,
                                    &(tl_logbook){record_spell, &move});

    double measured = move.all_measured ? distance : distance * move.measured_driving_hours / hours;
    tl_ledger_travel(world, driver, load, distance, measured);
    if (isnan(driver->tour_start) && to != driver->home && hours > 0)
        driver->tour_start = move.departure;
    return arrival;
}

static void schedule_arrival(tl_world *world, tl_driver *driver, tl_place to, double distance,
                             tl_time end, tl_handler *on_arrival)
{
    tl_trace_move(world, driver, to, distance, end);
    driver->place = driver->tractor->place = to;
    driver->free_at = end;
    tl_calendar_schedule(&world->calendar, end, TL_PHASE_HAPPEN, on_arrival, driver);
}

void tl_move_empty(tl_world *world, tl_driver *driver, tl_place to, tl_handler *on_arrival)
{
    double distance = tl_distance(world->map, driver->place, to);
    tl_time arrival = drive(world, driver, NULL, tl_now(world), to, distance);
    schedule_arrival(world, driver, to, distance, arrival, on_arrival);
}

void tl_move_loaded(tl_world *world, tl_driver *driver, tl_handler *on_arrival)
{
    tl_load *load = driver->load;
    tl_leg_kind kind = tl_load_link(load)->kind;
    double hitch_hours = world->scenario->network.swap_hours;
    if (tl_leg_starts_at_customer(kind)) {
        hitch_hours = load->loading_hours;
        load->picked_up = tl_now(world);
        tl_trace_pickup(world, load);
    }
    double distance = tl_leg_distance(world, load);
    tl_time hitched = work(world, driver, tl_now(world), hitch_hours);
    load->arrived = drive(world, driver, load, hitched, tl_leg_end(load), distance);
    tl_time end = work(world, driver, load->arrived,
                       tl_leg_ends_at_customer(kind) ? load->unloading_hours : 0);
    schedule_arrival(world, driver, tl_leg_end(load), distance, end, on_arrival);
}
