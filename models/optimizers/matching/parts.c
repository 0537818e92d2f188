#include "models/optimizers/matching/parts.h"

#include <math.h>

#include "models/optimizers/matching/complete.h"
#include "models/optimizers/matching/reshape.h"

static bool take_subset(tl_matching_workspace *workspace, const bool *crowded, int count,
                        bool wanted, tl_subset *subset)
{
    *subset = (tl_subset){.members = tl_matching_array(workspace, int, count)};
    subset->number = tl_matching_ints(workspace, count, -1);
    if (!subset->members || !subset->number)
        return false;
    for (int k = 0; k < count; k++)
        if (crowded[k] == wanted) {
            subset->number[k] = subset->count;
            subset->members[subset->count++] = k;
        }
    return true;
}

/* The largest dual that a row can have, given the columns' duals. Only the columns flagged in
 * `among` count. */
static double least_net_cost(const tl_assignment_problem *problem, int row, const double *duals,
                             const bool *among)
{
    double least = INFINITY;
    size_t begin = problem->first ? problem->first[row] : 0;
    size_t end = problem->first ? problem->first[row + 1] : (size_t)problem->columns;
    for (size_t k = begin; k < end; k++) {
        size_t column = problem->first ? (size_t)problem->arcs[k].column : k;
        double cost = problem->first ? problem->arcs[k].cost : tl_dense_row(problem, row)[k];
        if (among[column] && cost - duals[column] < least)
            least = cost - duals[column];
    }
    return least;
}

static bool is_warm(const tl_side *side, const tl_subset *subset)
{
    for (int k = 0; k < subset->count; k++)
        if (side->dual[subset->members[k]] != 0)
            return true;
    return false;
}

static void copy_back(const tl_side *part, const tl_subset *own, const tl_subset *other,
                      tl_side *whole)
{
    for (int k = 0; k < own->count; k++) {
        int mate = part->mate[k];
        whole->mate[own->members[k]] = mate == TL_UNMATCHED ? mate : other->members[mate];
        whole->dual[own->members[k]] = part->dual[k];
    }
}

/* The crowded part is solved transposed, since there it is the columns that are all matched. */
static bool solve_part(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                       const tl_crowding *crowding, bool crowded, const tl_scan *scan,
                       tl_matching *whole)
{
    size_t mark = workspace->taken;
    tl_subset rows, columns;
    tl_assignment_problem part;
    if (!take_subset(workspace, crowding->rows, problem->rows, crowded, &rows) ||
        !take_subset(workspace, crowding->columns, problem->columns, crowded, &columns) ||
        !tl_reshape_part(workspace, problem, &rows, &columns, crowded, &part))
        return false;
    tl_matching matching = tl_matching_empty(workspace, part.rows, part.columns);
    if (workspace->exhausted)
        return false;

    if (!crowded) {
        for (int k = 0; k < columns.count; k++)
            matching.columns.dual[k] = whole->columns.dual[columns.members[k]];
    } else if (is_warm(&whole->columns, &columns)) {
        for (int k = 0; k < rows.count; k++)
            matching.columns.dual[k] = fmin(
                least_net_cost(problem, rows.members[k], whole->columns.dual, crowding->columns),
                TL_ASSIGNMENT_MAX_COST);
        if (!tl_complete_level_duals(workspace, &matching))
            return false;
    }
    if (!tl_complete_solve(workspace, &part, scan, &matching))
        return false;
    copy_back(crowded ? &matching.columns : &matching.rows, &rows, &columns, &whole->rows);
    copy_back(crowded ? &matching.rows : &matching.columns, &columns, &rows, &whole->columns);
    workspace->taken = mark;
    return true;
}

/* The crowded part comes with duals of zero on its unmatched rows. Moving a constant from its
 * columns to its rows keeps it optimal; this finds the least that suits the other part too. */
static void join_duals(const tl_assignment_problem *problem, const tl_crowding *crowding,
                       tl_matching *matching)
{
    double *row_duals = matching->rows.dual, *column_duals = matching->columns.dual;
    double shift = -INFINITY;
    for (int column = 0; column < problem->columns; column++)
        if (crowding->columns[column])
            shift = fmax(shift, column_duals[column]);
    bool any_column = shift > -INFINITY;
    for (int row = 0; row < problem->rows; row++) {
        if (crowding->rows[row])
            continue;
        double room =
            any_column ? least_net_cost(problem, row, column_duals, crowding->columns) : 0;
        shift = fmax(shift, row_duals[row] - fmin(room, 0));
    }
    if (shift == -INFINITY) /* no pair is allowed */
        return;
    for (int row = 0; row < problem->rows; row++)
        row_duals[row] += crowding->rows[row] ? shift : 0;
    for (int column = 0; column < problem->columns; column++)
        column_duals[column] -= crowding->columns[column] ? shift : 0;
}

bool tl_parts_solve(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                    const tl_crowding *crowding, const tl_scan *scan, tl_matching *matching)
{
    if (!solve_part(workspace, problem, crowding, false, scan, matching) ||
        !solve_part(workspace, problem, crowding, true, scan, matching))
        return false;
    join_duals(problem, crowding, matching);
    return true;
}
