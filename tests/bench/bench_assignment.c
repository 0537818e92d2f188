/* Solves one dense matrix with each instruction set, for bench_assignment.py.
 *
 *     bench_assignment ROWS COLUMNS REPEATS < MATRIX
 *
 * MATRIX is raw doubles, row by row. Prints a line for each set, the one chosen by default first:
 * name, least CPU seconds, pairs, cost. Each solve starts with an empty workspace. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tests/support/matching_cases.h"

static void report(const tl_assignment_problem *problem, long repeats)
{
    static const char *const names[] = {[TL_SIMD_PORTABLE] = "portable", [TL_SIMD_AVX2] = "avx2"};
    double seconds[TL_COUNT(names)] = {0};
    /* The sets take turns, so that none meets a colder machine than the others. */
    for (long k = 0; k < repeats; k++)
        for (tl_simd simd = TL_COUNT(names) - 1; simd != TL_SIMD_BEST; simd--) {
            if (!tl_simd_available(simd))
                continue;
            tl_matching_workspace workspace = {0};
            clock_t start = clock();
            tl_assignment_solution solution =
                must_solve(&workspace, problem, &(tl_assignment_options){.simd = simd});
            tl_matching_workspace_free(&workspace);
            double spent = (double)(clock() - start) / CLOCKS_PER_SEC;
            seconds[simd] = k == 0 ? spent : fmin(seconds[simd], spent);
            if (k == repeats - 1)
                printf("%s %.6f %d %.17g\n", names[simd], seconds[simd], solution.pairs,
                       solution.cost);
        }
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fprintf(stderr, "usage: bench_assignment ROWS COLUMNS REPEATS < MATRIX\n");
        return 2;
    }
    int rows = (int)strtol(argv[1], NULL, 10), columns = (int)strtol(argv[2], NULL, 10);
    size_t cells = (size_t)rows * (size_t)columns;
    double *costs = calloc(cells, sizeof *costs);
    if (!costs || fread(costs, sizeof *costs, cells, stdin) != cells) {
        fprintf(stderr, "cannot read %d by %d doubles\n", rows, columns);
        free(costs);
        return 2;
    }
    report(&(tl_assignment_problem){rows, columns, .costs = costs}, strtol(argv[3], NULL, 10));
    free(costs);
    return 0;
}
