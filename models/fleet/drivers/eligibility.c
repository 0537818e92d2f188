/* Which driver may take which load. */
#include <math.h>

#include "models/fleet/drivers/jobs.h"
#include "models/fleet/drivers/people.h"
#include "models/fleet/drivers/set_days.h"
#include "models/fleet/itinerary.h"
#include "models/fleet/network/fleet_shares.h"
#include "models/fleet/tractors/stops.h"

/* A driver who is due home looks this far down each line, so that a long backlog costs no more. */
#define HOMEWARD_SEARCH_DEPTH 32

/* Inline, so that each of its two forms is compiled for its own steps. */
TL_INLINE tl_haul_times estimate_haul(const tl_world *world, const tl_driver *driver,
                                      const tl_load *load, bool with_end)
{
    const tl_link *link = tl_load_link(load);
    tl_itinerary way;
    way.count = 0;
    const tl_step *approach =
        tl_add_drive(&way, NULL, link->from, tl_distance(world->map, driver->place, link->from));
    const tl_step *pickup = tl_add_pickup(&way, world, link, load, NULL);
    if (with_end)
        tl_add_haul(&way, world, link->kind, load, tl_leg_end(load), tl_leg_distance(world, load));
    tl_time end = tl_estimate(world, &way, tl_known_duty(world, driver), driver->rules,
                              tl_known_free_at(world, driver), NULL);
    return (tl_haul_times){approach->end, pickup->start, with_end ? end : NAN};
}

tl_haul_times tl_estimate_haul(const tl_world *world, const tl_driver *driver, const tl_load *load,
                               bool with_end)
{
    return with_end ? estimate_haul(world, driver, load, true)
                    : estimate_haul(world, driver, load, false);
}

/* Loads that have no deadline, or are past pickup, never expire. */
static tl_time expiry_of(const tl_load *load)
{
    return tl_leg_starts_at_customer(tl_load_link(load)->kind) ? load->deadline + TL_ROUNDING_HOURS
                                                               : INFINITY;
}

/* The first load from `at` on that the driver can start before it expires. Gives
 * up at one that has waited only since after `waiting_by`. The loads of a line lie at one place, so
 * the way there is planned once, and only if a drive without rests would be in time. */
static const tl_ticket *first_in_time(const tl_world *world, const tl_driver *driver,
                                      const tl_ticket *at, tl_time waiting_by)
{
    if (isinf(expiry_of(at->holder)))
        return at;
    const tl_link *link = tl_load_link(at->holder);
    tl_time soonest =
        tl_now(world) + tl_drive_hours(world, tl_distance(world->map, driver->place, link->from));
    for (tl_time arrival = NAN; at; at = at->next) {
        const tl_load *load = at->holder;
        if (load->waiting_since > waiting_by)
            break;
        if (soonest > load->deadline + TL_ROUNDING_HOURS)
            continue;
        if (isnan(arrival))
            soonest = arrival = tl_estimate_haul(world, driver, load, false).arrival;
        if (tl_start_opens(world, load, tl_later(arrival, load->ready)) <=
            load->deadline + TL_ROUNDING_HOURS)
            return at;
    }
    return NULL;
}

bool tl_reaches_in_time(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    tl_time expiry = expiry_of(load);
    if (isinf(expiry))
        return true;
    double distance = tl_distance(world->map, driver->place, tl_load_link(load)->from);
    return tl_now(world) + tl_drive_hours(world, distance) <= expiry &&
           tl_estimate_haul(world, driver, load, false).start <= expiry;
}

bool tl_starts_in_time(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    if (isinf(expiry_of(load)))
        return true;
    tl_itinerary way;
    way.count = 0;
    const tl_step *pickup = tl_add_pickup(&way, world, tl_load_link(load), load, &load->loading);
    tl_estimate(world, &way, &driver->duty, driver->rules, tl_later(tl_now(world), driver->free_at),
                NULL);
    return pickup->start <= expiry_of(load);
}

tl_haul tl_haul_of(const tl_world *world, const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    return (tl_haul){load->lane, tl_work_of(link->kind), link->from, tl_leg_end(load),
                     tl_leg_distance(world, load)};
}

