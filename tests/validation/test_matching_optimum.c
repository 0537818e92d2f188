/* The assignment solver against brute force and GLPK. */
#include <math.h>

#include <glpk.h>

#include "tests/support/check.h"
#include "tests/support/matching_cases.h"

static void assert_solves_to(tl_matching_workspace *workspace, const matching_case *c,
                             const double *start, best_matching best)
{
    for (int sparse = 0; sparse < 2; sparse++) {
        tl_assignment_solution solution =
            must_solve(workspace, sparse ? &c->sparse : &c->dense,
                       &(tl_assignment_options){.start_duals = start});
        assert_int_equal(solution.pairs, best.pairs);
        assert_near(solution.cost, best.cost, 1e-9 * (1 + fabs(best.cost)));
        assert_certified(c, &solution);
    }
}

TEST(small_problems_agree_with_brute_force)
{
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 8000; seed++) {
        tl_stream stream = case_stream(seed);
        matching_case c = case_draw_any(&stream, 7);
        assert_solves_to(&workspace, &c, NULL, brute_force(c.rows, c.columns, c.costs));
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
}

TEST(any_start_reaches_the_optimum)
{
    static const double wild[] = {0, 1, -1, -2, -0.1, -100, -1e18, -1e300, NAN, -INFINITY};
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 8000; seed++) {
        tl_stream stream = case_stream(seed);
        matching_case c = case_draw_any(&stream, 7);
        double start[7];
        for (int column = 0; column < c.columns; column++)
            start[column] = seed % 2 ? -2 * tl_stream_uniform(&stream)
                                     : wild[draw_below(&stream, TL_COUNT(wild))];
        assert_solves_to(&workspace, &c, start, brute_force(c.rows, c.columns, c.costs));
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
}

static double lp_optimum(glp_prob *lp)
{
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.tol_dj = 1e-10;
    assert_int_equal(glp_simplex(lp, &settings), 0);
    assert_int_equal(glp_get_status(lp), GLP_OPT);
    return glp_get_obj_val(lp);
}

/* Two linear programs: the most pairs, and then the least cost of so many. */
static best_matching glpk_optimum(const tl_assignment_problem *sparse)
{
    int arcs = (int)sparse->first[sparse->rows], total = sparse->rows + sparse->columns + 1;
    if (arcs == 0)
        return (best_matching){0};
    glp_prob *lp = glp_create_prob();
    glp_add_rows(lp, total);
    glp_add_cols(lp, arcs);
    for (int k = 1; k < total; k++)
        glp_set_row_bnds(lp, k, GLP_UP, 0, 1);
    for (int row = 0; row < sparse->rows; row++)
        for (int a = (int)sparse->first[row]; a < (int)sparse->first[row + 1]; a++) {
            int constraints[] = {0, row + 1, sparse->rows + sparse->arcs[a].column + 1, total};
            glp_set_mat_col(lp, a + 1, 3, constraints, (double[]){0, 1, 1, 1});
            glp_set_col_bnds(lp, a + 1, GLP_LO, 0, 0);
            glp_set_obj_coef(lp, a + 1, -1);
        }
    best_matching best = {.pairs = (int)lround(-lp_optimum(lp))};
    glp_set_row_bnds(lp, total, GLP_FX, best.pairs, best.pairs);
    for (int a = 0; a < arcs; a++)
        glp_set_obj_coef(lp, a + 1, sparse->arcs[a].cost);
    best.cost = lp_optimum(lp);
    glp_delete_prob(lp);
    return best;
}

TEST(larger_problems_agree_with_glpk)
{
    tl_matching_workspace workspace = {0};
    for (int seed = 0; seed < 200; seed++) {
        tl_stream stream = case_stream(seed);
        matching_case c = seed < COSTS_PENALIZED
                              ? case_draw(&stream, (cost_kind)seed, 130, 130 + seed % 2, 0.5)
                              : case_draw_any(&stream, 50);
        assert_solves_to(&workspace, &c, NULL, glpk_optimum(&c.sparse));
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
    glp_free_env();
}

/* By the rearrangement inequality, the largest row takes the smallest column. */
TEST(products_are_matched_in_opposite_order)
{
    tl_matching_workspace workspace = {0};
    tl_stream stream = case_stream(0);
    matching_case c = case_draw(&stream, COSTS_PRODUCT, 300, 300, 0);
    tl_assignment_solution solution = must_solve(&workspace, &c.dense, NULL);
    for (int row = 0; row < 300; row++)
        assert_int_equal(solution.column_of_row[row], 299 - row);
    case_free(&c);
    tl_matching_workspace_free(&workspace);
}

/* No one step suits costs of such different sizes, so the auction gives up on them. */
TEST(rows_sixteen_orders_of_magnitude_apart_reach_the_optimum)
{
    tl_matching_workspace workspace = {0};
    tl_stream stream = case_stream(0);
    matching_case c = case_draw(&stream, COSTS_PRODUCT, 200, 200, 0);
    double optimum = 0;
    for (int row = 0; row < 200; row++) {
        for (int column = 0; column < 200; column++)
            c.costs[row * 200 + column] *= pow(1.2, row);
        optimum += c.costs[row * 200 + 199 - row];
    }
    tl_assignment_solution solution = must_solve(&workspace, &c.dense, NULL);
    assert_near(solution.cost, optimum, 1e-14 * optimum);
    assert_certified(&c, &solution);
    case_free(&c);
    tl_matching_workspace_free(&workspace);
}

TEST(a_triangle_of_allowed_pairs_leaves_only_the_diagonal)
{
    enum {
        SIDE = 300
    };
    tl_matching_workspace workspace = {0};
    tl_stream stream = case_stream(0);
    matching_case c = case_draw(&stream, COSTS_SHIFTED, SIDE, SIDE, 0);
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < row; column++)
            c.costs[row * SIDE + column] = INFINITY;
    tl_assignment_solution solution = must_solve(&workspace, &c.dense, NULL);
    for (int row = 0; row < SIDE; row++)
        assert_int_equal(solution.column_of_row[row], row);
    assert_certified(&c, &solution);
    case_free(&c);
    tl_matching_workspace_free(&workspace);
}

TEST(the_unit_of_cost_does_not_matter)
{
    static const int exponents[] = {-1074, -500, 500, 945};
    tl_matching_workspace workspace = {0};
    for (size_t k = 0; k < TL_COUNT(exponents); k++) {
        tl_stream stream = case_stream((int)k);
        matching_case c = case_draw(&stream, COSTS_PRODUCT, 150, 140, 0.3);
        double optimum = must_solve(&workspace, &c.sparse, NULL).cost;
        for (int cell = 0; cell < c.rows * c.columns; cell++)
            c.costs[cell] = ldexp(c.costs[cell], exponents[k]);
        assert_true(must_solve(&workspace, &c.dense, NULL).cost == ldexp(optimum, exponents[k]));
        case_free(&c);
    }
    tl_matching_workspace_free(&workspace);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_problems_agree_with_brute_force),
        cmocka_unit_test(any_start_reaches_the_optimum),
        cmocka_unit_test(larger_problems_agree_with_glpk),
        cmocka_unit_test(products_are_matched_in_opposite_order),
        cmocka_unit_test(rows_sixteen_orders_of_magnitude_apart_reach_the_optimum),
        cmocka_unit_test(a_triangle_of_allowed_pairs_leaves_only_the_diagonal),
        cmocka_unit_test(the_unit_of_cost_does_not_matter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
