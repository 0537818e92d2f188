#include "models/fleet/ledger/ledger.h"

#include <math.h>

#include "models/fleet/ledger/books.h"
#include "models/fleet/ledger/trace.h"
#include "models/fleet/service.h"

static void on_warmed_up(void *context, void *subject)
{
    (void)subject;
    tl_world *world = context;
    tl_time now = tl_now(world);
    tl_ledger *ledger = &world->ledger;
    tl_level *levels[] = {&ledger->open,   &ledger->waiting,       &ledger->in_shop,
                          &ledger->relays, &ledger->rent_per_week, &ledger->design_cost_per_week};
    for (size_t i = 0; i < TL_COUNT(levels); i++)
        tl_level_restart(levels[i], now);
    for (size_t i = 0; i < world->pools.count; i++) {
        tl_pool *pool = world->pools.items[i];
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

/* Half the run, in whole weeks where the week's ups and downs could pass for growth. */
static double growth_lag_hours(const tl_scenario *scenario)
{
    double hours = scenario->run.length_hours / 2, weeks = floor(hours / TL_HOURS_PER_WEEK);
    return weeks > 0 && tl_has_weekly_cycle(scenario) ? weeks * TL_HOURS_PER_WEEK : hours;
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
    double last_quarter = 3 * run->length_hours / 4, lag_hours = growth_lag_hours(world->scenario);
    double marks[] = {last_quarter - lag_hours, run->length_hours - lag_hours, last_quarter};
    for (size_t i = 0; i < TL_COUNT(marks) && isfinite(ledger->end); i++)
        tl_calendar_schedule(calendar, ledger->start + marks[i], TL_PHASE_HAPPEN, on_quarter,
                             &ledger->waiting_area_at[i]);
}

void tl_ledger_offer(tl_world *world)
{
    tl_ledger *ledger = &world->ledger;
    tl_level_add(&ledger->open, tl_now(world), 1);
    ledger->week.loads_offered++;
    if (tl_is_measuring(world)) {
        ledger->totals.loads_offered++;
        ledger->totals.loads_open++;
    }
}

void tl_ledger_queue(tl_world *world, tl_pool *pool, int change)
{
    tl_level_add(&world->ledger.waiting, tl_now(world), change);
    tl_level_add(&pool->queue, tl_now(world), change);
}

static void close_load(tl_world *world, const tl_load *load, double *count)
{
    tl_level_add(&world->ledger.open, tl_now(world), -1);
    if (load->ready >= world->ledger.start) {
        world->ledger.totals.loads_open--;
        ++*count;
    }
}

static void deliver_spot_load(tl_world *world, const tl_load *load)
{
    tl_totals *totals = &world->ledger.totals;
    tl_books_deliver(world, load);
    if (!tl_is_measuring(world))
        return;
    totals->spot_loads++;
    totals->spot_revenue += load->revenue;
    totals->revenue += load->revenue;
    tl_post(world, NULL, load, revenue, load->revenue);
}

void tl_ledger_deliver(tl_world *world, const tl_load *load)
{
    if (load->spot) {
        deliver_spot_load(world, load);
        return;
    }
    tl_totals *totals = &world->ledger.totals;
    double transit_hours = tl_now(world) - load->ready;
    close_load(world, load, &totals->loads_delivered);
    world->ledger.week.loads_delivered++;
    world->ledger.week.transit_hours += transit_hours;
    tl_trace_delivery(world, load);
    tl_books_deliver(world, load);
    if (!tl_is_measuring(world))
        return;
    totals->deliveries++;
    tl_post(world, NULL, load, deliveries, 1);
    totals->revenue += load->revenue;
    tl_post(world, NULL, load, revenue, load->revenue);
    totals->on_time_pickups += load->picked_up <= load->pickup_due + TL_ROUNDING_HOURS;
    totals->on_time_deliveries += load->arrived <= load->due + TL_ROUNDING_HOURS;
    totals->late_hours += load->arrived > load->due ? load->arrived - load->due : 0;
    totals->switched_deliveries += load->switched;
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
    tl_books_reject(world, load);
    if (!tl_is_measuring(world))
        return;
    if (load->declined) {
        totals->loads_declined++;
        return;
    }
    totals->rejections++;
    totals->rejected_distance += load->lane->distance;
    totals->revenue += load->revenue;
    tl_post(world, NULL, load, revenue, load->revenue);
}

static void set_level(tl_level *level, tl_time now, double value)
{
    tl_level_add(level, now, value - level->value);
}

void tl_ledger_change_network(tl_world *world, const tl_network *network)
{
    tl_ledger *ledger = &world->ledger;
    set_level(&ledger->relays, tl_now(world), (double)network->relay_count);
    set_level(&ledger->rent_per_week, tl_now(world), network->rent_per_week);
    if (!network->design)
        return;
    set_level(&ledger->design_cost_per_week, tl_now(world), network->design->total_cost);
    if (!world->network || !tl_is_measuring(world))
        return;
    for (size_t site = 0; site < network->problem->site_count; site++) {
        bool was_open = world->network->design->open[site];
        ledger->totals.relays_opened += !was_open && network->design->open[site];
        ledger->totals.relays_closed += was_open && !network->design->open[site];
    }
}

static tl_pool_totals *totals_of(tl_world *world, const tl_fleet *fleet)
{
    return fleet->works_in_turns ? &world->ledger.totals.relay : &world->ledger.totals.road;
}

static void add_drivers(tl_world *world)
{
    tl_totals *totals = &world->ledger.totals;
    for (tl_driver *driver = world->drivers; driver < world->drivers + world->driver_count;
         driver++) {
        tl_ledger_count_nights(world, driver, world->ledger.end);
        if (driver->state == TL_DRIVER_FREE)
            tl_ledger_layover(world, driver);
        tl_ledger_absence(world, driver, driver->staffing.absent);
        tl_ledger_settle_week(world, driver);
        totals->nights_away += driver->heads * driver->sheet.record.nights_away;
        totals->loaded_distance += driver->sheet.record.loaded_distance;
        totals->empty_distance += driver->sheet.record.empty_distance;
        totals->on_duty_hours += driver->sheet.record.on_duty_hours;
        totals->pay_cost += driver->sheet.record.pay;
        totals->quits += driver->sheet.record.quits;
        totals_of(world, tl_fleet_of(driver))->drivers += driver->heads;
        tl_trace_driver(world, driver);
    }
    totals->drivers = totals->road.drivers + totals->relay.drivers;
    totals->empty_seat_hours = fmax(0, totals->drivers * totals->hours - totals->driver_hours);
    totals->distance = totals->loaded_distance + totals->empty_distance;
    totals->home_hours = fmax(0, totals->driver_hours - totals->nights_away * TL_HOURS_PER_DAY);
}

static double measured_area(const tl_ledger *ledger, const tl_level *level)
{
    return ledger->totals.hours > 0 ? tl_level_area(level, ledger->end) : 0;
}

static void add_pools(tl_world *world, tl_pool_record *records)
{
    const tl_ledger *ledger = &world->ledger;
    tl_totals *totals = &world->ledger.totals;
    for (size_t i = 0; i < world->pools.count; i++) {
        const tl_pool *pool = world->pools.items[i];
        double driver_hours = measured_area(ledger, &pool->drivers);
        double busy_hours = measured_area(ledger, &pool->busy);
        if (i < world->plan->network->pool_count)
            records[i] = (tl_pool_record){
                .utilization = tl_ratio(busy_hours, driver_hours),
                .queue_hours = tl_ratio(measured_area(ledger, &pool->queue), pool->legs_offered),
            };
        tl_pool_totals *kind = totals_of(world, pool->fleet);
        kind->driver_hours += driver_hours;
        kind->busy_hours += busy_hours;
    }
    totals->driver_hours = totals->road.driver_hours + totals->relay.driver_hours;
    totals->busy_hours = totals->road.busy_hours + totals->relay.busy_hours;
}

static void add_network(tl_world *world)
{
    const tl_ledger *ledger = &world->ledger;
    tl_totals *totals = &world->ledger.totals;
    totals->relays =
        world->redesign ? tl_level_mean(&ledger->relays, ledger->end) : ledger->relays.value;
    totals->empty_share_floor = world->plan->empty_share_floor;
    totals->rent = measured_area(ledger, &ledger->rent_per_week) / TL_HOURS_PER_WEEK;
    totals->design_cost_per_week =
        world->network->design ? tl_level_mean(&ledger->design_cost_per_week, ledger->end) : NAN;
}

static void add_waiting_loads(tl_world *world, uint32_t *unhauled)
{
    tl_totals *totals = &world->ledger.totals;
    for (size_t i = 0; i < world->links.count; i++)
        for (const tl_ticket *at = world->links.items[i]->waiting.first; at; at = at->next) {
            const tl_load *load = at->holder;
            double hours = world->ledger.end - load->can_start;
            totals->oldest_wait_hours = fmax(totals->oldest_wait_hours, hours);
            if (hours <= TL_UNHAULED_AFTER_HOURS)
                continue;
            totals->loads_unhauled++;
            if (!tl_tour_of(load))
                unhauled[load->lane - world->scenario->demand.freight.lanes]++;
        }
}

/* The measures of Ziaeifar (2019), chapter 5, whose index takes times in minutes. */
static void add_study_measures(tl_totals *totals)
{
    double run_minutes = 60 * totals->hours;
    totals->off_hours = fmax(0, totals->driver_hours - totals->busy_hours);
    totals->transit_share_of_run =
        tl_ratio(tl_ratio(totals->transit_hours, totals->deliveries), totals->hours);
    totals->study_pm = 1e8 * tl_ratio(tl_ratio(totals->off_hours, totals->driver_hours),
                                      totals->transit_share_of_run * run_minutes * run_minutes);
}

/* The last quarter against an earlier one. The first is left out, where an empty system fills. */
static double backlog_growth_per_week(const tl_world *world)
{
    const tl_ledger *ledger = &world->ledger;
    const tl_run_section *run = &world->scenario->run;
    if (isinf(run->length_hours))
        return NAN;
    double earlier = ledger->waiting_area_at[1] - ledger->waiting_area_at[0];
    double last = tl_level_area(&ledger->waiting, ledger->end) - ledger->waiting_area_at[2];
    return (last - earlier) / (run->length_hours / 4) / growth_lag_hours(world->scenario) *
           TL_HOURS_PER_WEEK;
}

void tl_ledger_close(tl_world *world, tl_pool_record *pools, uint32_t *unhauled)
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
    totals->shop_hours = measured_area(ledger, &ledger->in_shop);
    add_waiting_loads(world, unhauled);
    add_network(world);
    add_pools(world, pools);
    add_drivers(world);
    add_study_measures(totals);
}
