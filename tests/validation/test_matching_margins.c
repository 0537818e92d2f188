/* Margins against solving the changed problem by brute force. */
#include <math.h>

#include "tests/support/check.h"
#include "tests/support/matching_cases.h"

enum {
    MAX_ROWS = 6,
    MAX_COLUMNS = 9
};

/* The optimum without one row, without one column, or with one more column; -1 and NULL for no
 * change. */
static best_matching changed(const matching_case *c, int lost_row, int lost_column,
                             const double *new_column)
{
    double costs[MAX_ROWS][MAX_COLUMNS];
    for (int row = 0; row < c->rows; row++)
        for (int column = 0; column < MAX_COLUMNS; column++) {
            bool kept = row != lost_row && column != lost_column && column < c->columns;
            costs[row][column] = kept ? c->costs[row * c->columns + column] : INFINITY;
            if (new_column && column == c->columns)
                costs[row][column] = new_column[row];
        }
    return brute_force(c->rows, MAX_COLUMNS, (const double *)costs);
}

static void assert_margin(double got, bool pairs_as_usual, double want)
{
    if (pairs_as_usual)
        assert_near(got, want, 1e-10);
    else
        assert_true(got == INFINITY);
}

static void check_columns(const matching_case *c, const tl_assignment_solution *solution,
                          const tl_assignment_margins *margins)
{
    for (int column = 0; column < c->columns; column++) {
        double copy[MAX_ROWS];
        for (int row = 0; row < c->rows; row++)
            copy[row] = c->costs[row * c->columns + column];
        best_matching more = changed(c, -1, -1, copy), less = changed(c, -1, column, NULL);
        double saving = margins->column_saving[column], loss = margins->column_loss[column];
        assert_margin(saving, more.pairs == solution->pairs, solution->cost - more.cost);
        assert_margin(loss, less.pairs == solution->pairs, less.cost - solution->cost);
        assert_true(0 <= saving && saving <= loss);
    }
}

static void check_rows(tl_stream *stream, const matching_case *c,
                       const tl_assignment_solution *solution, const double *row_saving)
{
    double newcomer[MAX_ROWS], priced = 0;
    for (int row = 0; row < c->rows; row++) {
        best_matching less = changed(c, row, -1, NULL);
        assert_margin(row_saving[row], less.pairs < solution->pairs, solution->cost - less.cost);
        newcomer[row] = draw_below(stream, 3) ? 3 * tl_stream_uniform(stream) - 2 : INFINITY;
        if (newcomer[row] < INFINITY)
            priced = fmax(priced, row_saving[row] - newcomer[row]);
    }
    best_matching more = changed(c, -1, -1, newcomer);
    assert_margin(priced, more.pairs == solution->pairs, solution->cost - more.cost);
}

/* Solves dense or sparse, and cold or from a random start, which leaves other duals. */
static void check_margins(tl_matching_workspace *workspace, tl_stream *stream,
                          const matching_case *c, tl_assignment_margins *margins)
{
    double start[MAX_COLUMNS];
    for (int column = 0; column < c->columns; column++)
        start[column] = -tl_stream_uniform(stream);
    tl_assignment_options options = {.start_duals = draw_below(stream, 2) ? start : NULL};
    const tl_assignment_problem *problem = draw_below(stream, 2) ? &c->sparse : &c->dense;
    tl_assignment_solution solution = must_solve(workspace, problem, &options);
    tl_error error = {0};
    assert_true(tl_assignment_find_margins(workspace, problem, &solution, margins, &error));
    assert_certified(c, &solution);
    check_columns(c, &solution, margins);
    check_rows(stream, c, &solution, margins->row_saving);
}

TEST(margins_equal_what_solving_again_finds)
{
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 3000; seed++) {
        tl_stream stream = case_stream(seed);
        matching_case c = case_draw_any(&stream, MAX_ROWS);
        tl_assignment_margins margins;
        check_margins(&workspace, &stream, &c, &margins);
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
}

TEST(a_driver_has_finite_margins_when_every_load_may_wait)
{
    enum {
        LOADS = 4,
        DRIVERS = 4
    };
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 1000; seed++) {
        tl_stream stream = case_stream(seed);
        double costs[LOADS][DRIVERS + LOADS];
        for (int load = 0; load < LOADS; load++)
            for (int column = 0; column < DRIVERS + LOADS; column++) {
                bool allowed = column < DRIVERS ? draw_below(&stream, 2) : column == DRIVERS + load;
                costs[load][column] = allowed ? draw_below(&stream, 6) - 1.0 : INFINITY;
            }
        matching_case c = case_from_costs(LOADS, DRIVERS + LOADS, (const double *)costs);
        tl_assignment_margins margins;
        check_margins(&workspace, &stream, &c, &margins);
        for (int driver = 0; driver < DRIVERS; driver++)
            assert_true(isfinite(margins.column_loss[driver]));
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(margins_equal_what_solving_again_finds),
        cmocka_unit_test(a_driver_has_finite_margins_when_every_load_may_wait),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
