#include "models/fleet/ledger.h"

#include <math.h>

#include "models/fleet/costs.h"
#include "models/fleet/trace.h"
#include "models/fleet/world.h"

/* A tour of up to one legal working day is a day's work. Each day begun after that is a night
 * away, whatever the hour: relay drivers work round the clock, and still sleep at home. */
#define DAY_TRIP_HOURS 14.0
#define ROUNDING_HOURS 1e-6

static bool is_measuring(const tl_world *world)
{
    return tl_now(world) >= world->ledger.start;
}

static void on_warmed_up(void *context, void *subject)
{
    (void)subject;
    tl_world *world = context;
    tl_time now = tl_now(world);
    tl_level_restart(&world->ledger.open, now);
    tl_level_restart(&world->ledger.waiting, now);
    for (tl_pool *pool = world->pools; pool < world->pools + world->pool_count; pool++) {
        tl_level_restart(&pool->drivers, now);
        tl_level_restart(&pool->busy, now);
        tl_level_restart(&pool->queue, now);
        pool->legs_offered = pool->queue.value;
    }
}

static void on_quarter(void *context, void *area)
{
    const tl_world *world = context;
    *(double *)area = tl_level_area(&world->ledger.waiting, tl_now(world));
}

static void close_week(tl_world *world, tl_time now)
{
    tl_ledger *ledger = &world->ledger;
    tl_week_record *week = &ledger->week;
    week->hours = now - (double)ledger->weeks.count * TL_HOURS_PER_WEEK;
    week->loads_open = ledger->open.value;
    week->loads_waiting = ledger->waiting.value;
    week->transit_hours = tl_ratio(week->transit_hours, week->loads_delivered);
    if (week->hours > 0 && !tl_vector_push(&ledger->weeks, *week))
        tl_out_of_memory(world->arena.error);
    *week = (tl_week_record){0};
}

static void on_week_end(void *context, void *subject)
{
    tl_world *world = context;
    close_week(world, tl_now(world));
    tl_calendar_schedule(&world->calendar, tl_now(world) + TL_HOURS_PER_WEEK, TL_PHASE_EXPIRE,
                         on_week_end, subject);
}

void tl_ledger_open(tl_world *world)
{
    const tl_run_section *run = &world->scenario->run;
    tl_ledger *ledger = &world->ledger;
    tl_calendar *calendar = &world->calendar;
    ledger->start = run->warmup_hours;
    ledger->end = run->warmup_hours + run->length_hours;
    tl_calendar_schedule(calendar, ledger->start, TL_PHASE_HAPPEN, on_warmed_up, NULL);
    tl_calendar_schedule(calendar, TL_HOURS_PER_WEEK, TL_PHASE_EXPIRE, on_week_end, NULL);
    for (int quarter = 1; quarter <= 3 && isfinite(ledger->end); quarter++)
        tl_calendar_schedule(calendar, ledger->start + quarter * run->length_hours / 4,
                             TL_PHASE_HAPPEN, on_quarter, &ledger->waiting_area_at[quarter - 1]);
}

void tl_ledger_offer(tl_world *world, const tl_load *load)
{
    tl_ledger *ledger = &world->ledger;
    tl_level_add(&ledger->open, tl_now(world), 1);
    ledger->week.loads_offered++;
    if (is_measuring(world)) {
        ledger->totals.loads_offered++;
        ledger->totals.loads_open++;
    }
    tl_trace_offer(world, load);
}

void tl_ledger_queue(tl_world *world, tl_pool *pool, int change)
{
    tl_level_add(&world->ledger.waiting, tl_now(world), change);
    tl_level_add(&pool->queue, tl_now(world), change);
    pool->legs_offered += change > 0;
}

static void close_load(tl_world *world, const tl_load *load, double *count)
{
    tl_level_add(&world->ledger.open, tl_now(world), -1);
    if (load->ready >= world->ledger.start) {
        world->ledger.totals.loads_open--;
        ++*count;
    }
}

void tl_ledger_deliver(tl_world *world, const tl_load *load)
{
    tl_totals *totals = &world->ledger.totals;
    double transit_hours = tl_now(world) - load->ready;
    close_load(world, load, &totals->loads_delivered);
    world->ledger.week.loads_delivered++;
    world->ledger.week.transit_hours += transit_hours;
    tl_trace_delivery(world, load);
    if (!is_measuring(world))
        return;
    totals->deliveries++;
    totals->on_time_deliveries += load->arrived <= load->due + ROUNDING_HOURS;
    totals->relayed_deliveries += tl_load_link(load)->kind != TL_LEG_DIRECT;
    totals->wait_hours += load->picked_up - load->ready;
    totals->transit_hours += transit_hours;
    totals->delivered_direct_distance += load->lane->distance;
    totals->delivered_detour += load->hauled_distance - load->lane->distance;
}

void tl_ledger_reject(tl_world *world, const tl_load *load)
{
    tl_totals *totals = &world->ledger.totals;
    close_load(world, load, &totals->loads_rejected);
    tl_trace_rejection(world, load);
    if (is_measuring(world)) {
        totals->rejections++;
        totals->rejected_distance += load->lane->distance;
    }
}

