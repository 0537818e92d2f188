#include <math.h>
#include <string.h>

#include "tests/support/check.h"
#include "tests/support/matching_cases.h"

static void assert_both_forms_give(int rows, int columns, const double *costs, const int *want)
{
    tl_matching_workspace workspace = {0};
    matching_case c = case_from_costs(rows, columns, costs);
    for (int sparse = 0; sparse < 2; sparse++) {
        tl_assignment_solution solution =
            must_solve(&workspace, sparse ? &c.sparse : &c.dense, NULL);
        for (int row = 0; row < rows; row++)
            assert_int_equal(solution.column_of_row[row], want[row]);
        assert_certified(&c, &solution);
    }
    case_free(&c);
    tl_matching_workspace_free(&workspace);
}

TEST(one_more_pair_outweighs_any_cost)
{
    assert_both_forms_give(2, 2, (double[]){-1e200, 1e200, 1e200, INFINITY}, (int[]){1, 0});
}

TEST(the_row_left_out_is_chosen_to_the_last_digit)
{
    double costs[] = {1, INFINITY, nextafter(1, 0), INFINITY, INFINITY, 1e18};
    assert_both_forms_give(3, 2, costs, (int[]){TL_UNMATCHED, 0, 1});
}

TEST(an_empty_problem_needs_no_arrays)
{
    tl_matching_workspace workspace = {0};
    tl_error error = {0};
    tl_assignment_problem empty[] = {
        {0}, {.rows = 3}, {.columns = 3}, {3, 3, .first = (size_t[4]){0}}};
    for (size_t k = 0; k < TL_COUNT(empty); k++) {
        tl_assignment_problem problem = empty[k];
        tl_assignment_solution solution = must_solve(&workspace, &problem, NULL);
        assert_true(solution.pairs == 0 && solution.cost == 0);
        tl_assignment_margins margins;
        assert_true(tl_assignment_find_margins(&workspace, &problem, &solution, &margins, &error));
    }
    tl_matching_workspace_free(&workspace);
}

TEST(arcs_may_be_repeated_or_forbidden_and_start_anywhere)
{
    tl_matching_workspace workspace = {0};
    tl_assignment_arc arcs[] = {{9, NAN}, {0, 7}, {0, 2}, {0, 5}, {1, INFINITY}, {0, 3}};
    tl_assignment_problem problem = {2, 2, .first = (size_t[]){1, 4, 6}, .arcs = arcs};
    tl_assignment_solution solution = must_solve(&workspace, &problem, NULL);
    assert_true(solution.pairs == 1 && solution.cost == 2);
    tl_matching_workspace_free(&workspace);
}

static void assert_refused(tl_assignment_problem problem, tl_simd simd, const char *cause)
{
    tl_matching_workspace workspace = {0};
    tl_error error = {0};
    tl_assignment_solution solution;
    assert_false(tl_assignment_solve(&workspace, &problem, &(tl_assignment_options){.simd = simd},
                                     &solution, &error));
    assert_int_equal(error.status, TL_BAD_INPUT);
    assert_contains(error.message, cause);
    tl_matching_workspace_free(&workspace);
}

TEST(a_malformed_problem_is_refused_with_its_cause)
{
    static const double bad[] = {NAN, -INFINITY, 1e300, -1e300};
    for (size_t k = 0; k < 4 * TL_COUNT(bad); k++) {
        double costs[2][7] = {{0}};
        costs[1][k % 2 ? 2 : 6] = bad[k / 4];
        assert_refused((tl_assignment_problem){2, 7, .costs = (const double *)costs},
                       k / 2 % 2 ? TL_SIMD_BEST : TL_SIMD_PORTABLE,
                       k % 2 ? "row 1 and column 2" : "row 1 and column 6");
    }
    tl_assignment_arc arcs[] = {{2, 1}, {0, NAN}};
    assert_refused((tl_assignment_problem){1, 2, .first = (size_t[]){0, 1}, .arcs = arcs},
                   TL_SIMD_BEST, "row 0 lists column 2, but there are 2 columns");
    assert_refused((tl_assignment_problem){1, 2, .first = (size_t[]){1, 2}, .arcs = arcs},
                   TL_SIMD_BEST, "inf to forbid the pair");
    assert_refused((tl_assignment_problem){1, 2, .first = (size_t[]){1, 0}, .arcs = arcs},
                   TL_SIMD_BEST, "end before they start");
    assert_refused((tl_assignment_problem){.rows = -1}, TL_SIMD_BEST, "-1 rows");
    assert_refused((tl_assignment_problem){.rows = 1, .columns = 1}, TL_SIMD_BEST, "neither");
}

