#include "models/dispatch/relaying/departures.h"

#include "models/fleet/loads/loads.h"

/* No duty reaches further ahead. */
#define SIGHT_HOURS 8.0
/* However far off the load is due. */
#define MOST_HELD_HOURS 18.0
/* Of the spare time, this is never spent on waiting for a partner, or on a detour. */
#define RESERVE_HOURS 1.0
/* Over its last hours of holding, a trailer's worth rises to that of a turn of its own. */
#define URGENCY_HOURS 8.0
/* Most waits end early, so a leg may claim more than its part of the spare time. */
#define CLAIM_POWER 0.9
/* How much later than expected a trailer that is not yet loaded is counted on. */
#define LOADING_DOUBT_HOURS 0.5
/* A detour is offered only if it is worth this share of its first hop. */
#define LEAST_WORTH_SHARE 0.1

typedef struct {
    tl_world *world;
    tl_link_prices *prices;
    tl_departures *list;
    bool is_whole;
} listing;

static double least(double a, double b)
{
    return a < b ? a : b;
}

/* Keeps the cheapest few, in order. */
static void keep_detour(tl_leg_note *note, tl_detour detour)
{
    int at = note->detour_count;
    note->detour_count += at < TL_MOST_DETOURS;
    for (; at > 0 && note->detours[at - 1].extra_price > detour.extra_price; at--)
        if (at < TL_MOST_DETOURS)
            note->detours[at] = note->detours[at - 1];
    if (at < TL_MOST_DETOURS)
        note->detours[at] = detour;
}

static void note_detours(listing *to, const tl_load *load, const tl_link *next, tl_route_sum booked,
                         tl_leg_note *note)
{
    tl_world *world = to->world;
    const tl_link_price *links = to->prices->links.items, *own = &links[next->number];
    /* What a moving trailer has hauled is counted from its start. */
    const tl_link *present = tl_load_link(load);
    double behind = load->hauled_distance + (present == next ? 0 : links[present->number].distance);
    for (int at = to->prices->first_from[next->from]; at >= 0; at = links[at].next_from) {
        if (links[at].link->kind != TL_LEG_HOP || links[at].link == next)
            continue;
        double extra_price =
            links[at].route_price + links[note->delivery].route_price - booked.price +
            tl_cheapest_way(world, to->prices, links[at].to, booked.delivery->from)->price;
        tl_link *legs[TL_MOST_ROUTE_LEGS];
        if (extra_price >= links[at].price + own->turn_price - own->price ||
            tl_lay_route(world, to->prices, load, links[at].link, booked.delivery, legs) == 0)
            continue;
        tl_route_sum detour = tl_sum_route(world, to->prices, legs);
        if (tl_keeps_circuity(world, load, behind + detour.distance))
            keep_detour(note,
                        (tl_detour){at, (float)extra_price, (float)(detour.hours - booked.hours)});
    }
}

/* `route` begins with the leg. */
static const tl_leg_note *note_on(listing *to, const tl_load *load, tl_link *const *route)
{
    tl_leg_note *note = &to->list->notes.items[load->slot];
    const tl_link *next = route[0];
    if (note->number == load->number && note->link == (int)next->number &&
        note->edition == to->prices->edition)
        return note;
    tl_route_sum booked = tl_sum_route(to->world, to->prices, route);
    double patience = to->prices->links.items[next->number].patience;
    tl_time last_arrival = tl_last_arrival(to->world, load);
    *note = (tl_leg_note){
        .number = load->number,
        .edition = to->prices->edition,
        .link = (int)next->number,
        .delivery = (int)booked.delivery->number,
        .latest = last_arrival - booked.hours,
        .late_from = last_arrival - booked.least_hours,
        .claim = patience > 0 ? pow(patience / booked.patience, CLAIM_POWER) : 0,
        .promised_at = -INFINITY,
    };
    if (!isnan(tl_start_appointment(load, next->kind)) ||
        !isnan(tl_end_appointment(load, next->kind)))
        note->claim = 0;
    if (next->kind == TL_LEG_PICKUP)
        note->latest = fmin(note->latest, fmin(load->pickup_due, load->deadline));
    if (next->kind == TL_LEG_HOP && tl_may_reroute(to->world, load))
        note_detours(to, load, next, booked, note);
    return note;
}