void tl_ledger_travel(tl_world *world, tl_driver *driver, const tl_load *load, double distance,
                      double measured_distance)
{
    tl_ledger *ledger = &world->ledger;
    if (!load) {
        ledger->week.empty_distance += distance;
        driver->record.empty_distance += measured_distance;
        return;
    }
    ledger->week.loaded_distance += distance;
    driver->record.loaded_distance += measured_distance;
    tl_leg_kind kind = tl_load_link(load)->kind;
    tl_totals *totals = &ledger->totals;
    *(kind == TL_LEG_DIRECT ? &totals->direct_distance
      : kind == TL_LEG_HOP  ? &totals->lane_distance
                            : &totals->local_distance) += measured_distance;
}

static double nights_by(const tl_driver *driver, tl_time time)
{
    double hours = time - driver->tour_start - DAY_TRIP_HOURS - ROUNDING_HOURS;
    return hours > 0 ? ceil(hours / TL_HOURS_PER_DAY) : 0;
}

static void count_nights(const tl_ledger *ledger, tl_driver *driver, tl_time until)
{
    if (until > ledger->start)
        driver->record.nights_away += nights_by(driver, until) - nights_by(driver, ledger->start);
}

void tl_ledger_end_tour(tl_world *world, tl_driver *driver)
{
    if (isnan(driver->tour_start))
        return;
    count_nights(&world->ledger, driver, tl_now(world));
    if (is_measuring(world)) {
        world->ledger.totals.tours++;
        world->ledger.totals.tour_hours += tl_now(world) - driver->tour_start;
    }
    driver->tour_start = NAN;
}

static void add_drivers(tl_world *world)
{
    tl_totals *totals = &world->ledger.totals;
    double nights_away = 0;
    for (tl_driver *driver = world->drivers; driver < world->drivers + world->driver_count;
         driver++) {
        if (!isnan(driver->tour_start))
            count_nights(&world->ledger, driver, world->ledger.end);
        nights_away += driver->record.nights_away;
        totals->loaded_distance += driver->record.loaded_distance;
        totals->empty_distance += driver->record.empty_distance;
        totals->on_duty_hours += driver->record.on_duty_hours;
        totals->quits += driver->record.quits;
        tl_trace_driver(world, driver);
    }
    totals->distance = totals->loaded_distance + totals->empty_distance;
    totals->home_hours = fmax(0, totals->driver_hours - nights_away * TL_HOURS_PER_DAY);
}

static void add_pools(tl_world *world, tl_pool_record *records)
{
    tl_totals *totals = &world->ledger.totals;
    tl_time end = world->ledger.end;
    for (size_t i = 0; i < world->pool_count; i++) {
        const tl_pool *pool = &world->pools[i];
        double driver_hours = totals->hours > 0 ? tl_level_area(&pool->drivers, end) : 0;
        double busy_hours = totals->hours > 0 ? tl_level_area(&pool->busy, end) : 0;
        records[i] = (tl_pool_record){
            .utilization = tl_ratio(busy_hours, driver_hours),
            .queue_hours = tl_ratio(tl_level_area(&pool->queue, end), pool->legs_offered),
        };
        tl_pool_totals *kind = pool->over_the_road ? &totals->road : &totals->relay;
        kind->drivers += pool->drivers.value;
        kind->driver_hours += driver_hours;
        kind->busy_hours += busy_hours;
    }
    totals->drivers = totals->road.drivers + totals->relay.drivers;
    totals->driver_hours = totals->road.driver_hours + totals->relay.driver_hours;
    totals->busy_hours = totals->road.busy_hours + totals->relay.busy_hours;
}

/* The last quarter against the second. The first is left out, where an empty system fills. */
static double backlog_growth_per_week(const tl_world *world)
{
    const tl_ledger *ledger = &world->ledger;
    double length_hours = world->scenario->run.length_hours;
    if (isinf(length_hours))
        return NAN;
    double second = ledger->waiting_area_at[1] - ledger->waiting_area_at[0];
    double last = tl_level_area(&ledger->waiting, ledger->end) - ledger->waiting_area_at[2];
    return (last - second) / (length_hours / 4) / (length_hours / 2) * TL_HOURS_PER_WEEK;
}

void tl_ledger_close(tl_world *world, tl_pool_record *pools)
{
    tl_ledger *ledger = &world->ledger;
    tl_totals *totals = &ledger->totals;
    if (isinf(ledger->end))
        ledger->end = tl_now(world);
    close_week(world, ledger->end);

    totals->hours = fmax(0, ledger->end - ledger->start);
    totals->events = (double)world->calendar.handled;
    totals->open_load_hours = tl_level_area(&ledger->open, ledger->end);
    totals->waiting_load_hours = tl_level_area(&ledger->waiting, ledger->end);
    totals->backlog_growth_per_week = backlog_growth_per_week(world);
    totals->tractors = (double)world->plan->roster.tractors;
    totals->tractor_hours = totals->tractors * totals->hours;
    totals->relays = (double)world->plan->network->relay_count;
    totals->relay_cost = world->plan->network->rent_per_week * totals->hours / TL_HOURS_PER_WEEK;
    add_pools(world, pools);
    add_drivers(world);
    tl_price_totals(world->scenario, totals);
}
