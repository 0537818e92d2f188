/* At each epoch, the cheapest matching of the known loads to the drivers who are free, or soon will
 * be. It knows nothing of loads to come. */
#include "models/dispatch/matching/least_cost.h"
#include "models/dispatch/matching/pricing.h"
#include "models/dispatch/policies.h"

#define DRIVERS_PER_LOAD 10

typedef struct {
    tl_round round;
    tl_least_cost matcher;
} dispatcher;

static const int *match(tl_world *world, const tl_round *round)
{
    dispatcher *self = world->policy_state;
    return tl_match_least_cost(world, round, tl_home_cost, &self->matcher);
}

static void on_epoch(tl_world *world, tl_pool *pool)
{
    dispatcher *self = world->policy_state;
    tl_play_rounds(world, pool, &self->round, match);
}

static bool open_dispatcher(tl_world *world)
{
    dispatcher *self = world->policy_state = tl_arena_array(&world->arena, dispatcher, 1);
    if (self)
        self->round.drivers_per_load = DRIVERS_PER_LOAD;
    return self != NULL;
}

static void close_dispatcher(tl_world *world)
{
    dispatcher *self = world->policy_state;
    tl_round_free(&self->round);
    tl_least_cost_free(&self->matcher);
}

const tl_policy tl_policy_assignment = {
    .name = "assignment",
    .help = "At each epoch, an exact matching of drivers, free or free soon, to loads, at least "
            "cost by `dispatch.weights`.",
    .on_epoch = on_epoch,
    .sees_coming_drivers = true,
    .open = open_dispatcher,
    .close = close_dispatcher,
};
