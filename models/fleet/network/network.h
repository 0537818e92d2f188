/* A network: a relay design in the fleet's terms. Immutable, and shared by replications.
 *
 * Each lane has a route of links. A link is a leg that many loads share, and belongs to the pool of
 * drivers who live at its relay; all direct links belong to the one over-the-road pool. */
#ifndef TL_FLEET_NETWORK_H
#define TL_FLEET_NETWORK_H

#include "models/optimizers/siting/relay_problem.h"
#include "models/scenario/scenario.h"

typedef enum {
    TL_LEG_DIRECT,   /* customer to customer */
    TL_LEG_PICKUP,   /* customer to relay */
    TL_LEG_HOP,      /* relay to relay */
    TL_LEG_DELIVERY, /* relay to customer */
} tl_leg_kind;

typedef struct {
    const char *name;
    tl_place home;        /* TL_NO_PLACE for the over-the-road pool, whose drivers live anywhere */
    tl_place far_end;     /* of the one hop that the pool drives, if so */
    bool stays_near_home; /* within the 150 air miles of the short-haul exemption */
} tl_network_pool;

typedef struct tl_network_link {
    tl_leg_kind kind;
    tl_place from, to; /* a direct link stands for all hauls from its place, and has no `to` */
    tl_network_pool *pool;
    const struct tl_network_link *back; /* the same leg the other way, if any load takes it */
    double loads_per_week;              /* may be 0 */
    double distance_per_week;
} tl_network_link;

typedef struct {
    const tl_geography *map; /* the scenario's places, then any proposed sites */
    const tl_relay_problem *problem;
    const tl_relay_design *design; /* both NULL for point to point */

    tl_network_pool *pools;
    size_t pool_count; /* at least one */
    tl_network_link *links;
    size_t link_count;
    const tl_network_link **legs; /* the routes, end to end */
    size_t *first_leg;            /* by lane, and one past the last */

    tl_place *relays;
    size_t relay_count;
    double rent_per_week;
} tl_network;

/* Without a design, every lane goes direct. Volumes are the problem's, or else the forecast. */
const tl_network *tl_network_build(const tl_scenario *scenario, const tl_relay_problem *problem,
                                   const tl_relay_design *design, tl_arena *arena);

const char *tl_leg_kind_name(tl_leg_kind kind);

static inline bool tl_leg_starts_at_customer(tl_leg_kind kind)
{
    return kind == TL_LEG_DIRECT || kind == TL_LEG_PICKUP;
}

static inline bool tl_leg_ends_at_customer(tl_leg_kind kind)
{
    return kind == TL_LEG_DIRECT || kind == TL_LEG_DELIVERY;
}

static inline tl_leg_kind tl_opposite_leg(tl_leg_kind kind)
{
    return kind == TL_LEG_PICKUP ? TL_LEG_DELIVERY : kind == TL_LEG_DELIVERY ? TL_LEG_PICKUP : kind;
}

/* The pool that drives such a leg, as yet without its name. */
tl_network_pool tl_pool_of_leg(const tl_scenario *scenario, tl_leg_kind kind, tl_place from,
                               tl_place to);
bool tl_is_short_haul(const tl_geography *map, tl_place from, tl_place to);

/* The same for a link, or a pool, in any network over the same places. */
uint64_t tl_link_key(tl_leg_kind kind, tl_place from, tl_place to);
uint64_t tl_pool_key(const tl_network_pool *pool);

/* The mean on-duty time at a leg's start, and at its two ends, as a dispatcher would plan it. */
double tl_leg_hitch_hours(const tl_scenario *scenario, tl_leg_kind kind);
double tl_leg_handling_hours(const tl_scenario *scenario, tl_leg_kind kind);

#endif
