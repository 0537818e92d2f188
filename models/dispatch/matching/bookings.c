#include "models/dispatch/matching/bookings.h"

#include "models/dispatch/matching/pricing.h"

#define LOADS_REMEMBERED 30

/* With more hours to spare than this, a load risks next to nothing by waiting. Weighing every
 * pair from four days ahead gave about the same cost, in a hundred times the time. */
#define AMPLE_HOURS (3 * TL_PUT_OFF_HOURS)

/* The part of a pair's cost that is the same whoever drives. */
static double own_cost(const tl_world *world, const tl_round *round, const tl_load *load)
{
    return round->own_cost ? round->own_cost(world, load) : 0;
}

static double drivers_cost(const tl_world *world, const tl_round *round, const tl_load *load,
                           const tl_pair *pair)
{
    return pair->cost - tl_time_cost(round, load, pair) - own_cost(world, round, load);
}

void tl_note_going_rate(const tl_world *world, const tl_round *round, const tl_load *load,
                        const tl_pair *pair, tl_going_rate *by_origin)
{
    tl_going_rate *rate = &by_origin[tl_load_link(load)->from];
    rate->loads = fmin(rate->loads + 1, LOADS_REMEMBERED);
    rate->cost += (drivers_cost(world, round, load, pair) - rate->cost) / rate->loads;
}

static const tl_pair *best_pair(const tl_round *round, const tl_row *row)
{
    int best = row->begin;
    double least = INFINITY;
    for (int p = row->begin; p < row->end; p++) {
        double cost = round->pairs.items[p].cost;
        best = cost < least ? p : best;
        least = cost < least ? cost : least;
    }
    return best < row->end ? &round->pairs.items[best] : NULL;
}

/* Without a going rate, the best offer so far stands for it. That the load would suit a later
 * driver's way home is not counted on. */
static double cost_of_later_driver(const tl_world *world, const tl_round *round,
                                   const tl_going_rate *rate, const tl_load *load,
                                   const tl_pair *best)
{
    double cost = rate->loads > 0 ? rate->cost : drivers_cost(world, round, load, best);
    return fmax(0, cost) + own_cost(world, round, load);
}

/* A load must have a driver once its best one would beat max_wait by less than this. One that
 * cannot wait when ready gets no second chance, and so needs the more. */
static double margin_hours(const tl_load *load)
{
    return fmax(TL_PUT_OFF_HOURS, AMPLE_HOURS - 2 * (load->deadline - load->can_start));
}

void tl_price_waiting(const tl_world *world, const tl_going_rate *by_origin, tl_round *round)
{
    tl_time now = tl_now(world);
    for (tl_row *row = round->rows.items; row < round->rows.items + round->rows.count; row++) {
        const tl_load *load = row->load;
        const tl_link *link = tl_load_link(load);
        const tl_pair *best = best_pair(round, row);
        row->waits_until = link->pool->fleet->works_in_turns ? now : load->can_start;
        if (best && isfinite(load->deadline))
            row->waits_until =
                fmin(row->waits_until, now + load->deadline - best->arrival - margin_hours(load));
        row->may_wait = row->waits_until > now + TL_ROUNDING_HOURS;
        row->put_off_cost = best ? tl_cost_if_put_off(round, load, best, row->may_wait) : 0;
        if (best && row->may_wait)
            row->put_off_cost +=
                cost_of_later_driver(world, round, &by_origin[link->from], load, best);
        row->spare_hours = best ? best->start - best->arrival : INFINITY;
    }
}

static const tl_driver *nearest_in_sight(tl_world *world, tl_nearby *nearby, const tl_link *link)
{
    for (const tl_place *near = tl_places_near(world, nearby, link->from); *near != TL_NO_PLACE;
         near++) {
        const tl_ticket *first = link->pool->at_place[*near].first;
        first = first ? first : link->pool->coming_to[*near].first;
        if (first)
            return first->holder;
    }
    return NULL;
}

tl_time tl_worth_planning_from(tl_world *world, tl_nearby *nearby, const tl_load *load)
{
    /* A driver who goes home when idle may gain the whole way there by standing. */
    if (tl_load_link(load)->pool->fleet->goes_home_when_idle)
        return tl_now(world);
    tl_time latest = load->can_start - AMPLE_HOURS;
    const tl_driver *driver =
        latest > tl_now(world) ? nearest_in_sight(world, nearby, tl_load_link(load)) : NULL;
    if (!driver)
        return tl_now(world);
    return latest -
           (tl_estimate_haul(world, driver, load, false).arrival - tl_known_free_at(world, driver));
}
