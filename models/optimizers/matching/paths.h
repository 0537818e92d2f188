/* Shortest augmenting paths, for a problem in which every row can be matched.
 *
 * The duals of the matched rows and of all columns stay feasible throughout, and tight on matched
 * pairs. The matching is optimal once every row is matched and no unmatched column has a dual
 * below zero. One search, run from either side, mends either fault.
 *
 * Jonker and Volgenant (1987), "A shortest augmenting path algorithm for dense and sparse linear
 * assignment problems". */
#ifndef TL_MATCHING_PATHS_H
#define TL_MATCHING_PATHS_H

#include "models/optimizers/matching/assignment.h"
#include "models/optimizers/matching/scan.h"

/* The rows, or the columns, of a matching in progress. */
typedef struct {
    int count;
    int *mate;
    double *dual;
} tl_side;

typedef struct {
    tl_side rows, columns;
    double tolerance; /* see tl_assignment_options */
} tl_matching;

/* Nothing matched, and all duals zero. The caller checks the workspace. */
tl_matching tl_matching_empty(tl_matching_workspace *workspace, int rows, int columns);

/* Unmatches everything and keeps the duals. */
void tl_matching_clear(tl_matching *matching);

typedef enum {
    TL_PATHS_OPTIMAL,
    TL_PATHS_OVER_BUDGET,
    TL_PATHS_OUT_OF_MEMORY,
} tl_paths_outcome;

/* Carries on from `matching`, whose column duals are <= 0. Starts no new search once it has
 * scanned `budget` rows; it can then be called again. */
tl_paths_outcome tl_paths_augment(tl_matching_workspace *workspace,
                                  const tl_assignment_problem *problem, const tl_scan *scan,
                                  size_t budget, tl_matching *matching);

#endif
