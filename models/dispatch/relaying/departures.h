/* The trailers that could leave each place, by each link, and what moving them is worth.
 *
 * It lists those that stand there, those on their way there, and booked pickups. A trailer may be
 * listed on several hops, of which it takes one. The list is made afresh at each epoch, from a note
 * on each load that lasts until the load moves on or prices change. */
#ifndef TL_RELAYING_DEPARTURES_H
#define TL_RELAYING_DEPARTURES_H

#include "models/dispatch/relaying/routes.h"

#define TL_MOST_DETOURS 3

/* Names a load for longer than an event. */
typedef struct {
    uint32_t slot;
    uint64_t number;
} tl_load_name;

static inline tl_load_name tl_name_load(const tl_load *load)
{
    return (tl_load_name){load->slot, load->number};
}

/* NULL once its memory holds another load. */
static inline tl_load *tl_named_load(const tl_world *world, tl_load_name name)
{
    tl_load *load = world->loads.items[name.slot];
    return load->number == name.number ? load : NULL;
}

/* Another hop from the same relay, against the route that is booked. */
typedef struct {
    int link;
    float extra_price, extra_hours;
} tl_detour;

/* On a load's next leg. */
typedef struct {
    uint64_t number, edition; /* of the load, and of the prices */
    int link, delivery;
    tl_time latest;    /* at which it can start, for the load to be on time */
    tl_time late_from; /* after which it is late, even if no leg waits */
    double claim;      /* the share of the spare time that it may spend on waiting for a partner */
    tl_detour detours[TL_MOST_DETOURS];
    int detour_count;
    tl_time promised_at; /* the last epoch that gave it to a driver who is yet to come */
} tl_leg_note;

typedef struct {
    tl_load *load;
    tl_link *booked; /* the leg that its route has next */
    tl_link *before; /* the leg that it must finish first, or NULL */
    tl_time earliest;
    tl_time held_until; /* after which it goes without a partner */
    bool is_there, is_taken, is_late;
} tl_trailer_in_sight;

typedef struct {
    int trailer, next; /* on the same link; -1 ends the list */
    tl_time latest;    /* for it to be on time */
    double worth;      /* the distance that moving it now spares later */
} tl_departure;

typedef struct {
    int first;
    float most_worth, most_worth_there; /* -INFINITY without such a trailer */
    int timed_turns;                    /* that are soon to leave by the timetable */
    tl_time next_timed;                 /* the first of them */
} tl_link_departures;

typedef struct {
    TL_VECTOR(tl_leg_note) notes;    /* by load's slot */
    TL_VECTOR(tl_load_name) pickups; /* booked, and not yet in line */

    /* Within one epoch. */
    TL_VECTOR(tl_trailer_in_sight) trailers;
    TL_VECTOR(tl_departure) all;
    TL_VECTOR(tl_link_departures) by_link;
    TL_VECTOR(tl_driver *) away; /* relay drivers who are, or will be, without a way home */
} tl_departures;

/* These return false if memory runs out. */
bool tl_note_booking(tl_world *world, tl_departures *departures, const tl_load *load);
bool tl_list_departures(tl_world *world, tl_link_prices *prices, tl_departures *departures);
bool tl_departures_own(tl_departures *departures);

/* Whether an extra that would leave then must spare the trailer for the link's timed turns. */
bool tl_is_kept_for_timetable(const tl_departures *departures, const tl_link *link,
                              const tl_trailer_in_sight *trailer, tl_time leaves);

void tl_departures_free(tl_departures *departures);

#endif
