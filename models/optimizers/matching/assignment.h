/* The assignment problem: match as many rows to columns as possible and, among all such
 * matchings, find one of least cost.
 *
 * Exact up to the rounding of sums of costs. Either side may be the longer, and either may be
 * empty. The same problem and start give the same solution on every processor, ties included.
 *
 * crowding.h splits the problem into parts that can be matched in full, and paths.h solves each.
 * Where the searches run long, auction.h or backlog.h finds a better start. A warm start pays when
 * columns are scarce and most remain from the last problem. */
#ifndef TL_MATCHING_ASSIGNMENT_H
#define TL_MATCHING_ASSIGNMENT_H

#include <stdbool.h>
#include <stddef.h>

#include "models/optimizers/matching/workspace.h"
#include "sim/error.h"

/* A cost is INFINITY, which forbids the pair, or no further from zero than this, so that no sum
 * overflows. */
#define TL_ASSIGNMENT_MAX_COST 1e290

typedef struct {
    int column;
    double cost;
} tl_assignment_arc;

/* Sparse if `first` is set, else dense. */
typedef struct {
    int rows, columns;

    /* Dense: row i and column j cost costs[i * columns + j]. */
    const double *costs;

    /* Sparse: row i has arcs[first[i]] up to but not including arcs[first[i + 1]], in any order.
     * A pair that is not listed is forbidden. Of a pair listed twice the cheaper arc counts. */
    const size_t *first;
    const tl_assignment_arc *arcs;
} tl_assignment_problem;

/* The instructions that scan a dense matrix. They change the speed and nothing else. */
typedef enum {
    TL_SIMD_BEST,
    TL_SIMD_PORTABLE,
    TL_SIMD_AVX2,
} tl_simd;

bool tl_simd_available(tl_simd simd);

/* {0} is the default. */
typedef struct {
    /* A warm start: for each column, its dual in an earlier problem, or 0 if it is new. Any values
     * lead to an optimum. It may be the last solution's own `column_duals`. */
    const double *start_duals;
    tl_simd simd;
    /* With those duals, for a sparse problem: the column that each row had, or TL_UNMATCHED. A row
     * keeps it without a search if no other is better. Any values lead to an optimum. This array
     * must not be the workspace's. */
    const int *start_columns;
    /* For a sparse problem in which every row can be matched: by how much a matched pair may cost
     * more than its two duals, which shortens the searches. The total is then within twice so much
     * a row of the least. The margins need an optimum, for which this is 0. */
    double tolerance;
} tl_assignment_options;

/* The arrays belong to the workspace and last until its next solve.
 *
 * The duals prove that no matching of as many pairs costs less:
 *   - row dual + column dual <= cost on every allowed pair, with equality on the matched pairs;
 *   - column duals are <= 0, and 0 on unmatched columns;
 *   - unmatched rows all have the largest row dual.
 * Many duals do so. To learn what a column is worth, ask for the margins. */
typedef struct {
    int pairs;
    double cost;
    const int *column_of_row, *row_of_column; /* or TL_UNMATCHED */
    const double *row_duals, *column_duals;
} tl_assignment_solution;

/* `options` may be NULL. Fails on a malformed problem and when memory runs out. */
bool tl_assignment_solve(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                         const tl_assignment_options *options, tl_assignment_solution *solution,
                         tl_error *error);

/* What solving again after one change would find. These are the two extremes of the duals, so
 * they do not depend on ties or on the start: 0 <= saving <= -column dual <= loss.
 *
 * INFINITY stands where the change would alter the number of pairs. That cannot happen to a
 * shared column if every row also has a column of its own. */
typedef struct {
    const double *column_saving; /* the fall in cost from one more copy of the column */
    const double *column_loss;   /* the rise in cost from removing the column */

    /* The fall in cost from removing the row. It prices a column that is not in the problem: one
     * that costs c[i] with row i would save max(0, max over i of row_saving[i] - c[i]). */
    const double *row_saving;
} tl_assignment_margins;

/* For the last problem solved in this workspace, and its solution, which stays valid. The arrays
 * last until the workspace's next use. Costs two shortest-path searches over all allowed pairs. */
bool tl_assignment_find_margins(tl_matching_workspace *workspace,
                                const tl_assignment_problem *problem,
                                const tl_assignment_solution *solution,
                                tl_assignment_margins *margins, tl_error *error);

#endif
