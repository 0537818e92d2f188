#include "models/optimizers/survival/cholesky.h"

#include <math.h>

/* The least share of a column's variance that the columns before it must leave unexplained. */
#define MIN_PIVOT_SHARE 1e-10

size_t tl_cholesky_factor(double *matrix, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        double *row = &matrix[i * size];
        for (size_t j = 0; j <= i; j++) {
            const double *above = &matrix[j * size];
            double rest = row[j];
            for (size_t k = 0; k < j; k++)
                rest -= row[k] * above[k];
            if (j == i && !(rest > MIN_PIVOT_SHARE * fabs(row[i])))
                return i;
            row[j] = j == i ? sqrt(rest) : rest / above[j];
        }
    }
    return size;
}

void tl_cholesky_solve(const double *factor, size_t size, double *vector)
{
    for (size_t i = 0; i < size; i++) {
        for (size_t k = 0; k < i; k++)
            vector[i] -= factor[i * size + k] * vector[k];
        vector[i] /= factor[i * size + i];
    }
    for (size_t i = size; i-- > 0;) {
        for (size_t k = i + 1; k < size; k++)
            vector[i] -= factor[k * size + i] * vector[k];
        vector[i] /= factor[i * size + i];
    }
}
