/* Home time for over-the-road drivers. Relay drivers are home after every turn, and never due. */
#include <math.h>

#include "models/fleet/operations.h"

/* If all came due on one day, the fleet would go home together, again and again. Steps of the
 * golden ratio spread the first dates evenly over any run of drivers. */
void tl_home_time_stagger(const tl_world *world, tl_driver *driver)
{
    double elapsed_share = fmod(driver->record.driver * 0.6180339887498949, 1);
    const tl_home_time_section *home_time = &world->scenario->fleet.home_time;
    driver->due_home = home_time->every_hours * (1 - elapsed_share);
}

bool tl_is_due_home(const tl_world *world, const tl_driver *driver)
{
    return driver->pool->over_the_road &&
           (tl_now(world) >= driver->due_home ||
            driver->deliveries_since_home >= world->scenario->fleet.home_time.after_deliveries);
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

/* Idling at home for long enough is home time too. */
void tl_home_time_credit_stay(const tl_world *world, tl_driver *driver)
{
    if (driver->place != driver->home || tl_now(world) < end_of_stay(world, driver))
        return;
    driver->due_home = tl_now(world) + world->scenario->fleet.home_time.every_hours;
    driver->deliveries_since_home = 0;
}

static void on_home_time_over(void *world, void *driver)
{
    tl_home_time_credit_stay(world, driver);
    tl_tractor_seat(world, driver);
}

bool tl_home_time_begin(tl_world *world, tl_driver *driver)
{
    if (driver->place != driver->home || !tl_is_due_home(world, driver))
        return false;
    driver->state = TL_DRIVER_HOME_TIME;
    if (driver->tractor)
        tl_tractor_park(world, driver);
    tl_calendar_schedule(&world->calendar, fmax(tl_now(world), end_of_stay(world, driver)),
                         TL_PHASE_HAPPEN, on_home_time_over, driver);
    return true;
}
