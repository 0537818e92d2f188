/* Opening hours, at customers and at relays. Work that has started may run past closing. */
#include "models/fleet/operations.h"

/* A turn whose two ends are not both open within a week never is. */
#define MAX_TRIES 8

tl_time tl_start_opens(const tl_world *world, const tl_link *link, tl_time time)
{
    const tl_timetable *timetable = &world->plan->timetable;
    return tl_next_open(
        tl_leg_starts_at_customer(link->kind) ? &timetable->customers : &timetable->relays, time);
}

tl_time tl_end_opens(const tl_world *world, const tl_link *link, tl_time time)
{
    const tl_timetable *timetable = &world->plan->timetable;
    return tl_next_open(
        tl_leg_ends_at_customer(link->kind) ? &timetable->customers : &timetable->relays, time);
}

tl_time tl_turn_can_start(const tl_world *world, const tl_link *link, tl_time time, tl_time ready)
{
    double drive_hours = tl_drive_hours(world, tl_distance(world->map, link->from, link->to));
    double approach_hours = link->kind == TL_LEG_PICKUP ? drive_hours : 0;
    double leg_hours = tl_leg_hitch_hours(world->scenario, link->kind) + drive_hours;

    tl_time first = tl_start_opens(world, link, tl_later(ready, time + approach_hours));
    tl_time start = first;
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        double wait_hours = tl_end_opens(world, link, start + leg_hours) - (start + leg_hours);
        if (wait_hours < 1e-6)
            return start > time + approach_hours ? start - approach_hours : time;
        start = tl_start_opens(world, link, start + wait_hours);
    }
    return tl_later(time, first - approach_hours);
}
