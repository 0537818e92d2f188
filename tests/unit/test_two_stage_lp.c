/* The GLPK wrapper that the two-stage masters are solved with. */
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "models/optimizers/lp/lp.h"
#include "tests/support/check.h"

/* Minimise 2x + 3y with x + y >= 4 and x <= 1: x = 1, y = 3, and a unit more would cost 3. */
static tl_lp *small_program(tl_error *error)
{
    tl_lp *lp = tl_lp_create(error);
    assert_non_null(lp);
    tl_lp_add_column(lp, 2, 0, 1, NULL, 0);
    tl_lp_add_column(lp, 3, 0, INFINITY, NULL, 0);
    tl_lp_add_row(lp, 4, INFINITY, (tl_lp_term[]){{0, 1}, {1, 1}}, 2);
    return lp;
}

TEST(a_program_follows_its_changes)
{
    tl_error error = {0};
    tl_lp *lp = small_program(&error);
    tl_lp_add_row(lp, -INFINITY, 9, &(tl_lp_term){1, 1}, 1);
    assert_int_equal(tl_lp_solve(lp), TL_LP_OPTIMAL);
    assert_near(tl_lp_objective(lp), 11, 1e-12);
    assert_near(tl_lp_value(lp, 1), 3, 1e-12);
    assert_near(tl_lp_dual(lp, 0), 3, 1e-12);
    assert_true(tl_lp_row_is_slack(lp, 1) && !tl_lp_row_is_slack(lp, 0));

    tl_lp_set_bounds(lp, 1, 10, INFINITY);
    assert_int_equal(tl_lp_solve(lp), TL_LP_INFEASIBLE);
    tl_lp_remove_rows(lp, (size_t[]){1}, 1);
    tl_lp_remove_rows(lp, NULL, 0);
    assert_int_equal(tl_lp_solve(lp), TL_LP_OPTIMAL);
    assert_near(tl_lp_objective(lp), 30, 1e-12);
    tl_lp_set_cost(lp, 1, -1);
    assert_int_equal(tl_lp_solve(lp), TL_LP_UNBOUNDED);
    assert_int_equal(error.status, TL_OK);
    tl_lp_free(lp);
}

TEST(what_would_abort_glpk_is_a_silent_error_that_spares_other_programs)
{
    FILE *output = tmpfile();
    assert_non_null(output);
    fflush(stdout);
    int terminal = dup(STDOUT_FILENO);
    dup2(fileno(output), STDOUT_FILENO);

    tl_error error = {0}, other_error = {0};
    tl_lp *other = small_program(&other_error), *lp = small_program(&error);
    tl_lp_add_row(lp, 0, 1, (tl_lp_term[]){{0, 1}, {0, 2}}, 2);
    tl_lp_status status = tl_lp_solve(lp);
    tl_lp_free(lp);
    tl_lp_status other_status = tl_lp_solve(other);

    fflush(stdout);
    dup2(terminal, STDOUT_FILENO);
    close(terminal);
    assert_int_equal(lseek(fileno(output), 0, SEEK_END), 0);
    fclose(output);
    assert_int_equal(status, TL_LP_FAILED);
    assert_contains(error.message, "duplicate");
    assert_int_equal(other_status, TL_LP_OPTIMAL);
    assert_near(tl_lp_objective(other), 11, 1e-12);
    tl_lp_free(other);
}

TEST(a_number_that_is_not_finite_is_an_error)
{
    tl_error error = {0};
    tl_lp *lp = small_program(&error);
    tl_lp_set_cost(lp, 0, NAN);
    assert_int_equal(tl_lp_solve(lp), TL_LP_FAILED);
    assert_contains(error.message, "not finite");
    assert_true(isnan(tl_lp_value(lp, 0)));
    tl_lp_free(lp);
}

TEST(threads_solve_programs_side_by_side)
{
    double total = 0;
#pragma omp parallel for num_threads(2) reduction(+ : total)
    for (int i = 0; i < 100; i++) {
        tl_error error = {0};
        tl_lp *lp = small_program(&error);
        if (tl_lp_solve(lp) == TL_LP_OPTIMAL)
            total += tl_lp_objective(lp);
        tl_lp_free(lp);
    }
    assert_near(total, 1100, 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_follows_its_changes),
        cmocka_unit_test(what_would_abort_glpk_is_a_silent_error_that_spares_other_programs),
        cmocka_unit_test(a_number_that_is_not_finite_is_an_error),
        cmocka_unit_test(threads_solve_programs_side_by_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
