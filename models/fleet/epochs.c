/* Tells the policy of each change: at once, or by a decision epoch. A pool in which nothing has
 * changed gets no epoch, so the cost follows the work and not the length of the run. */
#include "models/fleet/operations.h"

static bool has_choice(const tl_pool *pool)
{
    return pool->waiting.count > 0 && pool->free_by_place.count > 0;
}

static void on_epoch(void *context, void *subject)
{
    tl_world *world = context;
    tl_pool *pool = subject;
    pool->epoch_at = INFINITY;
    if (has_choice(pool))
        world->policy->on_epoch(world, pool);
}

tl_time tl_epoch_from(const tl_world *world, tl_time time)
{
    double length = world->scenario->dispatch.epoch_hours;
    if (!world->policy->on_epoch || length == 0)
        return time;
    return tl_later(time, ceil(time / length - 1e-9) * length);
}

void tl_request_epoch(tl_world *world, tl_pool *pool, tl_time time)
{
    tl_time epoch = tl_epoch_from(world, time);
    if (!world->policy->on_epoch || epoch >= pool->epoch_at)
        return;
    tl_calendar_cancel(&world->calendar, pool->epoch);
    pool->epoch = tl_calendar_schedule(&world->calendar, epoch, TL_PHASE_DECIDE, on_epoch, pool);
    pool->epoch_at = epoch;
}

static void note_change(tl_world *world, tl_pool *pool)
{
    if (has_choice(pool))
        tl_request_epoch(world, pool, tl_now(world));
}

void tl_announce_load(tl_world *world, tl_load *load)
{
    tl_pool *pool = tl_load_link(load)->pool;
    if (world->policy->on_load_ready)
        world->policy->on_load_ready(world, load);
    note_change(world, pool);
}

void tl_announce_driver(tl_world *world, tl_driver *driver)
{
    if (world->policy->on_driver_free)
        world->policy->on_driver_free(world, driver);
    /* The epoch must come before the driver's leaving, also for a load that is yet to arrive. */
    if (world->scenario->fleet.when_idle == TL_IDLE_GO_HOME && driver->place != driver->home)
        tl_request_epoch(world, driver->pool, tl_now(world));
    note_change(world, driver->pool);
}

/* A driver who has just been sent on a short haul is no reason to hold this epoch twice. */
static void on_coming_in_sight(void *context, void *subject)
{
    tl_world *world = context;
    tl_driver *driver = subject;
    tl_line_join(&driver->pool->coming_to[driver->place], &driver->ticket);
    if (has_choice(driver->pool))
        tl_request_epoch(world, driver->pool,
                         tl_now(world) + 1e-6 * world->scenario->dispatch.epoch_hours);
}

void tl_announce_coming(tl_world *world, tl_driver *driver)
{
    double notice_hours = world->scenario->dispatch.free_soon_hours;
    if (world->policy->sees_coming_drivers && notice_hours > 0)
        driver->timer = tl_calendar_schedule(
            &world->calendar, tl_later(tl_now(world), driver->expected_free_at - notice_hours),
            TL_PHASE_HAPPEN, on_coming_in_sight, driver);
}
