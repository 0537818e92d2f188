#include "models/optimizers/matching/complete.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_statistics_double.h>

#include "models/optimizers/matching/reshape.h"

/* A start this many times larger than the costs that matter would round their last digits away. */
#define MAX_START_OVER_COST 1024.0

bool tl_complete_level_duals(tl_matching_workspace *workspace, tl_matching *matching)
{
    size_t rows = (size_t)matching->rows.count, columns = (size_t)matching->columns.count;
    if (columns == 0)
        return true;
    double *duals = matching->columns.dual, *copy = tl_matching_array(workspace, double, columns);
    if (!copy)
        return false;
    memcpy(copy, duals, columns * sizeof *copy);
    double level = gsl_stats_select(copy, 1, columns, rows < columns ? rows : columns - 1);
    for (size_t j = 0; j < columns; j++)
        duals[j] = duals[j] < level ? duals[j] - level : 0;
    workspace->taken--;
    return true;
}

static double deepest_dual(const tl_matching *matching)
{
    double depth = 0;
    for (int column = 0; column < matching->columns.count; column++)
        if (-matching->columns.dual[column] > depth)
            depth = -matching->columns.dual[column];
    return depth;
}

static bool start_kept_precision(const tl_assignment_problem *problem, const tl_matching *matching,
                                 double start_depth)
{
    if (start_depth == 0)
        return true;
    for (int row = 0; row < problem->rows; row++) {
        double cost = tl_pair_cost(problem, row, matching->rows.mate[row]);
        if (start_depth <= MAX_START_OVER_COST * fabs(cost))
            return true;
    }
    return false;
}

static bool finish(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                   const tl_scan *scan, tl_matching *matching)
{
    return tl_paths_augment(workspace, problem, scan, SIZE_MAX, matching) == TL_PATHS_OPTIMAL;
}

bool tl_complete_solve(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                       const tl_scan *scan, tl_matching *matching)
{
    double start_depth = deepest_dual(matching);
    if (!finish(workspace, problem, scan, matching))
        return false;
    if (start_kept_precision(problem, matching, start_depth))
        return true;
    tl_matching_clear(matching);
    memset(matching->columns.dual, 0, (size_t)problem->columns * sizeof(double));
    return finish(workspace, problem, scan, matching);
}
