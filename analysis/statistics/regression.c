#include "analysis/statistics/regression.h"

#include <math.h>

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sort_double.h>

/* Keeps the equations solvable where one input repeats another. */
#define RIDGE 1e-10

bool tl_standardize_ranks(double *values, size_t count, tl_arena *scratch)
{
    size_t *order = tl_arena_array(scratch, size_t, count);
    if (!order)
        return false;
    gsl_sort_index(order, values, 1, count);
    double squares = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && (end == first || values[order[end]] == values[order[first]]))
            end++;
        double rank = ((double)(first + end) - (double)count) / 2;
        for (size_t i = first; i < end; i++)
            values[order[i]] = rank;
        squares += rank * rank * (double)(end - first);
    }
    for (size_t i = 0; i < count && squares > 0; i++)
        values[i] /= sqrt(squares);
    return true;
}

double tl_fit_standardized(const double *products, const double *with_output, const bool *used,
                           size_t count, double *coefficients, tl_arena *scratch)
{
    double *cells = tl_arena_array(scratch, double, (count * count));
    if (!cells)
        return NAN;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++)
            cells[i * count + j] = used[i] && used[j] ? products[i * count + j] : 0;
        cells[i * count + i] += RIDGE;
        coefficients[i] = used[i] ? with_output[i] : 0;
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(cells, count, count);
    gsl_vector_view solution = gsl_vector_view_array(coefficients, count);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_svx(&matrix.matrix, &solution.vector);

    double r_squared = 0;
    for (size_t i = 0; i < count; i++)
        r_squared += coefficients[i] * with_output[i];
    return fmin(1, fmax(0, r_squared));
}
