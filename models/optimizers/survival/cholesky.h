/* Cholesky factors of small matrices, stored row after row. Only the lower triangle is read.
 *
 * GSL's version does not say which column makes a matrix singular, and that is the covariate
 * that the user must be told of. */
#ifndef TL_SURVIVAL_CHOLESKY_H
#define TL_SURVIVAL_CHOLESKY_H

#include <stddef.h>

/* Factors in place. Returns `size`, or else the first column that depends on those before it. */
size_t tl_cholesky_factor(double *matrix, size_t size);

/* Replaces `vector` by the solution. */
void tl_cholesky_solve(const double *factor, size_t size, double *vector);

/* Adds weight * x x' to the lower triangle. */
static inline void tl_add_outer_product(double *matrix, size_t size, double weight, const double *x)
{
    for (size_t i = 0; i < size; i++) {
        double scaled = weight * x[i];
        for (size_t j = 0; j <= i; j++)
            matrix[i * size + j] += scaled * x[j];
    }
}

#endif
