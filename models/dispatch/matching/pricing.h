/* What a dispatcher pays for a pair, and for leaving a load waiting, by dispatch.weights. */
#ifndef TL_DISPATCH_PRICING_H
#define TL_DISPATCH_PRICING_H

#include "models/dispatch/matching/round.h"

double tl_empty_price(const tl_scenario *scenario);

/* Whether over-the-road drivers stay out until they are due home. */
bool tl_has_tours(const tl_scenario *scenario);

/* A window missed by a minute is missed, so any lateness costs as much as this besides. */
#define TL_MISSED_WINDOW_HOURS 96.0

/* The price of an hour rises with the wait, so that no load is put off for ever. */
static inline double tl_wait_cost(const tl_world *world, const tl_load *load, tl_time start)
{
    double hours = tl_later(0, start - load->waiting_since);
    return world->scenario->dispatch.weights.wait * hours * (1 + hours / (2 * TL_HOURS_PER_DAY));
}

static inline double tl_late_cost(const tl_world *world, double hours)
{
    return hours > TL_ROUNDING_HOURS
               ? world->scenario->dispatch.weights.late * (hours + TL_MISSED_WINDOW_HOURS)
               : 0;
}

/* Empty distance, waiting, lateness and preferences: all that the pair costs now. */
static inline double tl_present_cost(const tl_world *world, const tl_round *round,
                                     const tl_load *load, const tl_pair *pair)
{
    double weight = world->scenario->dispatch.weights.preference;
    double dislike = weight > 0 ? weight * tl_dislike(world, pair->driver, load) : 0;
    return round->empty_price * (pair->empty_distance + dislike) +
           tl_wait_cost(world, load, pair->start) + tl_late_cost(world, pair->late_hours);
}

static inline double tl_round_price(const tl_world *world, const tl_round *round,
                                    const tl_load *load, const tl_pair *pair)
{
    return round->cost ? round->cost(world, round, load, pair)
                       : tl_present_cost(world, round, load, pair);
}

/* The present cost, and a rule of thumb for what the pair adds to the driver's empty way home. */
double tl_myopic_cost(const tl_world *world, const tl_round *round, const tl_load *load,
                      const tl_pair *pair);

/* tl_myopic_cost; or NULL where no driver ever goes home, so that the present cost is all. */
tl_pair_price *tl_myopic_price(const tl_scenario *scenario);

/* What it costs that the load waits another day. Where drivers are short, this favours old loads.
 */
double tl_delay_cost(const tl_world *world, const tl_load *load);

#endif
