#include "models/dispatch/relaying/meetings.h"

/* The longest that the driver with the shorter hop waits for the other. */
#define MOST_WAIT_HOURS 1.5

static bool is_ready_for_two_hops(const tl_trailer_in_sight *trailer)
{
    tl_link *const *route = trailer->load->route;
    return trailer->is_there && !trailer->is_taken && route[0]->kind == TL_LEG_HOP &&
           route[1]->kind == TL_LEG_HOP && route[0]->back && route[1]->back;
}

/* Of those that come by the same two hops the other way, the one that can be held least long. */
static tl_trailer_in_sight *opposite_of(tl_departures *list, const tl_load *load)
{
    const tl_link *first = load->route[1]->back, *second = load->route[0]->back;
    tl_trailer_in_sight *best = NULL;
    for (int at = list->by_link.items[first->number].first; at >= 0;
         at = list->all.items[at].next) {
        tl_trailer_in_sight *other = &list->trailers.items[list->all.items[at].trailer];
        if (other->booked == first && is_ready_for_two_hops(other) &&
            other->load->route[1] == second && (!best || other->held_until < best->held_until))
            best = other;
    }
    return best;
}

/* The turn of the driver who brings `own` and takes `other` home. */
static bool staff_turn(const tl_duty_market *market, tl_trailer_in_sight *own,
                       tl_trailer_in_sight *other, tl_planned_duty *duty)
{
    const tl_world *world = market->world;
    const tl_link_price *links = market->prices->links.items;
    tl_link *out = own->booked;
    double wait_hours = fmax(0, links[other->before->number].hours - links[out->number].hours);
    tl_time meeting = tl_now(world) + links[out->number].hours + wait_hours;
    *duty = (tl_planned_duty){{{out, own}, {out->back, other}},
                              2,
                              .driving_hours = tl_drive_hours(world, links[out->number].turn_price),
                              .other_hours =
                                  out->handling_hours + out->back->handling_hours + wait_hours};
    if (wait_hours > MOST_WAIT_HOURS ||
        tl_start_opens(world, own->load, tl_now(world)) > tl_now(world) ||
        tl_end_opens(world, own->load, meeting - wait_hours) > meeting)
        return false;
    duty->driver = tl_driver_for_duty(market, out->pool, duty);
    return duty->driver != NULL;
}

static tl_trailer_in_sight after_first_hop(const tl_trailer_in_sight *trailer)
{
    return (tl_trailer_in_sight){trailer->load, trailer->load->route[1], .before = trailer->booked};
}

bool tl_find_meeting(const tl_duty_market *market, tl_trailer_in_sight *trailer,
                     tl_meeting *meeting)
{
    tl_trailer_in_sight *other =
        is_ready_for_two_hops(trailer) ? opposite_of(market->departures, trailer->load) : NULL;
    if (!other || other->booked->pool == trailer->booked->pool ||
        tl_is_kept_for_timetable(market->departures, trailer->booked, trailer,
                                 tl_now(market->world)) ||
        tl_is_kept_for_timetable(market->departures, other->booked, other, tl_now(market->world)))
        return false;
    meeting->swapped[0] = after_first_hop(other);
    meeting->swapped[1] = after_first_hop(trailer);
    return staff_turn(market, trailer, &meeting->swapped[0], &meeting->duties[0]) &&
           staff_turn(market, other, &meeting->swapped[1], &meeting->duties[1]);
}
