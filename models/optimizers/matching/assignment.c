#include "models/optimizers/matching/assignment.h"

#include <float.h>
#include <math.h>

#include "models/optimizers/matching/complete.h"
#include "models/optimizers/matching/parts.h"
#include "models/optimizers/matching/reshape.h"

/* A dense matrix that allows at most one pair in this many is solved as a sparse one. */
enum {
    SPARSE_BELOW_ONE_IN = 32
};

static bool check_cost(double cost, int row, int column, tl_error *error)
{
    if (fabs(cost) <= TL_ASSIGNMENT_MAX_COST || cost == INFINITY)
        return true;
    return tl_reject(error, TL_NOWHERE,
                     "row %d and column %d (counting from 0) cost %g. Give a number between %g "
                     "and %g, or inf to forbid the pair.",
                     row, column, cost, -TL_ASSIGNMENT_MAX_COST, TL_ASSIGNMENT_MAX_COST);
}

static bool is_sound(const tl_assignment_problem *problem, tl_assignment_arc arc)
{
    return arc.column >= 0 && arc.column < problem->columns &&
           (fabs(arc.cost) <= TL_ASSIGNMENT_MAX_COST || arc.cost == INFINITY);
}

/* The arcs are read in one run, which is much quicker than row by row. */
static bool check_sparse(const tl_assignment_problem *problem, tl_error *error)
{
    for (int row = 0; row < problem->rows; row++)
        if (problem->first[row] > problem->first[row + 1])
            return tl_reject(error, TL_NOWHERE, "the arcs of row %d end before they start", row);
    size_t a = problem->first[0], end = problem->first[problem->rows];
    while (a < end && is_sound(problem, problem->arcs[a]))
        a++;
    if (a == end)
        return true;
    int row = 0;
    while (problem->first[row + 1] <= a)
        row++;
    tl_assignment_arc arc = problem->arcs[a];
    return check_cost(arc.cost, row, arc.column, error) &&
           tl_reject(error, TL_NOWHERE, "row %d lists column %d, but there are %d columns", row,
                     arc.column, problem->columns);
}

static bool check_dense(const tl_assignment_problem *problem, const tl_scan *scan, size_t *allowed,
                        tl_error *error)
{
    if (problem->rows == 0 || problem->columns == 0)
        return true;
    if (!problem->costs)
        return tl_reject(error, TL_NOWHERE, "the assignment problem has neither costs nor arcs");
    for (int row = 0; row < problem->rows; row++) {
        const double *costs = tl_dense_row(problem, row);
        int count = scan->count_allowed(costs, problem->columns);
        for (int column = 0; count < 0 && column < problem->columns; column++)
            if (!check_cost(costs[column], row, column, error))
                return false;
        *allowed += (size_t)count;
    }
    return true;
}

/* The start is copied before anything else is taken, because it may lie in the workspace. */
static bool take_start(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                       const double *start, tl_matching *matching)
{
    tl_matching_rewind(workspace, 0);
    double *duals = tl_matching_doubles(workspace, start ? problem->columns : 0, 0);
    for (int column = 0; start && duals && column < problem->columns; column++)
        if (start[column] < 0 && start[column] >= -TL_ASSIGNMENT_MAX_COST)
            duals[column] = start[column];
    *matching = tl_matching_empty(workspace, problem->rows, problem->columns);
    if (!duals || workspace->exhausted)
        return false;
    for (int column = 0; start && column < problem->columns; column++)
        matching->columns.dual[column] = duals[column];
    workspace->kept = workspace->taken;
    return true;
}

/* Matches each row to the column that it had, if none is better by more than the duals' rounding
 * and the tolerance. */
static void keep_columns(const tl_assignment_problem *problem, const int *had,
                         tl_matching *matching)
{
    const double *duals = matching->columns.dual;
    for (int row = 0; row < problem->rows; row++) {
        int column = had[row];
        if (column < 0 || column >= problem->columns)
            continue;
        double least = INFINITY, own = INFINITY;
        for (size_t a = problem->first[row]; a < problem->first[row + 1]; a++) {
            double net = problem->arcs[a].cost - duals[problem->arcs[a].column];
            double offer = (const double[]){INFINITY, net}[problem->arcs[a].column == column];
            least = net < least ? net : least;
            own = offer < own ? offer : own;
        }
        double rounding = 8 * DBL_EPSILON * (fabs(least) + fabs(duals[column]));
        if (own < INFINITY && own <= least + rounding + matching->tolerance &&
            matching->columns.mate[column] == TL_UNMATCHED) {
            matching->rows.mate[row] = column;
            matching->rows.dual[row] = own > least + rounding ? least : own;
            matching->columns.mate[column] = row;
        }
    }
}

static bool solve(tl_matching_workspace *workspace, tl_assignment_problem problem, size_t allowed,
                  const tl_scan *scan, const int *start_columns, tl_matching *matching)
{
    size_t cells = (size_t)problem.rows * (size_t)problem.columns;
    if (!problem.first && allowed <= cells / SPARSE_BELOW_ONE_IN) {
        tl_assignment_problem dense = problem;
        if (!tl_reshape_as_sparse(workspace, &dense, allowed, &problem))
            return false;
    }
    if (start_columns && problem.first)
        keep_columns(&problem, start_columns, matching);
    tl_crowding crowding;
    if (!tl_crowding_find(workspace, &problem, matching->rows.mate, &crowding))
        return false;
    if (crowding.any)
        return tl_parts_solve(workspace, &problem, &crowding, scan, matching);
    return tl_complete_solve(workspace, &problem, scan, matching);
}

bool tl_assignment_solve(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                         const tl_assignment_options *options, tl_assignment_solution *solution,
                         tl_error *error)
{
    tl_assignment_options chosen = options ? *options : (tl_assignment_options){0};
    const tl_scan *scan = tl_scan_for(chosen.simd);
    if (!scan)
        return tl_reject(error, TL_NOWHERE, "this processor lacks the instructions asked for");
    if (problem->rows < 0 || problem->columns < 0)
        return tl_reject(error, TL_NOWHERE, "a matching cannot have %d rows and %d columns",
                         problem->rows, problem->columns);
    size_t allowed = 0;
    if (problem->first ? !check_sparse(problem, error)
                       : !check_dense(problem, scan, &allowed, error))
        return false;

    tl_matching matching;
    if (!take_start(workspace, problem, chosen.start_duals, &matching))
        return tl_out_of_memory(error);
    matching.tolerance = problem->first ? chosen.tolerance : 0;
    if (!solve(workspace, *problem, allowed, scan, chosen.start_columns, &matching))
        return tl_out_of_memory(error);

    *solution = (tl_assignment_solution){.column_of_row = matching.rows.mate,
                                         .row_of_column = matching.columns.mate,
                                         .row_duals = matching.rows.dual,
                                         .column_duals = matching.columns.dual};
    for (int row = 0; row < problem->rows; row++)
        if (matching.rows.mate[row] != TL_UNMATCHED) {
            solution->pairs++;
            solution->cost += tl_pair_cost(problem, row, matching.rows.mate[row]);
        }
    return true;
}
