/* Stable matching by deferred acceptance: no row and column would both rather have each other
 * than what they were given.
 *
 * The sides may be unequal and the lists incomplete. Everyone prefers any acceptable partner to
 * none and, of two that cost the same, the one with the lower index. Under that order the result
 * is the one stable matching that every proposer likes best. Costs O(arcs + proposals log arcs).
 *
 * Gale and Shapley (1962), "College admissions and the stability of marriage". */
#ifndef TL_MATCHING_STABLE_H
#define TL_MATCHING_STABLE_H

#include <stdbool.h>
#include <stddef.h>

#include "models/optimizers/matching/workspace.h"
#include "sim/error.h"

/* Each side's score for a pair. Lower is better; INFINITY on either side rules the pair out. */
typedef struct {
    int column;
    double cost_to_row, cost_to_column;
} tl_stable_arc;

/* Row i has arcs[first[i]] up to but not including arcs[first[i + 1]], in any order, and lists no
 * column twice. */
typedef struct {
    int rows, columns;
    const size_t *first;
    const tl_stable_arc *arcs;
    bool columns_propose; /* else the rows do */
} tl_stable_problem;

/* The arrays belong to the workspace and last until its next solve. */
typedef struct {
    int pairs;
    const int *column_of_row, *row_of_column; /* or TL_UNMATCHED */
} tl_stable_solution;

/* Fails on a malformed problem and when memory runs out. */
bool tl_stable_solve(tl_matching_workspace *workspace, const tl_stable_problem *problem,
                     tl_stable_solution *solution, tl_error *error);

#endif