static bool is_permitted(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    tl_haul haul = tl_haul_of(world, load);
    const tl_fleet_section *terms = tl_fleet_of(driver)->terms;
    return tl_fleet_may_haul(world->map, terms, driver->home, &haul) &&
           (!tl_has_battery(terms) ||
            tl_is_in_range(world, driver, haul.from, haul.to, haul.distance));
}

bool tl_may_haul(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    return !tl_fleet_of(driver)->is_limited || is_permitted(world, driver, load);
}

static bool suits_home_time(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    bool has_set_days = tl_fleet_of(driver)->has_set_days;
    if (has_set_days && !tl_fits_set_days(world, driver, load))
        return false;
    return !tl_is_due_home(world, driver) || tl_leads_homeward(world, driver, load) ||
           (has_set_days && driver->state == TL_DRIVER_HOME_TIME);
}

__attribute__((noinline)) static bool passes_all_tests(const tl_world *world,
                                                       const tl_driver *driver, const tl_load *load)
{
    return tl_may_haul(world, driver, load) && suits_home_time(world, driver, load) &&
           tl_has_hours_for_turn(world, driver, tl_load_link(load)) &&
           tl_reaches_in_time(world, driver, load);
}

/* Most pairs that a dispatcher looks at have no test to pass. */
bool tl_can_haul(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    const tl_fleet *fleet = tl_fleet_of(driver);
    return !(fleet->is_limited || fleet->has_set_days || fleet->works_in_turns ||
             load->deadline < INFINITY || tl_is_due_home(world, driver)) ||
           passes_all_tests(world, driver, load);
}

bool tl_can_always_haul(const tl_world *world, const tl_pool *pool)
{
    bool always = !tl_has_one_home(pool) && isinf(world->scenario->demand.max_wait_hours);
    for (size_t number = 0; always && number < tl_fleet_count(world->scenario); number++) {
        const tl_fleet *fleet = tl_fleet_row(world->fleets, number, false);
        always = !tl_fleet_has_work(world->scenario, number) ||
                 !(fleet->terms->work & TL_WORK_DIRECT) ||
                 (!fleet->is_limited && isinf(fleet->home_time->every_hours) &&
                  isinf(fleet->home_time->after_deliveries));
    }
    return always;
}

static tl_driver *first_relay_driver_for(const tl_world *world, const tl_load *load)
{
    tl_driver *driver = NULL;
    do
        driver = tl_next_for_turn(world, tl_load_link(load), driver);
    while (driver && !(tl_may_haul(world, driver, load) && suits_home_time(world, driver, load) &&
                       tl_reaches_in_time(world, driver, load)));
    return driver;
}

tl_driver *tl_first_driver_for(const tl_world *world, const tl_line *drivers, const tl_load *load)
{
    if (tl_load_link(load)->pool->fleet->works_in_turns)
        return first_relay_driver_for(world, load);
    for (const tl_ticket *ticket = drivers->first; ticket; ticket = ticket->next)
        if (tl_can_haul(world, ticket->holder, load))
            return ticket->holder;
    return NULL;
}

tl_load *tl_first_load_for(const tl_world *world, const tl_line *loads, const tl_driver *driver,
                           tl_time waiting_by)
{
    const tl_ticket *ticket = loads->first;
    if (!ticket || !tl_has_hours_for_turn(world, driver, tl_load_link(ticket->holder)))
        return NULL;
    const tl_ticket *first = ticket = first_in_time(world, driver, ticket, waiting_by);
    for (int seen = 0; ticket && seen < HOMEWARD_SEARCH_DEPTH; ticket = ticket->next) {
        if (!tl_may_haul(world, driver, ticket->holder))
            continue;
        seen++;
        bool is_known_in_time = ticket == first && !driver->rules->work_may_wait;
        if (suits_home_time(world, driver, ticket->holder) &&
            (is_known_in_time || tl_reaches_in_time(world, driver, ticket->holder)))
            return ticket->holder;
    }
    return NULL;
}
