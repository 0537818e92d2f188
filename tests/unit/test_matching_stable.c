#include <math.h>

#include "models/optimizers/matching/stable.h"
#include "tests/support/check.h"
#include "tests/support/matching_cases.h"

enum {
    MAX_SIDE = 40
};

typedef struct {
    tl_stable_problem problem;
    size_t first[MAX_SIDE + 1];
    tl_stable_arc arcs[MAX_SIDE * MAX_SIDE];
    /* A place in each side's strict order, with ties to the lower index; INFINITY if ruled out. */
    double row_rank[MAX_SIDE][MAX_SIDE], column_rank[MAX_SIDE][MAX_SIDE];
} market;

static void draw_market(market *m, int seed, int side)
{
    tl_stream stream = case_stream(seed);
    int rows = draw_below(&stream, side + 1), columns = draw_below(&stream, side + 1);
    int levels = 1 + draw_below(&stream, 12), listed_in_four = 1 + draw_below(&stream, 4);
    size_t count = m->first[0] = 0;
    for (int row = 0; row < rows; row++) {
        for (int column = columns - 1; column >= 0; column--) {
            m->row_rank[row][column] = m->column_rank[row][column] = INFINITY;
            if (draw_below(&stream, 4) >= listed_in_four)
                continue;
            double to_row = draw_below(&stream, 20) ? draw_below(&stream, levels) - 3.0 : INFINITY;
            double to_column =
                draw_below(&stream, 20) ? draw_below(&stream, levels) + 0.0 : INFINITY;
            m->arcs[count++] = (tl_stable_arc){column, to_row, to_column};
            if (isfinite(to_row + to_column)) {
                m->row_rank[row][column] = to_row * MAX_SIDE + column;
                m->column_rank[row][column] = to_column * MAX_SIDE + row;
            }
        }
        m->first[row + 1] = count;
    }
    m->problem = (tl_stable_problem){rows, columns, m->first, m->arcs, .columns_propose = seed % 2};
}

static double rank_for_row(const market *m, int row, int column)
{
    return column == TL_UNMATCHED ? INFINITY : m->row_rank[row][column];
}

static double rank_for_column(const market *m, int row, int column)
{
    return row == TL_UNMATCHED ? INFINITY : m->column_rank[row][column];
}

static bool is_stable(const market *m, const int *column_of_row, const int *row_of_column)
{
    for (int row = 0; row < m->problem.rows; row++)
        for (int column = 0; column < m->problem.columns; column++)
            if (m->row_rank[row][column] < rank_for_row(m, row, column_of_row[row]) &&
                m->column_rank[row][column] < rank_for_column(m, row_of_column[column], column))
                return false;
    return true;
}

TEST(no_pair_blocks_the_matching)
{
    tl_matching_workspace workspace = {0};
    tl_error error = {0};
    market m;
    for (int seed = 0; seed < 1000; seed++) {
        draw_market(&m, seed, MAX_SIDE);
        tl_stable_solution solution;
        assert_true(tl_stable_solve(&workspace, &m.problem, &solution, &error));
        int matched_rows = 0, matched_columns = 0;
        for (int row = 0; row < m.problem.rows; row++) {
            int column = solution.column_of_row[row];
            if (column == TL_UNMATCHED)
                continue;
            assert_int_equal(solution.row_of_column[column], row);
            assert_true(isfinite(m.row_rank[row][column]));
            matched_rows++;
        }
        for (int column = 0; column < m.problem.columns; column++)
            matched_columns += solution.row_of_column[column] != TL_UNMATCHED;
        assert_int_equal(solution.pairs, matched_rows);
        assert_int_equal(solution.pairs, matched_columns);
        assert_true(is_stable(&m, solution.column_of_row, solution.row_of_column));
    }
    tl_matching_workspace_free(&workspace);
}

/* Tries every way to match the rows from `row` on. Returns how many are stable. */
static int compare_with_rivals(const market *m, const tl_stable_solution *solution, int row,
                               int *column_of_row, int *row_of_column)
{
    const tl_stable_problem *problem = &m->problem;
    if (row == problem->rows) {
        if (!is_stable(m, column_of_row, row_of_column))
            return 0;
        for (int i = 0; !problem->columns_propose && i < problem->rows; i++)
            assert_true(rank_for_row(m, i, solution->column_of_row[i]) <=
                        rank_for_row(m, i, column_of_row[i]));
        for (int j = 0; problem->columns_propose && j < problem->columns; j++)
            assert_true(rank_for_column(m, solution->row_of_column[j], j) <=
                        rank_for_column(m, row_of_column[j], j));
        return 1;
    }
    column_of_row[row] = TL_UNMATCHED;
    int stable = compare_with_rivals(m, solution, row + 1, column_of_row, row_of_column);
    for (int column = 0; column < problem->columns; column++) {
        if (row_of_column[column] != TL_UNMATCHED || m->row_rank[row][column] == INFINITY)
            continue;
        column_of_row[row] = column;
        row_of_column[column] = row;
        stable += compare_with_rivals(m, solution, row + 1, column_of_row, row_of_column);
        row_of_column[column] = TL_UNMATCHED;
    }
    return stable;
}

TEST(no_stable_matching_is_better_for_any_proposer)
{
    tl_matching_workspace workspace = {0};
    tl_error error = {0};
    market m;
    int markets_with_a_choice = 0;
    for (int seed = 0; seed < 6000; seed++) {
        draw_market(&m, seed, 5);
        tl_stable_solution solution;
        assert_true(tl_stable_solve(&workspace, &m.problem, &solution, &error));
        int column_of_row[MAX_SIDE], row_of_column[MAX_SIDE];
        for (int k = 0; k < MAX_SIDE; k++)
            column_of_row[k] = row_of_column[k] = TL_UNMATCHED;
        markets_with_a_choice +=
            compare_with_rivals(&m, &solution, 0, column_of_row, row_of_column) > 1;
    }
    assert_true(markets_with_a_choice > 50);
    tl_matching_workspace_free(&workspace);
}

static void assert_refused(tl_stable_arc second, const char *cause)
{
    tl_matching_workspace workspace = {0};
    tl_error error = {0};
    tl_stable_problem problem = {1, 2, .first = (size_t[]){0, 2},
                                 .arcs = (tl_stable_arc[]){{0, 1, 1}, second}};
    tl_stable_solution solution;
    assert_false(tl_stable_solve(&workspace, &problem, &solution, &error));
    assert_int_equal(error.status, TL_BAD_INPUT);
    assert_contains(error.message, cause);
    tl_matching_workspace_free(&workspace);
}

TEST(a_malformed_list_is_refused_with_its_cause)
{
    assert_refused((tl_stable_arc){2, 1, 1}, "row 0 lists column 2, but there are 2 columns");
    assert_refused((tl_stable_arc){0, 2, 2}, "row 0 lists column 0 twice");
    assert_refused((tl_stable_arc){1, 1, NAN}, "is not a number");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_pair_blocks_the_matching),
        cmocka_unit_test(no_stable_matching_is_better_for_any_proposer),
        cmocka_unit_test(a_malformed_list_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
