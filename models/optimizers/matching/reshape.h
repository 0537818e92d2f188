/* Other forms of an assignment problem, built in the workspace. Each function that gives false
 * has run out of memory. */
#ifndef TL_MATCHING_RESHAPE_H
#define TL_MATCHING_RESHAPE_H

#include "models/optimizers/matching/assignment.h"

static inline const double *tl_dense_row(const tl_assignment_problem *problem, int row)
{
    return problem->costs + (size_t)row * (size_t)problem->columns;
}

/* INFINITY if the pair is forbidden. */
double tl_pair_cost(const tl_assignment_problem *problem, int row, int column);

/* Some of the rows, or of the columns, numbered afresh in their order. */
typedef struct {
    int count;
    int *members; /* old numbers by new */
    int *number;  /* new numbers by old; -1 for one left out */
} tl_subset;

/* The problem between two subsets, dense or sparse as the whole is. */
bool tl_reshape_part(tl_matching_workspace *workspace, const tl_assignment_problem *whole,
                     const tl_subset *rows, const tl_subset *columns, bool transpose,
                     tl_assignment_problem *part);

bool tl_reshape_transpose_sparse(tl_matching_workspace *workspace,
                                 const tl_assignment_problem *sparse,
                                 tl_assignment_problem *transposed);

/* `allowed` is no less than the number of finite costs. */
bool tl_reshape_as_sparse(tl_matching_workspace *workspace, const tl_assignment_problem *dense,
                          size_t allowed, tl_assignment_problem *sparse);

#endif
