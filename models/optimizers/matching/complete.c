#include "models/optimizers/matching/complete.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include <gsl/gsl_statistics_double.h>

#include "models/optimizers/matching/auction.h"
#include "models/optimizers/matching/backlog.h"
#include "models/optimizers/matching/reshape.h"

/* A start this many times larger than the costs that matter would round their last digits away. */
#define MAX_START_OVER_COST 1024.0

/* Plain searches are tried first. They may scan so many rows for each column, and a dense problem
 * so many besides, before a better start is worth its price. */
enum {
    EASY_SCANS_A_COLUMN = 2,
    EASY_DENSE_SCANS = 1000
};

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
                                 double start_size)
{
    if (start_size == 0)
        return true;
    for (int row = 0; row < problem->rows; row++) {
        double cost = tl_pair_cost(problem, row, matching->rows.mate[row]);
        if (start_size <= MAX_START_OVER_COST * fabs(cost))
            return true;
    }
    return false;
}

static bool finish(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                   const tl_scan *scan, tl_matching *matching)
{
    return tl_paths_augment(workspace, problem, scan, SIZE_MAX, matching) == TL_PATHS_OPTIMAL;
}

static void start_cold(tl_matching *matching)
{
    tl_matching_clear(matching);
    memset(matching->columns.dual, 0, (size_t)matching->columns.count * sizeof(double));
}

/* Unmatches each row that the whole matrix offers something better than the core did, by more
 * than the rounding of its duals. */
static bool release_mispriced_rows(tl_matching_workspace *workspace,
                                   const tl_assignment_problem *problem, const tl_scan *scan,
                                   tl_matching *matching)
{
    double *net = tl_matching_array(workspace, double, problem->columns), least[TL_SCAN_GROUPS];
    if (!net)
        return false;
    const double *duals = matching->columns.dual;
    for (int row = 0; row < problem->rows; row++) {
        int column = matching->rows.mate[row];
        scan->net_costs(tl_dense_row(problem, row), duals, net, least, problem->columns);
        double rounding = 8 * DBL_EPSILON * (fabs(net[column]) + fabs(duals[column]));
        matching->rows.dual[row] = net[column];
        if (scan->ranked(least, 0) < net[column] - rounding)
            matching->rows.mate[row] = matching->columns.mate[column] = TL_UNMATCHED;
    }
    return true;
}

/* Replaces the matching by one that is usually optimal or within a few searches of it. */
static bool start_by_auction(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                             const tl_scan *scan, tl_matching *matching, double *start_size)
{
    size_t mark = workspace->taken;
    double scale = deepest_dual(matching);
    if (scale == 0) /* the searches were long only because of ties */
        return true;
    tl_matching_clear(matching);
    tl_assignment_problem core;
    tl_auction_outcome outcome =
        tl_auction_run(workspace, problem, scan, scale, matching->columns.dual, &core);
    if (outcome == TL_AUCTION_OUT_OF_MEMORY)
        return false;
    if (outcome == TL_AUCTION_GAVE_UP) {
        start_cold(matching);
    } else {
        if (!tl_complete_level_duals(workspace, matching))
            return false;
        *start_size = deepest_dual(matching);
        if (!finish(workspace, &core, scan, matching))
            return false;
        if (!release_mispriced_rows(workspace, problem, scan, matching))
            return false;
    }
    workspace->taken = mark;
    return true;
}

static bool start_again(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                        const tl_scan *scan, tl_matching *matching, double *start_size)
{
    if (!problem->first)
        return start_by_auction(workspace, problem, scan, matching, start_size);
    bool warm = *start_size > 0;
    return warm || tl_backlog_start(workspace, problem, matching, start_size);
}

bool tl_complete_solve(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                       const tl_scan *scan, tl_matching *matching)
{
    double start_size = deepest_dual(matching);
    size_t budget =
        EASY_SCANS_A_COLUMN * (size_t)problem->columns + (problem->first ? 0 : EASY_DENSE_SCANS);
    tl_paths_outcome outcome = tl_paths_augment(workspace, problem, scan, budget, matching);
    if (outcome == TL_PATHS_OUT_OF_MEMORY)
        return false;
    if (outcome == TL_PATHS_OVER_BUDGET &&
        (!start_again(workspace, problem, scan, matching, &start_size) ||
         !finish(workspace, problem, scan, matching)))
        return false;
    if (start_kept_precision(problem, matching, start_size))
        return true;
    start_cold(matching);
    return finish(workspace, problem, scan, matching);
}