/* Large enough to need the auction, and of every width modulo the vectors' length. */
static matching_case draw_large(int seed)
{
    static const double shares[] = {0, 0.4, 0, 0.9, 0.98};
    tl_stream stream = case_stream(seed);
    int rows = 150 + draw_below(&stream, 130);
    int columns = seed % 2 ? rows : 150 + draw_below(&stream, 130);
    return case_draw(&stream, (cost_kind)(seed % COST_KINDS), rows, columns,
                     shares[seed % (int)TL_COUNT(shares)]);
}

TEST(large_dense_problems_are_certified_and_agree_with_their_sparse_form)
{
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 140; seed++) {
        matching_case c = draw_large(seed);
        tl_assignment_solution sparse = must_solve(&workspace, &c.sparse, NULL);
        assert_certified(&c, &sparse);
        tl_assignment_solution dense = must_solve(&workspace, &c.dense, NULL);
        assert_certified(&c, &dense);
        assert_int_equal(dense.pairs, sparse.pairs);
        assert_near(dense.cost, sparse.cost, 1e-13 * fabs(sparse.cost));
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
}

TEST(avx2_gives_the_portable_matching_and_duals)
{
    if (!tl_simd_available(TL_SIMD_AVX2))
        skip();
    tl_matching_workspace one = {0}, other = {0};
    for (int seed = 0; seed < 1000; seed++) {
        tl_stream stream = case_stream(seed);
        matching_case c = seed < 140 ? draw_large(seed) : case_draw_any(&stream, 40);
        tl_assignment_solution portable =
            must_solve(&one, &c.dense, &(tl_assignment_options){.simd = TL_SIMD_PORTABLE});
        tl_assignment_solution avx2 =
            must_solve(&other, &c.dense, &(tl_assignment_options){.simd = TL_SIMD_AVX2});
        for (int row = 0; row < c.rows; row++) {
            assert_int_equal(avx2.column_of_row[row], portable.column_of_row[row]);
            assert_true(avx2.row_duals[row] == portable.row_duals[row]);
        }
        for (int column = 0; column < c.columns; column++)
            assert_true(avx2.column_duals[column] == portable.column_duals[column]);
        case_free(&c);
    }
    tl_matching_workspace_free(&one);
    tl_matching_workspace_free(&other);
}

/* The rows and columns from `top` and `left` on. */
static matching_case window(const matching_case *all, int top, int left, int rows, int columns)
{
    double *costs = test_malloc((size_t)rows * (size_t)columns * sizeof *costs);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            costs[row * columns + column] = all->costs[(top + row) * all->columns + left + column];
    matching_case c = case_from_costs(rows, columns, costs);
    test_free(costs);
    return c;
}

TEST(warm_and_cold_starts_agree_as_rows_and_columns_come_and_go)
{
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 3 * COST_KINDS; seed++) {
        tl_stream stream = case_stream(seed);
        matching_case all =
            case_draw(&stream, (cost_kind)(seed % COST_KINDS), 300, 300, 0.49 * (seed % 3));
        double duals[300] = {0};
        for (int oldest = 0; oldest < 100; oldest += 10) {
            int rows = 150 + draw_below(&stream, 50), columns = 150 + draw_below(&stream, 50);
            matching_case c = window(&all, oldest, oldest, rows, columns);
            const tl_assignment_problem *problem = draw_below(&stream, 2) ? &c.sparse : &c.dense;
            tl_assignment_solution cold = must_solve(&workspace, problem, NULL);
            tl_assignment_solution warm = must_solve(
                &workspace, problem, &(tl_assignment_options){.start_duals = duals + oldest});
            assert_certified(&c, &warm);
            assert_int_equal(warm.pairs, cold.pairs);
            assert_near(warm.cost, cold.cost, 1e-12 * fabs(cold.cost));
            memcpy(duals + oldest, warm.column_duals, (size_t)columns * sizeof *duals);
            case_free(&c);
        }
        case_free(&all);
    }
    tl_matching_workspace_free(&workspace);
}

