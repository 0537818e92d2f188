#include "models/dispatch/matching/least_cost.h"

#include <string.h>

/* Duals that are carried whole from epoch to epoch drift without bound. Shrinking them unsettles
 * many matches, so it is done only once in so many matchings. */
#define KEPT_SHARE_OF_DUALS 0.6
#define MATCHINGS_A_SHRINKING 10

/* Matching a load saves what putting it off would cost. A load that may wait has a column of its
 * own besides, so that it counts as matched either way. Returns the number of columns. */
static int list_arcs(const tl_world *world, tl_dispatcher *self, const tl_round *round)
{
    int columns = (int)round->columns.count;
    tl_assignment_arc *arc = self->arcs.items;
    self->first_arc.items[0] = 0;
    for (size_t i = 0; i < round->rows.count; i++) {
        const tl_row *row = &round->rows.items[i];
        for (int p = row->begin; p < row->end; p++) {
            const tl_pair *pair = &round->pairs.items[p];
            if (tl_is_worth_having(world, row, pair))
                *arc++ = (tl_assignment_arc){pair->column, pair->cost - row->put_off_cost};
        }
        self->start_columns.items[i] =
            row->plan == TL_UNMATCHED && row->may_wait ? columns : row->plan;
        if (row->may_wait)
            *arc++ = (tl_assignment_arc){columns++, 0};
        self->first_arc.items[i + 1] = (size_t)(arc - self->arcs.items);
    }
    return columns;
}

/* A row's dual is kept in terms of its pairs' costs, without the saving. */
static void keep_duals(const tl_world *world, const tl_assignment_solution *solution,
                       tl_round *round)
{
    round->largest_dual = 0;
    for (size_t i = 0; i < round->rows.count; i++) {
        round->rows.items[i].dual = round->rows.items[i].put_off_cost + solution->row_duals[i];
        round->largest_dual = tl_later(round->largest_dual, round->rows.items[i].dual);
    }
    for (size_t j = 0; j < round->columns.count; j++) {
        tl_round_column *column = &round->columns.items[j];
        column->dual = tl_note_on(world, round, column->driver)->dual = solution->column_duals[j];
    }
}

const int *tl_match_least_cost(tl_world *world, tl_dispatcher *self, tl_round *round)
{
    size_t rows = round->rows.count;
    if (!tl_vector_reserve(&self->arcs, round->pairs.count + rows + 1) ||
        !tl_vector_reserve(&self->first_arc, rows + 1) ||
        !tl_vector_reserve(&self->start_columns, rows + 1) ||
        !tl_vector_reserve(&self->start_duals, round->columns.count + rows + 1)) {
        tl_out_of_memory(world->arena.error);
        return NULL;
    }
    self->problem = (tl_assignment_problem){
        .rows = (int)rows,
        .columns = list_arcs(world, self, round),
        .first = self->first_arc.items,
        .arcs = self->arcs.items,
    };
    double kept = ++round->matchings % MATCHINGS_A_SHRINKING == 0 ? KEPT_SHARE_OF_DUALS : 1;
    memset(self->start_duals.items, 0, (size_t)self->problem.columns * sizeof(double));
    for (size_t j = 0; j < round->columns.count; j++) {
        const tl_driver_note *note = tl_note_on(world, round, round->columns.items[j].driver);
        self->start_duals.items[j] = note->is_planned ? kept * note->dual : 0;
    }
    tl_assignment_options options = {.start_duals = self->start_duals.items,
                                     .start_columns = self->start_columns.items};
    if (!tl_assignment_solve(&self->workspace, &self->problem, &options, &self->solution,
                             world->arena.error))
        return NULL;
    keep_duals(world, &self->solution, round);
    return self->solution.column_of_row;
}
