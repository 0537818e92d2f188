/* A replication: a pure function of a plan, a seed and the decisions made in it.
 *
 * It owns its memory, does no I/O, reads no wall clock and shares only read-only data, so any
 * number may run at once. */
#ifndef TL_FLEET_REPLICATION_H
#define TL_FLEET_REPLICATION_H

#include "models/fleet/ledger/records.h"
#include "models/fleet/network/roster.h"
#include "models/scenario/timetable.h"

/* A service that a case uses, with what it prepared. See service.h. */
typedef struct {
    const struct tl_service *service;
    const void *prepared;
} tl_engagement;

/* One case, ready to run. */
typedef struct tl_plan {
    const tl_scenario *scenario; /* with the lanes that its services added */
    const tl_engagement *services;
    size_t service_count;
    tl_timetable timetable;
    const struct tl_market_plan *market; /* NULL where there is none */
    const tl_network *network;
    tl_roster roster;
    const char *shortfall; /* how an automatic fleet misses fleet.service; NULL if it does not */
    const char *dear_goal; /* that a far smaller fleet nearly meets it; NULL if none does */
    double empty_share_floor;
    /* Of a network that was designed by simulation: what its pilot runs showed. */
    const struct tl_price_correction *prices;
    double pilot_empty_share;
    const struct tl_trailer_plan *trailers; /* see trailers/trailers.h */
    const struct tl_policy *policy;
    const void *knowledge; /* what the policy prepared, such as learned values */

    /* The network that follows `current` at the n-th redesign, from 1, given a forecast by lane.
     * NULL where the network stands still. */
    const tl_network *(*redesign)(const struct tl_plan *plan, size_t n, const tl_network *current,
                                  const double *loads_per_week, tl_arena *arena);
    const tl_network *const *redesigns; /* where all replications share them */
    size_t redesign_count;
} tl_plan;

typedef struct {
    double *metrics; /* in the order of tl_metric_at */
    tl_pool_record *pools;
    uint32_t *unhauled;             /* loads_unhauled, by lane */
    struct tl_fleet_record *fleets; /* see ledger/fleet_books.h */
    size_t fleet_count;
    tl_week_records weeks;
    struct tl_book_row *accounts; /* see ledger/books.h */
    size_t account_count;
    tl_trace trace;
} tl_outcome;

typedef struct {
    bool traced;
    bool stepped; /* it pauses at each decision, and keeps what stepping.h and accounts.h need */
} tl_world_options;

/* A world at time zero, or NULL. It keeps `error`, and stops once that is set. */
struct tl_world *tl_world_create(const tl_plan *plan, tl_seed seed, tl_world_options options,
                                 tl_error *error);

/* Lets the policy decide what the caller has left, and runs to the next decision. False at the end
 * of the run, or after an error. */
bool tl_world_advance(struct tl_world *world);

/* Of a stepped world that is not finished. The two share nothing but the plan. */
struct tl_world *tl_world_copy(const struct tl_world *original, tl_error *error);

/* Once, at the end. Free the outcome afterwards, also after a failure. */
bool tl_world_finish(struct tl_world *world, tl_outcome *outcome);

/* Takes NULL too. */
void tl_world_destroy(struct tl_world *world);

/* All of those but the copy, with the policy deciding everything. */
bool tl_replicate(const tl_plan *plan, tl_seed seed, bool traced, tl_outcome *outcome,
                  tl_error *error);

void tl_outcome_free(tl_outcome *outcome);

#endif