static void add_departure(listing *to, int link, tl_time latest, double worth)
{
    tl_departures *list = to->list;
    tl_link_departures *own = &list->by_link.items[link];
    int trailer = (int)list->trailers.count - 1;
    /* Nothing is lost by counting on a trailer that is late already. */
    tl_departure departure = {trailer, own->first,
                              list->trailers.items[trailer].is_late ? INFINITY : latest, worth};
    if (!tl_vector_push(&list->all, departure)) {
        to->is_whole = false;
        return;
    }
    own->first = (int)list->all.count - 1;
    float most = (float)(worth * (1 + 1e-6));
    if (most > own->most_worth)
        own->most_worth = most;
    if (most > own->most_worth_there && list->trailers.items[trailer].is_there)
        own->most_worth_there = most;
}

/* A door that closes soon ends the wait now, if it opens again too late. */
static bool is_last_chance(const tl_world *world, const tl_trailer_in_sight *trailer)
{
    const tl_link *link = trailer->booked;
    if (tl_doors(world, link->from, link->kind == TL_LEG_PICKUP)->days == 0 &&
        tl_doors(world, link->to, link->kind == TL_LEG_DELIVERY)->days == 0)
        return false;
    tl_time soon = tl_now(world) + RESERVE_HOURS + world->scenario->dispatch.epoch_hours;
    tl_time next = tl_turn_can_start(world, link, trailer->load, soon);
    return next > soon + RESERVE_HOURS && next > trailer->held_until;
}

/* `route` begins with the leg to be listed, for which a driver could set out from `since`. */
static void add_trailer(listing *to, tl_trailer_in_sight trailer, tl_link *const *route,
                        tl_time since)
{
    const tl_world *world = to->world;
    const tl_leg_note *note = note_on(to, trailer.load, route);
    const tl_link_price *links = to->prices->links.items, *leg = &links[note->link];
    double approach_hours =
        route[0]->kind == TL_LEG_PICKUP ? tl_drive_hours(world, leg->distance) : 0;
    double spare_hours = note->latest - since - RESERVE_HOURS;
    trailer.booked = route[0];
    trailer.is_late = note->late_from < tl_now(world);
    trailer.held_until = since - approach_hours;
    if (note->claim > 0 && spare_hours > 0)
        trailer.held_until += least(note->claim * spare_hours, MOST_HELD_HOURS);
    if (trailer.is_there && trailer.held_until > tl_now(world) && is_last_chance(world, &trailer))
        trailer.held_until = tl_now(world);
    if (!tl_vector_push(&to->list->trailers, trailer)) {
        to->is_whole = false;
        return;
    }
    double urgency = 1 - least(1, tl_later(0, trailer.held_until - tl_now(world)) / URGENCY_HOURS);
    double premium = urgency * (leg->turn_price - leg->price);
    add_departure(to, note->link, note->latest, leg->price + premium);
    for (const tl_detour *way = note->detours; way < note->detours + note->detour_count; way++) {
        const tl_link_price *hop = &links[way->link];
        double worth = least(hop->price + premium - way->extra_price, hop->turn_price);
        tl_time latest = note->latest - way->extra_hours - RESERVE_HOURS;
        if (worth > LEAST_WORTH_SHARE * hop->distance && latest >= trailer.earliest)
            add_departure(to, way->link, latest, worth);
    }
}

static void add_waiting(listing *to, const tl_link *link)
{
    for (const tl_ticket *at = link->waiting.first; at; at = at->next) {
        tl_load *load = at->holder;
        tl_time earliest = tl_later(tl_now(to->world), load->ready);
        add_trailer(to, (tl_trailer_in_sight){load, .earliest = earliest, .is_there = true},
                    load->route, load->waiting_since);
    }
}

/* The trailer's next leg, once it has done the present one at `arrival`. */
static void add_coming(listing *to, tl_load *load, tl_time arrival)
{
    tl_link *link = tl_load_link(load);
    if (!tl_leg_ends_at_customer(link->kind) && arrival < tl_now(to->world) + SIGHT_HOURS)
        add_trailer(to, (tl_trailer_in_sight){load, .before = link, .earliest = arrival},
                    load->route + 1, arrival);
}

static void add_hauled(listing *to, const tl_driver *driver)
{
    const tl_link *link = tl_load_link(driver->load);
    if (tl_leg_ends_at_customer(link->kind))
        return;
    tl_time arrival = tl_known_free_at(to->world, driver);
    if (driver->state == TL_DRIVER_TO_LOAD)
        arrival =
            tl_later(arrival, driver->load->ready) + to->prices->links.items[link->number].hours;
    add_coming(to, driver->load, arrival + (link->kind == TL_LEG_PICKUP ? LOADING_DOUBT_HOURS : 0));
}

static bool needs_way_home(const tl_driver *driver)
{
    return (driver->state == TL_DRIVER_HAULING || driver->state == TL_DRIVER_AWAITING_RETURN ||
            driver->state == TL_DRIVER_AT_GATE) &&
           driver->place != driver->home && !driver->next_load && tl_has_one_home(driver->pool);
}

