/* A haul: empty to the load, then loaded to the end of its leg. */
#include <assert.h>

#include "models/fleet/operations.h"

static void on_leg_done(void *context, void *subject)
{
    tl_world *world = context;
    tl_driver *driver = subject;
    tl_load *load = driver->load;
    tl_link *way_back = tl_load_link(load)->back;
    driver->load = NULL;
    driver->deliveries_since_home++;

    tl_load_finish_leg(world, load);
    if (driver->pool->over_the_road || driver->place == driver->home)
        tl_driver_release(world, driver);
    else
        tl_return_begin(world, driver, way_back);
}

static void on_load_reached(void *world, void *subject)
{
    tl_driver *driver = subject;
    driver->state = TL_DRIVER_HAULING;
    tl_move_loaded(world, driver, on_leg_done);
    tl_return_announce(driver);
}

void tl_haul_start(tl_world *world, tl_driver *driver, tl_load *load)
{
    tl_place pickup = tl_load_link(load)->from;
    driver->load = load;
    driver->state = TL_DRIVER_TO_LOAD;
    if (driver->place == pickup)
        on_load_reached(world, driver);
    else
        tl_move_empty(world, driver, pickup, on_load_reached);
}

void tl_assign(tl_world *world, tl_driver *driver, tl_load *load)
{
    assert(driver->state == TL_DRIVER_FREE && load->ticket.line);
    assert(driver->pool == tl_load_link(load)->pool);
    tl_load_claim(world, load);
    tl_driver_begin_job(world, driver);
    tl_haul_start(world, driver, load);
}
