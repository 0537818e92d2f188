#include "models/dispatch/planner/prices.h"

#include "models/dispatch/fleet_prices.h"
#include "models/dispatch/matching/pricing.h"
#include "models/dispatch/planner/homing.h"
#include "models/dispatch/planner/quitting.h"
#include "models/fleet/ledger/costs.h"

/* A load that goes without is taken to need an empty move of so many mean hauls. */
#define PUT_OFF_HAULS 1.0

/* Some loads can be hauled only by breaking a home promise. After its first day of waiting a load
 * gains the price of one in so many days, up to so many. */
#define DAYS_TO_A_PROMISE 2.0
#define MOST_PROMISES 2.0

/* From then on it also pays for counting on any driver who is not about to be free. Where drivers
 * go home on set days, a long haul may rightly wait for the next week. */
#define OVERDUE_DAYS (1 + DAYS_TO_A_PROMISE * MOST_PROMISES)
#define OVERDUE_DAYS_WITH_SET_DAYS 7.0

/* Loads that wait longer than this are a backlog. Their price then rises only this share as fast,
 * lest trucks be driven empty to the oldest when every hour of theirs is needed. */
#define LONG_WAIT_HOURS 72.0
#define LONG_WAIT_RISE 0.1

/* The price of losing a load that may not be sold, in the same hauls. */
#define UNSOLD_HAULS 20.0

/* The chance of running past a limit that the plan misses by `hours`, or keeps if that is less
 * than 0. */
static inline double risk(double hours, double margin_hours)
{
    if (hours > TL_ROUNDING_HOURS)
        return 1;
    if (hours <= -margin_hours || margin_hours == 0)
        return 0;
    double nearness = 1 + hours / margin_hours;
    return 0.5 * nearness * nearness;
}

/* The price of an hour rises with the wait, so that no load is put off for ever. */
static inline double time_cost(const tl_weights *weights, const tl_row_of_plan *row,
                               const tl_pairing *pair, double margin_hours)
{
    double waited = tl_later(0, pair->start - row->waiting_since);
    double at_pickup =
        (pair->start > row->pickup_due ? pair->start : pair->arrival) - row->pickup_due;
    double at_delivery = (pair->end > row->due ? pair->end : pair->end_arrival) - row->due;
    double late = tl_later(0, at_pickup) + tl_later(0, at_delivery) +
                  TL_MISSED_WINDOW_HOURS *
                      tl_later(risk(at_pickup, margin_hours), risk(at_delivery, margin_hours));
    double long_wait = tl_later(0, waited - LONG_WAIT_HOURS);
    double rise = waited * waited - (1 - LONG_WAIT_RISE) * long_wait * long_wait;
    return weights->wait * (waited + rise * (0.5 / TL_HOURS_PER_DAY)) + weights->late * late;
}

/* The times of a haul that takes so long from the start of loading, or until `paced_end`. */
static inline void time_haul(const tl_world *world, const tl_row_of_plan *row, double trip_hours,
                             tl_time paced_end, tl_pairing *pair)
{
    pair->start = tl_later(pair->arrival, row->can_start);
    if (row->has_doors && pair->start > row->can_start)
        pair->start = tl_start_opens(world, row->load, pair->start);
    pair->end_arrival = tl_later(pair->start + trip_hours, paced_end);
    pair->end =
        row->has_doors ? tl_end_opens(world, row->load, pair->end_arrival) : pair->end_arrival;
}

static tl_pairing with_rested_driver(const tl_world *world, const tl_row_of_plan *row,
                                     tl_time arrival)
{
    tl_pairing pair = {.arrival = arrival};
    time_haul(world, row, row->trip_hours, 0, &pair);
    return pair;
}

/* What losing the load costs over hauling it with a truck that appears at its door. */
static double cost_of_losing(const tl_world *world, const tl_planner *self,
                             const tl_row_of_plan *row)
{
    const tl_scenario *scenario = world->scenario;
    const tl_atlas *atlas = self->atlas;
    const tl_load *load = row->load;
    double distance = load->lane->distance;
    double loss = scenario->costs.rejected_per_distance * distance -
                  tl_running_cost(scenario, TL_LEG_DIRECT, distance, atlas->handling_hours);
    if (scenario->dispatch.planner.sells)
        return tl_in_units(loss, atlas->weights.unit);
    return UNSOLD_HAULS * atlas->mean_haul * tl_later(atlas->weights.empty, atlas->weights.wait);
}

static void price_times(const tl_world *world, const tl_planner *self, tl_row_of_plan *row)
{
    const tl_atlas *atlas = self->atlas;
    const tl_load *load = row->load;
    row->priced_for = row->can_start;
    row->least_leg_cost = tl_least_leg_cost(world, load);

    tl_pairing soonest = with_rested_driver(world, row, row->can_start);
    row->soonest_end = soonest.end;
    row->soonest_cost = time_cost(&atlas->weights, row, &soonest, 0);
    double spare_hours =
        fmin(row->pickup_due - soonest.start, row->due - soonest.end_arrival) + TL_ROUNDING_HOURS;
    row->spare_hours = spare_hours >= 0 ? spare_hours : INFINITY;

    tl_pairing later = with_rested_driver(world, row, row->can_start + TL_PUT_OFF_LOAD_HOURS);
    double days = (row->can_start - load->can_start) / TL_HOURS_PER_DAY;
    double promises = fmin(MOST_PROMISES, tl_later(0, days - 1) / DAYS_TO_A_PROMISE);
    row->put_off_end = later.end;
    row->put_off_cost = later.start > row->deadline
                            ? INFINITY
                            : time_cost(&atlas->weights, row, &later, TL_PUT_OFF_LOAD_HOURS) +
                                  PUT_OFF_HAULS * tl_haul_price(atlas) +
                                  atlas->missed_home * promises;
    row->lost_cost = isinf(row->deadline) ? INFINITY : cost_of_losing(world, self, row);
}

