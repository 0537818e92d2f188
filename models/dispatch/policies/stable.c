/* Drivers rank the loads by empty distance and their own preferences, and the dispatcher ranks the
 * drivers by cost. The drivers propose, so of all stable matchings they get the one that they like
 * best (Gale and Shapley, 1962). */
#include "models/optimizers/matching/stable.h"
#include "models/dispatch/matching/pricing.h"
#include "models/dispatch/policies.h"

#define DRIVERS_PER_LOAD 32

typedef struct {
    tl_round round;
    tl_matching_workspace workspace;
    TL_VECTOR(tl_stable_arc) arcs;
} dispatcher;

/* Between loads that a driver likes equally, the older wins; by too little to decide anything else.
 */
static double drivers_score(const tl_world *world, const tl_driver *driver, const tl_load *load,
                            const tl_pair *pair)
{
    return pair->empty_distance + tl_dislike(world, driver, load) -
           1e-9 * (tl_now(world) - load->waiting_since);
}

static const int *match(tl_world *world, const tl_round *round)
{
    dispatcher *self = world->policy_state;
    if (!tl_vector_reserve(&self->arcs, round->pairs.count)) {
        tl_out_of_memory(world->arena.error);
        return NULL;
    }
    double empty_price = tl_empty_price(world->scenario);
    for (size_t row = 0; row < round->loads.count; row++)
        for (size_t p = round->first.items[row]; p < round->first.items[row + 1]; p++) {
            const tl_pair *pair = &round->pairs.items[p];
            const tl_load *load = round->loads.items[row];
            const tl_driver *driver = round->drivers.items[pair->column];
            self->arcs.items[p] = (tl_stable_arc){
                .column = pair->column,
                .cost_to_row = tl_present_cost(world, empty_price, driver, load, pair) +
                               tl_home_cost(world, empty_price, driver, load, pair),
                .cost_to_column = drivers_score(world, driver, load, pair),
            };
        }
    tl_stable_problem problem = {(int)round->loads.count, (int)round->drivers.count,
                                 round->first.items, self->arcs.items, .columns_propose = true};
    tl_stable_solution solution;
    return tl_stable_solve(&self->workspace, &problem, &solution, world->arena.error)
               ? solution.column_of_row
               : NULL;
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
    tl_matching_workspace_free(&self->workspace);
    free(self->arcs.items);
}

const tl_policy tl_policy_stable = {
    .name = "stable",
    .help = "At each epoch, deferred acceptance between the free drivers' preferences and the "
            "dispatcher's costs.",
    .on_epoch = on_epoch,
    .open = open_dispatcher,
    .close = close_dispatcher,
};
