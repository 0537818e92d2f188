/* What a dispatcher pays for a pair, and for leaving a load without a driver. */
#ifndef TL_DISPATCH_PRICING_H
#define TL_DISPATCH_PRICING_H

#include "models/dispatch/fleet_prices.h"
#include "models/dispatch/matching/round.h"

/* Whether over-the-road drivers stay out until they are due home. */
bool tl_has_home_time(const tl_scenario *scenario);

/* A window missed by a minute is missed, so any lateness costs as much as this besides. */
#define TL_MISSED_WINDOW_HOURS 96.0

/* The mean delay, taken to be exponential, of a load that is left for a driver not yet in sight. */
#define TL_PUT_OFF_HOURS 6.0

/* The price of an hour rises with the wait, so that no load is put off for ever. */
static inline double tl_wait_cost(const tl_round *round, const tl_load *load, tl_time start)
{
    double hours = tl_later(0, start - load->waiting_since);
    return round->weights.wait * hours * (1 + hours / (2 * TL_HOURS_PER_DAY));
}

static inline double tl_late_cost(const tl_round *round, double hours)
{
    return hours > TL_ROUNDING_HOURS ? round->weights.late * (hours + TL_MISSED_WINDOW_HOURS) : 0;
}

/* The part of a pair's cost that is time: the load's wait and lateness, and the driver's standing
 * until the load is ready. */
static inline double tl_time_cost(const tl_round *round, const tl_load *load, const tl_pair *pair)
{
    return tl_wait_cost(round, load, pair->start) + tl_late_cost(round, pair->late_hours) +
           round->weights.idle * (pair->start - pair->arrival);
}

/* Empty distance, time and preferences: all that the pair costs now. */
static inline double tl_present_cost(const tl_world *world, const tl_round *round,
                                     const tl_load *load, const tl_pair *pair)
{
    double weight = world->scenario->dispatch.weights.preference;
    double dislike = weight > 0 ? weight * tl_dislike(world, pair->driver, load) : 0;
    return round->weights.empty * (pair->empty_distance + dislike) +
           tl_time_cost(round, load, pair);
}

/* The same, at the prices of the driver's own fleet. */
static inline double tl_cost_for_fleet(const tl_world *world, const tl_round *round,
                                       const tl_load *load, const tl_pair *pair)
{
    double cost = tl_present_cost(world, round, load, pair);
    if (!tl_has_premiums(world->scenario))
        return cost;
    return cost + tl_in_units(tl_fleet_premium(world, pair->driver, load, pair->empty_distance),
                              round->weights.unit);
}

static inline double tl_round_price(const tl_world *world, const tl_round *round,
                                    const tl_load *load, const tl_pair *pair)
{
    return round->cost ? round->cost(world, round, load, pair)
                       : tl_present_cost(world, round, load, pair);
}

/* From 0, fresh from home, to 1 when due. Cubed, since the first loads of a rotation hardly decide
 * where it ends. */
static inline double tl_home_urgency(const tl_driver *driver, tl_time time, double deliveries)
{
    const tl_home_time_section *home_time = tl_fleet_of(driver)->home_time;
    double by_time = driver->home_time.due < INFINITY
                         ? 1 - (driver->home_time.due - time) / home_time->every_hours
                         : 0;
    double share = tl_later(by_time, deliveries / home_time->after_deliveries);
    share = share < 1 ? share : 1;
    return share * share * share;
}

/* tl_myopic_cost, for a caller who prices one load with many drivers. */
static inline __attribute__((always_inline)) double
tl_myopic_leg_cost(const tl_world *world, const tl_round *round, const tl_load *load, tl_place end,
                   double driving_hours, const tl_pair *pair)
{
    const tl_driver *driver = pair->driver;
    double cost = tl_cost_for_fleet(world, round, load, pair);
    if (tl_fleet_of(driver)->works_in_turns)
        return cost;
    double farther = tl_distance(world->map, end, driver->home) -
                     tl_distance(world->map, driver->place, driver->home);
    double weight = world->scenario->dispatch.weights.home * round->weights.empty;
    if (tl_fleet_of(driver)->goes_home_when_idle)
        return cost + weight * farther;
    return cost + weight * farther *
                      tl_home_urgency(driver, pair->start + driving_hours,
                                      driver->home_time.deliveries + 1);
}

/* The present cost, and a rule of thumb for what the pair adds to the driver's empty way home. */
double tl_myopic_cost(const tl_world *world, const tl_round *round, const tl_load *load,
                      const tl_pair *pair);

/* tl_myopic_cost; or NULL where the drivers of one fleet never go home, so that the present cost is
 * all. */
tl_pair_price *tl_myopic_price(const tl_scenario *scenario);

/* The waiting and lateness to be expected of a load that gives up this pair for a driver who is
 * not yet in sight. It grows with the load's age, and as a window nears. */
double tl_cost_if_put_off(const tl_round *round, const tl_load *load, const tl_pair *pair,
                          bool may_wait);

#endif
