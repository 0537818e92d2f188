#include "models/optimizers/matching/backlog.h"

#include <math.h>

/* The cheapest arc of the row to a column that no other arc has; INFINITY if there is none. */
static tl_assignment_arc own_arc(const tl_assignment_problem *sparse, int row, const int *listings)
{
    tl_assignment_arc own = {TL_UNMATCHED, INFINITY};
    for (size_t a = sparse->first[row]; a < sparse->first[row + 1]; a++)
        if (listings[sparse->arcs[a].column] == 1 && sparse->arcs[a].cost < own.cost)
            own = sparse->arcs[a];
    return own;
}

/* Lets every row wait, and lowers the other columns' duals until that is feasible. Returns whether
 * there is a backlog. */
static bool let_rows_wait(const tl_assignment_problem *sparse, const int *listings,
                          tl_assignment_arc *waits, double *duals)
{
    int excess = 0;
    for (int row = 0; row < sparse->rows; row++) {
        waits[row] = own_arc(sparse, row, listings);
        if (waits[row].column == TL_UNMATCHED)
            return false;
        bool wants_another = false;
        for (size_t a = sparse->first[row]; a < sparse->first[row + 1]; a++) {
            double change = sparse->arcs[a].cost - waits[row].cost;
            double *dual = &duals[sparse->arcs[a].column];
            *dual = change < *dual ? change : *dual;
            wants_another |= change < 0;
        }
        excess += wants_another;
    }
    for (int column = 0; column < sparse->columns; column++)
        excess -= duals[column] < 0;
    return excess > 0;
}

bool tl_backlog_start(tl_matching_workspace *workspace, const tl_assignment_problem *sparse,
                      tl_matching *matching, double *start_size)
{
    size_t mark = workspace->taken;
    int *listings = tl_matching_ints(workspace, sparse->columns, 0);
    double *duals = tl_matching_doubles(workspace, sparse->columns, 0);
    tl_assignment_arc *waits = tl_matching_array(workspace, tl_assignment_arc, sparse->rows);
    if (!listings || !duals || !waits)
        return false;
    for (size_t a = sparse->first[0]; a < sparse->first[sparse->rows]; a++)
        listings[sparse->arcs[a].column] += listings[sparse->arcs[a].column] < 2;

    if (let_rows_wait(sparse, listings, waits, duals)) {
        tl_matching_clear(matching);
        for (int column = 0; column < sparse->columns; column++)
            matching->columns.dual[column] = duals[column];
        *start_size = 0;
        for (int row = 0; row < sparse->rows; row++) {
            matching->rows.mate[row] = waits[row].column;
            matching->rows.dual[row] = waits[row].cost;
            matching->columns.mate[waits[row].column] = row;
            *start_size = fmax(*start_size, fabs(waits[row].cost));
        }
    }
    workspace->taken = mark;
    return true;
}
