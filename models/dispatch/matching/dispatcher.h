/* What the policies that match have in common. At an epoch the dispatcher brings the round up to
 * date, has the policy match it, and sends the drivers who are free and must leave now. The other
 * matches are a plan, which the next epoch may change. */
#ifndef TL_DISPATCH_DISPATCHER_H
#define TL_DISPATCH_DISPATCHER_H

#include "models/dispatch/matching/bookings.h"
#include "models/dispatch/returns.h"
#include "models/optimizers/matching/assignment.h"
#include "models/optimizers/matching/stable.h"

typedef struct tl_dispatcher tl_dispatcher;

/* Returns the matched column of each row, or TL_UNMATCHED; NULL after an error. */
typedef const int *tl_matcher(tl_world *world, tl_dispatcher *self, tl_round *round);

struct tl_dispatcher {
    tl_matcher *match;
    tl_going_rate *going_rates; /* by origin */
    tl_round road;              /* kept from epoch to epoch */
    tl_round relay;             /* made afresh for each pool */
    tl_nearby nearby;

    /* The matchers' memory. */
    tl_matching_workspace workspace;
    TL_VECTOR(tl_stable_arc) stable_arcs;
    TL_VECTOR(tl_assignment_arc) arcs;
    TL_VECTOR(size_t) first_arc;
    TL_VECTOR(double) start_duals;
    TL_VECTOR(int) start_columns;
    tl_assignment_problem problem;
    tl_assignment_solution solution;

    /* For a policy that learns: told of each haul just before it is assigned. May be NULL. */
    void (*on_send)(tl_world *world, const tl_load *load, const tl_pair *pair);
};

/* Makes a dispatcher the world's policy_state. `drivers_view` may be NULL. */
tl_dispatcher *tl_dispatcher_open(tl_world *world, tl_matcher *match, tl_pair_price *cost,
                                  tl_pair_price *drivers_view);

void tl_dispatcher_on_load_ready(tl_world *world, tl_load *load);
void tl_dispatcher_on_epoch(tl_world *world, tl_pool *pool);
void tl_dispatcher_copy(tl_world *world, const void *state, const tl_relocation *moved);
void tl_dispatcher_close(tl_world *world);

/* For the policy's row. */
#define TL_DISPATCHER_HOOKS                                                                        \
    .on_load_ready = tl_dispatcher_on_load_ready, .on_epoch = tl_dispatcher_on_epoch,              \
    .copy = tl_dispatcher_copy, .close = tl_dispatcher_close, TL_USUAL_RETURNS

#endif
