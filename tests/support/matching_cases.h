/* Seeded assignment problems, and checks that share no code with the solver. */
#ifndef TESTS_MATCHING_CASES_H
#define TESTS_MATCHING_CASES_H

#include "models/optimizers/matching/assignment.h"
#include "sim/stream.h"

typedef enum {
    COSTS_UNIFORM,   /* between -1 and 1 */
    COSTS_TIED,      /* whole numbers from -2 to 2 */
    COSTS_EUCLIDEAN, /* between points in the unit square */
    COSTS_SHIFTED,   /* the same, with the columns 0.3 to one side */
    COSTS_PRODUCT,   /* row times column */
    COSTS_CITIES,    /* Euclidean, with everyone at one of 20 points */
    COSTS_PENALIZED, /* shifted, with half the pairs at 10^15 */
    COST_KINDS
} cost_kind;

/* One problem in both forms. */
typedef struct {
    int rows, columns;
    double *costs;
    tl_assignment_problem dense, sparse;
} matching_case;

tl_stream case_stream(int seed);
int draw_below(tl_stream *stream, int limit);

/* Copies the costs. The arcs of a row come in no order. */
matching_case case_from_costs(int rows, int columns, const double *costs);
matching_case case_draw(tl_stream *stream, cost_kind kind, int rows, int columns,
                        double forbidden_share);

/* Of any kind without penalties and any density, with up to `side` rows and columns. */
matching_case case_draw_any(tl_stream *stream, int side);
void case_free(matching_case *c);

/* Fails the test if the solver does. */
tl_assignment_solution must_solve(tl_matching_workspace *workspace,
                                  const tl_assignment_problem *problem,
                                  const tl_assignment_options *options);

typedef struct {
    int pairs;
    double cost;
} best_matching;

/* Tries every matching. */
best_matching brute_force(int rows, int columns, const double *costs);

/* The solution is a matching of the size and cost that it states, and its duals are as promised. */
void assert_certified(const matching_case *c, const tl_assignment_solution *solution);

#endif