TEST(a_start_from_the_last_columns_or_from_any_others_leads_to_an_optimum)
{
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 6 * COST_KINDS; seed++) {
        tl_stream stream = case_stream(seed);
        matching_case all =
            case_draw(&stream, (cost_kind)(seed % COST_KINDS), 90, 90, seed % 3 ? 0.9 : 0.4);
        double duals[90] = {0};
        int had[90] = {0};
        for (int oldest = 0; oldest < 30; oldest += 3) {
            int rows = 40 + draw_below(&stream, 10), columns = 45 + draw_below(&stream, 15);
            matching_case c = window(&all, oldest, oldest, rows, columns);
            had[oldest + draw_below(&stream, rows)] = draw_below(&stream, 200) - 100;
            tl_assignment_solution cold = must_solve(&workspace, &c.sparse, NULL);
            tl_assignment_options start = {duals + oldest, .start_columns = had + oldest};
            tl_assignment_solution warm = must_solve(&workspace, &c.sparse, &start);
            assert_certified(&c, &warm);
            assert_int_equal(warm.pairs, cold.pairs);
            assert_near(warm.cost, cold.cost, 1e-12 * fabs(cold.cost));
            memcpy(duals + oldest, warm.column_duals, (size_t)columns * sizeof *duals);
            for (int row = 0; row < rows; row++)
                had[oldest + row] = warm.column_of_row[row] - 3;
            case_free(&c);
        }
        case_free(&all);
    }
    tl_matching_workspace_free(&workspace);
}

TEST(a_tolerance_bounds_what_the_shorter_searches_lose)
{
    tl_matching_workspace workspace = {0};
    int inexact = 0;
    for (int seed = 0; seed < 40; seed++) {
        enum {
            ROWS = 60,
            COLUMNS = 80
        };
        tl_stream stream = case_stream(seed);
        double costs[ROWS * COLUMNS], duals[COLUMNS];
        int had[ROWS];
        for (int i = 0; i < ROWS * COLUMNS; i++)
            costs[i] = i / COLUMNS == i % COLUMNS || draw_below(&stream, 8) == 0
                           ? (double)draw_below(&stream, 1000)
                           : INFINITY;
        for (int column = 0; column < COLUMNS; column++)
            duals[column] = -draw_below(&stream, 300);
        for (int row = 0; row < ROWS; row++)
            had[row] = draw_below(&stream, COLUMNS);
        matching_case c = case_from_costs(ROWS, COLUMNS, costs);
        double least = must_solve(&workspace, &c.sparse, NULL).cost, tolerance = 1 + seed;
        tl_assignment_options start = {duals, .start_columns = had, .tolerance = tolerance};
        tl_assignment_solution got = must_solve(&workspace, &c.sparse, &start);
        assert_int_equal(got.pairs, ROWS);
        for (int row = 0; row < ROWS; row++) {
            int own = got.column_of_row[row];
            double net = costs[row * COLUMNS + own] - got.column_duals[own];
            for (int column = 0; column < COLUMNS; column++)
                assert_true(net <= costs[row * COLUMNS + column] - got.column_duals[column] +
                                       2 * tolerance);
        }
        assert_true(got.cost >= least && got.cost <= least + 2 * tolerance * ROWS);
        inexact += got.cost > least;
        case_free(&c);
    }
    assert_true(inexact > 0);
    tl_matching_workspace_free(&workspace);
}

