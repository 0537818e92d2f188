/* Moves. Each is planned to its end against the duty clocks when it begins, with its rests, waits
 * and breakdowns, so it needs one event however long it is. */
#include <assert.h>

#include "models/fleet/ledger/trace.h"
#include "models/fleet/operations.h"

/* The weight of the latest leg in a pool's recent delay. */
#define DELAY_WEIGHT 0.1

typedef struct {
    tl_world *world;
    tl_driver *driver;
    tl_time time;        /* how far the plan has got */
    tl_time first_spell; /* of the step being planned */
    double measured_driving_hours;
    bool all_measured;
} journey;

static void record_spell(void *context, int seat, tl_duty_status status, tl_time start, tl_time end)
{
    journey *move = context;
    double hours = tl_ledger_work(move->world, move->driver, status, start, end);
    tl_trace_duty(move->world, move->driver, seat, status, start, end);
    if (start < move->first_spell)
        move->first_spell = start;
    if (status == TL_DRIVING) {
        move->measured_driving_hours += hours;
        move->all_measured = move->all_measured && hours == end - start;
    }
}

static void wait_until(journey *move, tl_time time)
{
    tl_ledger_wait(move->world, move->driver, move->time, time);
    move->time = time;
}

/* Returns when the work starts, which the duty rules may put off. */
static tl_time work(journey *move, double hours)
{
    tl_driver *driver = move->driver;
    move->first_spell = INFINITY;
    move->time = tl_duty_work(&driver->duty, driver->rules, move->time, hours,
                              &(tl_logbook){record_spell, move});
    return fmin(move->first_spell, move->time);
}

static tl_time serve(journey *move, tl_stop stop)
{
    tl_time start = work(move, stop.handling_hours + stop.detention_hours);
    tl_ledger_wait(move->world, move->driver, move->time - stop.detention_hours, move->time);
    return start;
}

static void break_down(journey *move)
{
    double hours = tl_tractor_repair(move->world, move->driver->tractor);
    tl_time start = work(move, hours);
    tl_ledger_breakdown(move->world, start);
    tl_ledger_wait(move->world, move->driver, start, move->time);
}

static void drive_stretch(journey *move, const tl_load *load, tl_place to, double distance,
                          double pace)
{
    tl_driver *driver = move->driver;
    double hours = pace * tl_drive_hours(move->world, distance);
    move->first_spell = INFINITY;
    move->measured_driving_hours = 0;
    move->all_measured = true;
    move->time = tl_duty_drive(&driver->duty, driver->rules, move->time, hours,
                               &(tl_logbook){record_spell, move});

    double measured =
        move->all_measured ? distance : distance * move->measured_driving_hours / hours;
    tl_ledger_travel(move->world, driver, load, distance, measured);
    driver->tractor->distance_to_breakdown -= distance;
    driver->tractor->distance_to_service -= distance;
    if (isnan(driver->tour_start) && to != driver->home && hours > 0)
        driver->tour_start = move->first_spell;
}

/* A leg's pace belongs to the load, so that it is the same in every case that has that leg. */
static double draw_pace(const tl_world *world, tl_driver *driver, const tl_load *load)
{
    double spread = world->scenario->geography.travel_time_spread;
    if (spread == 0)
        return 1;
    tl_stream stream = load
                           ? tl_stream_open(world->seed, TL_DRAW_LOADED_TRAVEL,
                                            load->lane->stream_key + driver->place, load->serial)
                           : tl_stream_open(world->seed, TL_DRAW_EMPTY_TRAVEL,
                                            (uint64_t)driver->record.driver, driver->empty_moves++);
    return tl_draw_factor(spread, &stream);
}

static void drive(journey *move, const tl_load *load, tl_place to, double distance)
{
    const tl_tractor *tractor = move->driver->tractor;
    assert(tractor && tractor->place == move->driver->place);
    double pace = draw_pace(move->world, move->driver, load);
    while (distance > tractor->distance_to_breakdown) {
        double stretch = tractor->distance_to_breakdown;
        drive_stretch(move, load, to, stretch, pace);
        break_down(move);
        distance -= stretch;
    }
    drive_stretch(move, load, to, distance, pace);
}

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

static void schedule_arrival(const journey *move, tl_place to, double distance,
                             tl_handler *on_arrival)
{
    tl_driver *driver = move->driver;
    tl_trace_move(move->world, driver, to, distance, move->time);
    driver->place = driver->tractor->place = to;
    driver->free_at = move->time;
    tl_calendar_schedule(&move->world->calendar, move->time, TL_PHASE_HAPPEN, on_arrival, driver);
}

void tl_move_empty(tl_world *world, tl_driver *driver, tl_place to, tl_handler *on_arrival)
{
    journey move = {world, driver, .time = tl_now(world)};
    double distance = tl_distance(world->map, driver->place, to);
    foresee(world, driver, NULL, distance);
    drive(&move, NULL, to, distance);
    schedule_arrival(&move, to, distance, on_arrival);
}

void tl_move_loaded(tl_world *world, tl_driver *driver, tl_handler *on_arrival)
{
    journey move = {world, driver, .time = tl_now(world)};
    tl_load *load = driver->load;
    const tl_link *link = tl_load_link(load);
    double distance = tl_leg_distance(world, load);
    double delay_hours = fmax(0, move.time - load->waiting_since);
    link->pool->recent_delay_hours += DELAY_WEIGHT * (delay_hours - link->pool->recent_delay_hours);

    foresee(world, driver, load, distance);
    wait_until(&move, tl_start_opens(world, link, tl_later(move.time, load->ready)));
    if (tl_leg_starts_at_customer(link->kind)) {
        load->picked_up = serve(&move, load->loading);
        tl_trace_pickup(world, load);
    } else {
        work(&move, world->scenario->network.swap_hours);
    }
    drive(&move, load, tl_leg_end(load), distance);
    wait_until(&move, tl_end_opens(world, link, move.time));
    load->arrived = move.time;
    if (tl_leg_ends_at_customer(link->kind))
        serve(&move, load->unloading);
    schedule_arrival(&move, tl_leg_end(load), distance, on_arrival);
}
