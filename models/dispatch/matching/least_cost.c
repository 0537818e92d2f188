#include "models/dispatch/matching/least_cost.h"

#include "models/dispatch/matching/pricing.h"

/* Duals that are carried whole from epoch to epoch drift without bound. */
#define KEPT_SHARE_OF_DUALS 0.95

/* Matching a load saves its delay. That decides nothing unless some load must be left waiting. */
static void price_row(const tl_world *world, tl_round *round, size_t i, tl_assignment_arc *arcs)
{
    double saving = round->rows.items[i].dual = tl_delay_cost(world, round->rows.items[i].load);
    for (size_t p = round->first.items[i]; p < round->first.items[i + 1]; p++) {
        const tl_pair *pair = &round->pairs.items[p];
        arcs[p] = (tl_assignment_arc){pair->column, pair->cost - saving};
    }
}

/* A row's dual is kept in terms of its pairs' costs, without the saving. */
static void keep_duals(const tl_world *world, const tl_assignment_solution *solution,
                       tl_round *round)
{
    round->largest_dual = 0;
    for (size_t i = 0; i < round->rows.count; i++) {
        round->rows.items[i].dual += solution->row_duals[i];
        round->largest_dual = tl_later(round->largest_dual, round->rows.items[i].dual);
    }
    for (size_t j = 0; j < round->columns.count; j++) {
        tl_round_column *column = &round->columns.items[j];
        column->dual = tl_note_on(world, round, column->driver)->dual = solution->column_duals[j];
    }
}

const int *tl_match_least_cost(tl_world *world, tl_dispatcher *self, tl_round *round)
{
    if (!tl_vector_reserve(&self->arcs, round->pairs.count + 1) ||
        !tl_vector_reserve(&self->start_duals, round->columns.count + 1)) {
        tl_out_of_memory(world->arena.error);
        return NULL;
    }
    for (size_t i = 0; i < round->rows.count; i++)
        price_row(world, round, i, self->arcs.items);
    self->problem = (tl_assignment_problem){
        .rows = (int)round->rows.count,
        .columns = (int)round->columns.count,
        .first = round->first.items,
        .arcs = self->arcs.items,
    };
    for (size_t j = 0; j < round->columns.count; j++) {
        const tl_driver_note *note = tl_note_on(world, round, round->columns.items[j].driver);
        self->start_duals.items[j] = note->is_planned ? KEPT_SHARE_OF_DUALS * note->dual : 0;
    }
    tl_assignment_options options = {.start_duals = self->start_duals.items};
    if (!tl_assignment_solve(&self->workspace, &self->problem, &options, &self->solution,
                             world->arena.error))
        return NULL;
    keep_duals(world, &self->solution, round);
    return self->solution.column_of_row;
}

bool tl_least_cost_open(tl_world *world, tl_pair_price *cost)
{
    tl_dispatcher *self = tl_dispatcher_open(world, tl_match_least_cost, cost, NULL);
    if (self)
        self->is_thrifty = true;
    return self != NULL;
}
