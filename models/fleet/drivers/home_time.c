/* Home time. Relay drivers are home after every turn, and get it only where the scenario says so.
 */
#include "models/fleet/operations.h"

void tl_home_time_stagger(const tl_world *world, tl_driver *driver)
{
    driver->due_home =
        world->scenario->fleet.home_time.every_hours * (1 - tl_stagger(driver->record.driver));
}

bool tl_has_home_time(const tl_world *world, const tl_driver *driver)
{
    return driver->pool->over_the_road || world->scenario->fleet.home_time.for_relay_drivers;
}

bool tl_is_due_home(const tl_world *world, const tl_driver *driver)
{
    double deliveries = driver->deliveries_since_home + (driver->load ? 1 : 0);
    return tl_has_home_time(world, driver) &&
           (tl_later(tl_now(world), driver->expected_free_at) >= driver->due_home ||
            deliveries >= world->scenario->fleet.home_time.after_deliveries);
}

bool tl_leads_homeward(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    const tl_lane *lane = load->lane;
    double way_home = tl_distance(world->map, driver->place, driver->home);
    double empty = tl_distance(world->map, driver->place, lane->origin) +
                   tl_distance(world->map, lane->destination, driver->home);
    return empty < way_home &&
           empty + lane->distance <= way_home * (1 + world->scenario->fleet.home_time.max_detour);
}

static tl_time end_of_stay(const tl_world *world, const tl_driver *driver)
{
    return driver->home_since + world->scenario->fleet.home_time.length_hours;
}

void tl_home_time_reset(const tl_world *world, tl_driver *driver)
{
    driver->due_home = tl_now(world) + world->scenario->fleet.home_time.every_hours;
    driver->deliveries_since_home = 0;
}

/* Idling at home for long enough is home time too. */
void tl_home_time_credit_stay(const tl_world *world, tl_driver *driver)
{
    if (driver->place == driver->home && tl_now(world) >= end_of_stay(world, driver))
        tl_home_time_reset(world, driver);
}

static void on_home_time_over(void *world, void *driver)
{
    tl_home_time_reset(world, driver);
    tl_tractor_seat(world, driver);
}

bool tl_home_time_begin(tl_world *world, tl_driver *driver)
{
    if (driver->place != driver->home || !tl_is_due_home(world, driver))
        return false;
    double late_hours = fmax(0, driver->home_since - driver->due_home);
    driver->lived[TL_LIVED_MISSED_HOME_TIME] = late_hours / TL_HOURS_PER_DAY;
    driver->state = TL_DRIVER_HOME_TIME;
    tl_ledger_home_time(world, driver, late_hours);
    tl_tractor_park(world, driver);
    tl_calendar_schedule(&world->calendar, tl_later(tl_now(world), end_of_stay(world, driver)),
                         TL_PHASE_HAPPEN, on_home_time_over, driver);
    return true;
}
