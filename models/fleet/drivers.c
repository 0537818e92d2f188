/* A driver between jobs: released, offered to the policy, and, if it has no load, left to wait or
 * sent home. */
#include <math.h>

#include "models/fleet/operations.h"

static void settle(tl_world *world, tl_driver *driver);

static void set_timer(tl_world *world, tl_driver *driver, tl_time time, tl_phase phase,
                      tl_handler *handler)
{
    if (isfinite(time))
        driver->timer = tl_calendar_schedule(&world->calendar, time, phase, handler, driver);
}

static void ask_policy(void *context, void *subject)
{
    tl_world *world = context;
    tl_driver *driver = subject;
    world->policy->on_driver_free(world, driver);
    if (driver->state == TL_DRIVER_FREE)
        settle(world, driver);
}

static void leave_for_home(void *world, void *driver)
{
    tl_driver_begin_job(world, driver);
    tl_driver_go_home(world, driver);
}

static void on_due_home(void *world, void *driver)
{
    tl_driver_withdraw(world, driver);
    if (!tl_home_time_begin(world, driver))
        tl_driver_offer(world, driver);
}

static void settle(tl_world *world, tl_driver *driver)
{
    const tl_fleet_section *fleet = &world->scenario->fleet;
    tl_time now = tl_now(world);
    if (!driver->pool->over_the_road) {
        set_timer(world, driver, tl_duty_next_gain(&driver->duty, driver->rules, now),
                  TL_PHASE_HAPPEN, ask_policy);
    } else if (tl_is_due_home(world, driver)) {
        double way_home = tl_distance(world->map, driver->place, driver->home);
        double wait = fmin(fleet->home_time.wait_hours, tl_drive_hours(world, way_home));
        set_timer(world, driver, now + wait, TL_PHASE_EXPIRE, leave_for_home);
    } else if (fleet->when_idle == TL_IDLE_GO_HOME && driver->place != driver->home) {
        leave_for_home(world, driver);
    } else {
        set_timer(world, driver, driver->due_home, TL_PHASE_HAPPEN, on_due_home);
    }
}

void tl_driver_offer(tl_world *world, tl_driver *driver)
{
    tl_pool *pool = driver->pool;
    /* Few loads suit a driver who is due home, so that driver gets the first look. */
    void (*join)(tl_line *, tl_ticket *) =
        tl_is_due_home(world, driver) ? tl_line_join_front : tl_line_join;
    join(&pool->at_place[pool->over_the_road ? driver->place : 0], &driver->ticket);
    join(&pool->of_home[pool->over_the_road ? driver->home : 0], &driver->home_ticket);
    driver->state = TL_DRIVER_FREE;
    ask_policy(world, driver);
}

void tl_driver_withdraw(tl_world *world, tl_driver *driver)
{
    tl_line_leave(&driver->ticket);
    tl_line_leave(&driver->home_ticket);
    tl_calendar_cancel(&world->calendar, driver->timer);
}

void tl_driver_begin_job(tl_world *world, tl_driver *driver)
{
    tl_driver_withdraw(world, driver);
    tl_home_time_credit_stay(world, driver);
    tl_level_add(&driver->pool->busy, tl_now(world), 1);
}

void tl_driver_release(tl_world *world, tl_driver *driver)
{
    tl_level_add(&driver->pool->busy, tl_now(world), -1);
    if (driver->place != driver->home) {
        tl_driver_offer(world, driver);
        return;
    }
    tl_ledger_end_tour(world, driver);
    driver->home_since = tl_now(world);
    if (tl_home_time_begin(world, driver))
        return;
    tl_tractor_park(world, driver);
    tl_tractor_seat(world, driver);
}

static void on_home_reached(void *world, void *driver)
{
    tl_driver_release(world, driver);
}

void tl_driver_go_home(tl_world *world, tl_driver *driver)
{
    driver->state = TL_DRIVER_TO_HOME;
    tl_move_empty(world, driver, driver->home, on_home_reached);
}
