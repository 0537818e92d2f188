/* The way back. A relay driver goes home after each turn: loaded if a trailer for home is there or
 * comes within `return_wait`, and empty if not. */
#include <math.h>

#include "models/fleet/operations.h"

static double slack_hours(const tl_world *world, const tl_driver *driver, double handling_hours)
{
    double hours = tl_drive_hours(world, tl_distance(world->map, driver->place, driver->home));
    return tl_duty_slack_hours(&driver->duty, driver->rules, fmax(tl_now(world), driver->free_at),
                               hours, handling_hours);
}

/* A load back must not cost the driver a night on the road that going empty would spare. */
static bool has_hours_for(const tl_world *world, const tl_driver *driver, const tl_link *way_back)
{
    return slack_hours(world, driver, way_back->handling_hours) >= 0 ||
           slack_hours(world, driver, 0) < 0;
}

void tl_return_announce(tl_driver *driver)
{
    tl_link *way_back = tl_load_link(driver->load)->back;
    if (way_back && driver->place != driver->home)
        tl_line_join(&way_back->returning, &driver->ticket);
}

static tl_driver *first_to_return(const tl_world *world, const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    tl_time held_until = tl_now(world) + world->scenario->network.trailer_wait_hours;
    tl_driver *first = NULL;
    for (const tl_ticket *ticket = link->returning.first; ticket; ticket = ticket->next) {
        tl_driver *driver = ticket->holder;
        if (driver->free_at <= held_until && (!first || driver->free_at < first->free_at) &&
            has_hours_for(world, driver, link) && tl_reaches_in_time(world, driver, load))
            first = driver;
    }
    return first;
}

bool tl_return_take_load(tl_world *world, tl_load *load)
{
    /* Older trailers are in line for these drivers already. */
    if (load->ticket.previous)
        return false;
    tl_driver *driver = first_to_return(world, load);
    if (!driver)
        return false;
    tl_load_claim(world, load);
    tl_driver_withdraw(world, driver);
    if (driver->state == TL_DRIVER_AWAITING_RETURN)
        tl_haul_start(world, driver, load);
    else
        driver->next_load = load;
    return true;
}

static void on_gave_up(void *world, void *driver)
{
    tl_driver_withdraw(world, driver);
    tl_driver_go_home(world, driver);
}

static double patience_hours(const tl_world *world, const tl_driver *driver,
                             const tl_link *way_back)
{
    double hours = world->scenario->network.return_wait_hours;
    double slack = slack_hours(world, driver, way_back->handling_hours);
    return slack >= 0 ? fmin(hours, slack) : hours;
}

void tl_return_begin(tl_world *world, tl_driver *driver, tl_link *way_back)
{
    tl_load *load = driver->next_load;
    driver->next_load = NULL;
    bool may_load = way_back && has_hours_for(world, driver, way_back);
    if (!load && may_load && way_back->waiting.first) {
        load = way_back->waiting.first->holder;
        tl_load_claim(world, load);
    }
    if (load) {
        tl_driver_withdraw(world, driver);
        tl_haul_start(world, driver, load);
        return;
    }
    double patience = may_load ? patience_hours(world, driver, way_back) : 0;
    if (patience <= 0) {
        on_gave_up(world, driver);
        return;
    }
    driver->state = TL_DRIVER_AWAITING_RETURN;
    driver->timer = tl_calendar_schedule(&world->calendar, tl_now(world) + patience,
                                         TL_PHASE_EXPIRE, on_gave_up, driver);
}
