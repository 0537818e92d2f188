#include "models/dispatch/matching/least_cost.h"

#include "models/dispatch/matching/pricing.h"

static bool can_keep_windows(const tl_round *round, size_t row)
{
    for (size_t p = round->first.items[row]; p < round->first.items[row + 1]; p++)
        if (round->pairs.items[p].late_hours <= TL_ROUNDING_HOURS)
            return true;
    return false;
}

/* Matching a load saves its delay. That decides nothing unless some load must be left waiting. */
static void price_row(const tl_world *world, const tl_round *round, size_t row, double empty_price,
                      tl_future_cost *future, tl_assignment_arc *arcs)
{
    const tl_load *load = round->loads.items[row];
    double saving = tl_delay_cost(world, load);
    bool strict = can_keep_windows(round, row);
    for (size_t p = round->first.items[row]; p < round->first.items[row + 1]; p++) {
        const tl_pair *pair = &round->pairs.items[p];
        const tl_driver *driver = round->drivers.items[pair->column];
        arcs[p] = (tl_assignment_arc){pair->column, INFINITY};
        if (!strict || pair->late_hours <= TL_ROUNDING_HOURS)
            arcs[p].cost = tl_present_cost(world, empty_price, driver, load, pair) +
                           future(world, empty_price, driver, load, pair) - saving;
    }
}

const int *tl_match_least_cost(tl_world *world, const tl_round *round, tl_future_cost *future,
                               tl_least_cost *matcher)
{
    if (!tl_vector_reserve(&matcher->arcs, round->pairs.count)) {
        tl_out_of_memory(world->arena.error);
        return NULL;
    }
    double empty_price = tl_empty_price(world->scenario);
    for (size_t row = 0; row < round->loads.count; row++)
        price_row(world, round, row, empty_price, future, matcher->arcs.items);
    matcher->problem = (tl_assignment_problem){
        .rows = (int)round->loads.count,
        .columns = (int)round->drivers.count,
        .first = round->first.items,
        .arcs = matcher->arcs.items,
    };
    bool solved = tl_assignment_solve(&matcher->workspace, &matcher->problem, NULL,
                                      &matcher->solution, world->arena.error);
    return solved ? matcher->solution.column_of_row : NULL;
}

void tl_least_cost_free(tl_least_cost *matcher)
{
    tl_matching_workspace_free(&matcher->workspace);
    free(matcher->arcs.items);
}