static void add_drivers(listing *to)
{
    const tl_world *world = to->world;
    for (tl_driver *driver = world->drivers; driver < world->drivers + world->driver_count;
         driver++) {
        if (driver->state == TL_DRIVER_FREE)
            continue;
        if (driver->load)
            add_hauled(to, driver);
        if (needs_way_home(driver) && !tl_vector_push(&to->list->away, driver))
            to->is_whole = false;
    }
}

/* A pickup at the relay's own place waits for no partner, so its next leg can be counted on. */
static void add_booked(listing *to, tl_load *load)
{
    tl_time ready = tl_start_opens(to->world, load, load->ready);
    const tl_link_price *leg = &to->prices->links.items[tl_load_link(load)->number];
    if (leg->patience == 0)
        add_coming(to, load, ready + leg->hours + 2 * LOADING_DOUBT_HOURS);
    else if (ready < tl_now(to->world) + SIGHT_HOURS)
        add_trailer(to, (tl_trailer_in_sight){load, .earliest = ready}, load->route, ready);
}

static void add_pickups(listing *to)
{
    tl_departures *list = to->list;
    tl_time now = tl_now(to->world);
    size_t kept = 0;
    for (size_t i = 0; i < list->pickups.count; i++) {
        tl_load *load = tl_named_load(to->world, list->pickups.items[i]);
        if (!load)
            continue;
        if (load->ready < now + SIGHT_HOURS) {
            if (tl_load_link(load)->kind != TL_LEG_PICKUP || load->waiting_since > 0 ||
                load->ticket.line || now >= least(load->deadline, load->ready + TL_HOURS_PER_WEEK))
                continue;
            add_booked(to, load);
        }
        list->pickups.items[kept++] = list->pickups.items[i];
    }
    list->pickups.count = kept;
}

bool tl_note_booking(tl_world *world, tl_departures *departures, const tl_load *load)
{
    bool noted = true;
    while (noted && departures->notes.count < world->loads.count)
        noted = tl_vector_push(&departures->notes, (tl_leg_note){0});
    if (noted)
        departures->notes.items[load->slot] = (tl_leg_note){.promised_at = -INFINITY};
    if (noted && tl_load_link(load)->kind == TL_LEG_PICKUP && load->ready > tl_now(world))
        noted = tl_vector_push(&departures->pickups, tl_name_load(load));
    return noted || tl_out_of_memory(world->arena.error);
}

bool tl_list_departures(tl_world *world, tl_link_prices *prices, tl_departures *departures)
{
    if (!tl_vector_reserve(&departures->by_link, world->links.count))
        return tl_out_of_memory(world->arena.error);
    departures->trailers.count = departures->all.count = departures->away.count = 0;
    for (size_t i = 0; i < world->links.count; i++)
        departures->by_link.items[i] =
            (tl_link_departures){-1, -INFINITY, .most_worth_there = -INFINITY};
    listing to = {world, prices, departures, true};
    for (size_t i = 0; i < world->pools.count; i++) {
        const tl_pool *pool = world->pools.items[i];
        for (uint32_t line = 0; tl_has_one_home(pool) && line < pool->waiting.count; line++)
            add_waiting(&to, tl_load_link(pool->waiting.postings[line].line->first->holder));
    }
    add_drivers(&to);
    add_pickups(&to);
    return to.is_whole || tl_out_of_memory(world->arena.error);
}

bool tl_is_kept_for_timetable(const tl_departures *departures, const tl_link *link,
                              const tl_trailer_in_sight *trailer, tl_time leaves)
{
    const tl_link_departures *own = &departures->by_link.items[link->number];
    if (own->timed_turns == 0 || trailer->held_until < own->next_timed)
        return false;
    int left = 0;
    for (int at = own->first; at >= 0 && left <= own->timed_turns;
         at = departures->all.items[at].next) {
        const tl_trailer_in_sight *other =
            &departures->trailers.items[departures->all.items[at].trailer];
        left += other->earliest <= leaves && !other->is_taken && other->booked == link;
    }
    return left <= own->timed_turns;
}

bool tl_departures_own(tl_departures *departures)
{
    *departures = (tl_departures){departures->notes, .pickups = departures->pickups};
    bool has_notes = tl_vector_own(&departures->notes);
    return tl_vector_own(&departures->pickups) && has_notes;
}

void tl_departures_free(tl_departures *departures)
{
    tl_vector_free(&departures->notes);
    tl_vector_free(&departures->pickups);
    tl_vector_free(&departures->trailers);
    tl_vector_free(&departures->all);
    tl_vector_free(&departures->by_link);
    tl_vector_free(&departures->away);
}