/* Drivers first, then a column for each load to wait in. Every tenth load may be urgent. */
static matching_case draw_backlog(tl_stream *stream, cost_kind kind, double urgent_cost)
{
    int loads = 100, drivers = 40 + draw_below(stream, 70), columns = drivers + loads;
    matching_case all = case_draw(stream, kind, loads, columns, 0.7);
    for (int load = 0; load < loads; load++) {
        for (int column = drivers; column < columns; column++)
            all.costs[load * columns + column] = INFINITY;
        all.costs[load * columns + drivers + load] = load % 10 ? 2 : urgent_cost;
    }
    matching_case c = case_from_costs(loads, columns, all.costs);
    case_free(&all);
    return c;
}

TEST(a_backlog_is_solved_exactly_even_when_some_loads_must_not_wait)
{
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 140; seed++) {
        tl_stream stream = case_stream(seed);
        cost_kind kind = (cost_kind)(seed % COST_KINDS);
        matching_case c = draw_backlog(&stream, kind, seed % 2 ? 1e17 : 5);
        double optimum = must_solve(&workspace, &c.dense, NULL).cost;
        tl_assignment_solution solution = must_solve(&workspace, &c.sparse, NULL);
        assert_certified(&c, &solution);
        assert_near(solution.cost, optimum, 1e-13 * (100 + fabs(optimum)));
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
}

TEST(a_solution_can_start_the_next_solve_in_its_own_workspace)
{
    tl_matching_workspace one = {0}, other = {0};
    tl_stream stream = case_stream(1);
    matching_case c = case_draw(&stream, COSTS_CITIES, 60, 70, 0.5);
    tl_assignment_options options = {.start_duals = must_solve(&one, &c.sparse, NULL).column_duals};
    tl_assignment_solution apart = must_solve(&other, &c.sparse, &options);
    tl_assignment_solution in_place = must_solve(&one, &c.sparse, &options);
    assert_memory_equal(in_place.column_duals, apart.column_duals, 70 * sizeof(double));
    assert_memory_equal(in_place.column_of_row, apart.column_of_row, 60 * sizeof(int));
    case_free(&c);
    tl_matching_workspace_free(&one);
    tl_matching_workspace_free(&other);
}

TEST(a_workspace_stops_growing_once_it_has_met_the_problems)
{
    tl_matching_workspace workspace = {0}, grown = {0};
    tl_error error = {0};
    for (int pass = 0; pass < 2; pass++) {
        grown = workspace;
        for (int seed = 0; seed < 100; seed++) {
            tl_stream stream = case_stream(seed);
            matching_case c = case_draw_any(&stream, 50);
            tl_assignment_solution solution = must_solve(&workspace, &c.sparse, NULL);
            tl_assignment_margins margins;
            for (int k = 0; k < 20; k++)
                assert_true(
                    tl_assignment_find_margins(&workspace, &c.sparse, &solution, &margins, &error));
            case_free(&c);
        }
    }
    assert_memory_equal(workspace.arrays, grown.arrays, sizeof workspace.arrays);
    tl_matching_workspace_free(&workspace);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_more_pair_outweighs_any_cost),
        cmocka_unit_test(the_row_left_out_is_chosen_to_the_last_digit),
        cmocka_unit_test(an_empty_problem_needs_no_arrays),
        cmocka_unit_test(arcs_may_be_repeated_or_forbidden_and_start_anywhere),
        cmocka_unit_test(a_malformed_problem_is_refused_with_its_cause),
        cmocka_unit_test(large_dense_problems_are_certified_and_agree_with_their_sparse_form),
        cmocka_unit_test(avx2_gives_the_portable_matching_and_duals),
        cmocka_unit_test(warm_and_cold_starts_agree_as_rows_and_columns_come_and_go),
        cmocka_unit_test(a_start_from_the_last_columns_or_from_any_others_leads_to_an_optimum),
        cmocka_unit_test(a_backlog_is_solved_exactly_even_when_some_loads_must_not_wait),
        cmocka_unit_test(a_solution_can_start_the_next_solve_in_its_own_workspace),
        cmocka_unit_test(a_workspace_stops_growing_once_it_has_met_the_problems),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
