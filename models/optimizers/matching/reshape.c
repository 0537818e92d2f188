#include "models/optimizers/matching/reshape.h"

#include <math.h>
#include <string.h>

double tl_pair_cost(const tl_assignment_problem *problem, int row, int column)
{
    if (!problem->first)
        return tl_dense_row(problem, row)[column];
    double cost = INFINITY;
    for (size_t a = problem->first[row]; a < problem->first[row + 1]; a++) {
        double own =
            (const double[]){INFINITY, problem->arcs[a].cost}[problem->arcs[a].column == column];
        cost = own < cost ? own : cost;
    }
    return cost;
}

static size_t count_arcs(const tl_assignment_problem *sparse)
{
    return sparse->first[sparse->rows] - sparse->first[0];
}

static bool dense_part(tl_matching_workspace *workspace, const tl_assignment_problem *whole,
                       const tl_subset *rows, const tl_subset *columns, bool transpose,
                       tl_assignment_problem *part)
{
    size_t height = (size_t)rows->count, width = (size_t)columns->count;
    double *costs = tl_matching_array(workspace, double, (height * width));
    if (!costs)
        return false;
    /* A transpose reads a band of rows at once, so that it writes whole cache lines. */
    size_t band = transpose ? 32 : 1;
    size_t row_step = transpose ? 1 : width, column_step = transpose ? height : 1;
    for (size_t top = 0; top < height; top += band)
        for (size_t j = 0; j < width; j++)
            for (size_t i = top; i < top + band && i < height; i++)
                costs[i * row_step + j * column_step] =
                    tl_dense_row(whole, rows->members[i])[columns->members[j]];
    *part = (tl_assignment_problem){.rows = transpose ? columns->count : rows->count,
                                    .columns = transpose ? rows->count : columns->count,
                                    .costs = costs};
    return true;
}

bool tl_reshape_part(tl_matching_workspace *workspace, const tl_assignment_problem *whole,
                     const tl_subset *rows, const tl_subset *columns, bool transpose,
                     tl_assignment_problem *part)
{
    if (!whole->first)
        return dense_part(workspace, whole, rows, columns, transpose, part);
    size_t *first = tl_matching_array(workspace, size_t, (size_t)rows->count + 1);
    tl_assignment_arc *arcs = tl_matching_array(workspace, tl_assignment_arc, count_arcs(whole));
    if (!first || !arcs)
        return false;
    size_t count = first[0] = 0;
    for (int i = 0; i < rows->count; i++) {
        int row = rows->members[i];
        for (size_t a = whole->first[row]; a < whole->first[row + 1]; a++) {
            int column = columns->number[whole->arcs[a].column];
            if (column >= 0)
                arcs[count++] = (tl_assignment_arc){column, whole->arcs[a].cost};
        }
        first[i + 1] = count;
    }
    tl_assignment_problem upright = {rows->count, columns->count, .first = first, .arcs = arcs};
    *part = upright;
    return !transpose || tl_reshape_transpose_sparse(workspace, &upright, part);
}

bool tl_reshape_transpose_sparse(tl_matching_workspace *workspace,
                                 const tl_assignment_problem *sparse,
                                 tl_assignment_problem *transposed)
{
    size_t bounds = (size_t)sparse->columns + 2;
    size_t *first = tl_matching_array(workspace, size_t, bounds);
    tl_assignment_arc *arcs = tl_matching_array(workspace, tl_assignment_arc, count_arcs(sparse));
    if (!first || !arcs)
        return false;

    /* A counting sort, in which first[j + 1] runs from the start of column j to its end. */
    memset(first, 0, bounds * sizeof *first);
    for (size_t a = sparse->first[0]; a < sparse->first[sparse->rows]; a++)
        first[(size_t)sparse->arcs[a].column + 2]++;
    for (size_t j = 1; j < bounds; j++)
        first[j] += first[j - 1];
    for (int row = 0; row < sparse->rows; row++)
        for (size_t a = sparse->first[row]; a < sparse->first[row + 1]; a++) {
            tl_assignment_arc arc = sparse->arcs[a];
            arcs[first[arc.column + 1]++] = (tl_assignment_arc){row, arc.cost};
        }
    *transposed =
        (tl_assignment_problem){sparse->columns, sparse->rows, .first = first, .arcs = arcs};
    return true;
}

bool tl_reshape_as_sparse(tl_matching_workspace *workspace, const tl_assignment_problem *dense,
                          size_t allowed, tl_assignment_problem *sparse)
{
    size_t *first = tl_matching_array(workspace, size_t, (size_t)dense->rows + 1);
    tl_assignment_arc *arcs = tl_matching_array(workspace, tl_assignment_arc, allowed + 1);
    if (!first || !arcs)
        return false;
    size_t count = first[0] = 0;
    int columns = dense->columns;
    for (int row = 0; row < dense->rows; row++) {
        /* Writing every pair and keeping some avoids a branch that cannot be predicted. */
        for (int column = 0; column < columns; column++) {
            double cost = tl_dense_row(dense, row)[column];
            arcs[count] = (tl_assignment_arc){column, cost};
            count += cost < INFINITY;
        }
        first[row + 1] = count;
    }
    *sparse = (tl_assignment_problem){dense->rows, columns, .first = first, .arcs = arcs};
    return true;
}