void tl_price_row(const tl_world *world, const tl_planner *self, tl_row_of_plan *row)
{
    if (row->priced_for != row->can_start)
        price_times(world, self, row);
    double put_off = row->put_off_cost +
                     tl_value_of_truck(self, row->from, row->can_start + TL_PUT_OFF_LOAD_HOURS) -
                     tl_value_of_truck(self, row->to, row->put_off_end);
    row->going_without = put_off < row->lost_cost ? put_off : row->lost_cost;
    /* A haul that no driver can fit in before going home looks better with any who is not yet
     * timed, and would be handed from one such to the next for ever. */
    double days = (row->can_start - row->waiting_since) / TL_HOURS_PER_DAY -
                  (self->atlas->homeward[true] ? OVERDUE_DAYS_WITH_SET_DAYS : OVERDUE_DAYS);
    row->unsure_cost = days > 0 && !self->sheet.is_backlog
                           ? self->atlas->missed_home * fmin(MOST_PROMISES, days)
                           : 0;
    row->least_cost = row->soonest_cost - tl_value_of_truck(self, row->to, row->soonest_end);
}

/* The part of a pair's cost that is the person's. */
static double drivers_cost(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                           const tl_row_of_plan *row, double distance, tl_pairing *pair)
{
    double worked_hours = truck->used_hours + tl_drive_hours(world, distance) + row->drive_hours;
    double cost = tl_home_cost_after(world, self, truck, row, worked_hours, pair);
    if (tl_has_premiums(world->scenario))
        cost += tl_in_units(
            tl_premium_over(world, truck->driver, row->load, distance, row->least_leg_cost),
            self->atlas->weights.unit);
    double weight = world->scenario->dispatch.weights.preference;
    if (weight > 0)
        cost += weight * self->atlas->weights.empty * tl_dislike(world, truck->driver, row->load);
    if (truck->quit_cost_per_hour > 0)
        cost += tl_quitting_cost(world, self, truck, row->load, distance, pair);
    return cost;
}

static inline void price(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                         const tl_row_of_plan *row, double distance, double bar, tl_pairing *pair)
{
    const tl_atlas *atlas = self->atlas;
    double cost = atlas->weights.empty * distance + truck->keep_value -
                  tl_value_of_truck(self, row->to, pair->end) +
                  time_cost(&atlas->weights, row, pair, truck->margin_hours);
    if (row->unsure_cost > 0 &&
        !(truck->driver && truck->is_exact && truck->free_at < tl_now(world) + TL_EXACT_HOURS))
        cost += row->unsure_cost;
    if (pair->arrival + truck->margin_hours > row->deadline)
        cost += risk(pair->arrival - row->deadline, truck->margin_hours) *
                tl_later(0, row->going_without - cost);
    pair->slack_hours = INFINITY;
    if (truck->driver && cost < bar)
        cost += drivers_cost(world, self, truck, row, distance, pair);
    pair->cost = pair->start <= row->deadline + TL_ROUNDING_HOURS ? cost : INFINITY;
}

void tl_sketch_pairing(const tl_world *world, const tl_planner *self, double bar, tl_pairing *pair)
{
    const tl_truck *truck = &self->trucks.items[pair->truck];
    const tl_row_of_plan *row = self->sheet.rows.items[pair->row];
    double distance = tl_distance(world->map, truck->place, row->origin);
    double hours = tl_drive_hours(world, distance);
    double hitch_hours = world->hitch_hours[TL_LEG_DIRECT], trip_hours = row->trip_hours;
    tl_time paced_end;
    pair->cost = INFINITY;
    if (truck->order >= row->order || isinf(distance))
        return;
    if (truck->driver) {
        const tl_pace *pace = &truck->pace;
        pair->arrival = truck->free_at + hours;
        if (hours > 0)
            pair->arrival =
                tl_later(pair->arrival, tl_paced(pace, truck->used_hours + hours) - hitch_hours);
        paced_end = tl_paced(pace, truck->used_hours + hours + row->drive_hours);
        if (pace->stretch < self->atlas->stretch)
            trip_hours = fmin(trip_hours, hitch_hours + row->drive_hours * pace->stretch);
    } else {
        pair->arrival = truck->free_at + hours * self->atlas->stretch;
        paced_end = pair->arrival + (hitch_hours + row->drive_hours) * self->atlas->stretch;
    }
    time_haul(world, row, trip_hours, paced_end, pair);
    price(world, self, truck, row, distance, bar, pair);
}

void tl_time_pairing(const tl_world *world, const tl_planner *self, tl_pairing *pair)
{
    const tl_truck *truck = &self->trucks.items[pair->truck];
    const tl_row_of_plan *row = self->sheet.rows.items[pair->row];
    tl_haul_times times = tl_estimate_haul(world, truck->driver, row->load, true);
    pair->is_timed = true;
    pair->arrival = times.arrival;
    pair->start = times.start;
    pair->end = times.end;
    pair->end_arrival = row->has_doors ? fmin(pair->end_arrival, times.end) : times.end;
    price(world, self, truck, row, tl_distance(world->map, truck->place, row->origin), INFINITY,
          pair);
}
