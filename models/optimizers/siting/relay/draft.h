/* A proposal in the making: the sites so far, and the shortest route that they give a lane. */
#ifndef TL_RELAY_DRAFT_H
#define TL_RELAY_DRAFT_H

#include "models/optimizers/siting/relay/network.h"
#include "sim/vector.h"

#define TL_MOST_PROPOSED_SITES 2000

typedef TL_VECTOR(tl_relay_link) tl_relay_reach_list;

typedef struct {
    tl_relay_problem problem;
    tl_geography geography; /* the given places and the new ones, without a matrix */
    const tl_geography *given;
    tl_place_info *places;
    tl_error *error;

    tl_place *sites;
    uint32_t site_count;
    bool *is_site;                        /* by place */
    double *chain;                        /* [from * TL_MOST_PROPOSED_SITES + to] */
    tl_relay_reach_list *entries, *exits; /* by given place */
} tl_relay_draft;

bool tl_relay_draft_init(tl_relay_draft *draft, const tl_relay_problem *problem, tl_arena *arena);
void tl_relay_draft_free(tl_relay_draft *draft);

double tl_relay_draft_distance(const tl_relay_draft *draft, tl_place from, tl_place to);

/* INFINITY where there is no route. */
double tl_relay_draft_route_length(const tl_relay_draft *draft, const tl_relay_lane *lane);

/* Makes a site of a place, unless it is one. Fails when there are too many. */
bool tl_relay_draft_add(tl_relay_draft *draft, tl_place place);

/* How many hops it takes from one place to another over new sites on the line between them, and
 * how long they are in all. INFINITY hops where no such sites can be made. */
double tl_relay_draft_span(const tl_relay_draft *draft, tl_place from, tl_place to, double *length);

/* Makes sites of both places, and those new sites. */
bool tl_relay_draft_bridge(tl_relay_draft *draft, tl_place from, tl_place to);

#endif
