/* The search's explorer on functions whose optima are known. */
#include <math.h>

#include "analysis/search/explorer.h"
#include "tests/support/check.h"

#define SEEDS 200

typedef struct {
    tl_axis axes[4];
    size_t axis_count, goal_count, budget;
    tl_score (*score)(const uint64_t *point);
} problem;

static tl_explorer explore(const problem *posed, uint64_t seed, tl_arena *arena)
{
    tl_explorer explorer;
    assert_true(tl_explorer_start(&explorer, posed->axes, posed->axis_count, posed->goal_count,
                                  posed->budget, seed, arena));
    for (size_t added; (added = tl_explorer_propose(&explorer)) > 0;)
        for (size_t p = explorer.count - added; p < explorer.count; p++) {
            const uint64_t *point = &explorer.levels[p * posed->axis_count];
            for (size_t a = 0; a < posed->axis_count; a++)
                assert_true(point[a] < posed->axes[a].levels);
            for (size_t q = 0; q < p; q++)
                assert_memory_not_equal(point, &explorer.levels[q * posed->axis_count],
                                        posed->axis_count * sizeof *point);
            explorer.scores[p] = posed->score(point);
        }
    assert_true(explorer.count <= posed->budget);
    return explorer;
}

/* Of the seeds, with how many the best feasible loss is at most the target. */
static int count_successes(const problem *posed, double target)
{
    int successes = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        tl_error error = {0};
        tl_arena arena = {.error = &error};
        tl_explorer explorer = explore(posed, seed, &arena);
        const tl_score *best = &explorer.scores[explorer.order[0]];
        successes += best->standing == 0 && best->losses[0] <= target;
        tl_arena_free(&arena);
    }
    print_message("%d of %d\n", successes, SEEDS);
    return successes;
}

static tl_score threshold(const uint64_t *point)
{
    double size = (double)point[0];
    return (tl_score){size < 637, 637 - size, {size}};
}

TEST(the_smallest_feasible_number_of_a_thousand_is_found_in_forty_tries)
{
    problem posed = {{{1000, true}}, 1, 1, 40, threshold};
    assert_true(count_successes(&posed, 637) >= SEEDS - 1);
}

/* Least x + y with x y >= 90,000: 600, on a curved constraint that no axis follows. */
static tl_score hyperbola(const uint64_t *point)
{
    double x = (double)point[0], y = (double)point[1];
    return (tl_score){x * y < 90000, 90000 - x * y, {x + y}};
}

TEST(a_curved_constraint_is_followed_to_near_the_optimum)
{
    problem posed = {{{1001, true}, {1001, true}}, 2, 1, 100, hyperbola};
    assert_true(count_successes(&posed, 612) >= 0.6 * SEEDS);
    assert_true(count_successes(&posed, 660) >= 0.9 * SEEDS);
}

static tl_score mixed_bowl(const uint64_t *point)
{
    static const double penalties[] = {0.3, 0.1, 0.4, 0, 0.2};
    double x = (double)point[0] / 1000 - 0.3, y = (double)point[1] / 40 - 0.7;
    double z = (double)point[2] / 1000 - 0.55;
    return (tl_score){.losses = {x * x + y * y + z * z + (x + y) * (x + y) + penalties[point[3]]}};
}

TEST(real_whole_and_categorical_keys_are_searched_together)
{
    problem posed = {{{1001, true}, {41, true}, {1001, true}, {5, false}}, 4, 1, 100, mixed_bowl};
    assert_true(count_successes(&posed, 0.01) >= 0.75 * SEEDS);
}

/* The front is the points with y = 12 and x up to 20. */
static tl_score trade_off(const uint64_t *point)
{
    double x = (double)point[0], detour = fabs((double)point[1] - 12);
    return (tl_score){.losses = {x + detour, fabs(x - 20) + detour}};
}

static size_t count_true_front(const problem *posed, uint64_t seed, bool only_those)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_explorer explorer = explore(posed, seed, &arena);
    size_t found = 0;
    for (size_t p = 0; p < explorer.count; p++) {
        bool truly = explorer.levels[2 * p] <= 20 && explorer.levels[2 * p + 1] == 12;
        if (truly || only_those)
            assert_int_equal(tl_explorer_on_front(&explorer, p), truly);
        found += truly;
    }
    tl_arena_free(&arena);
    return found;
}

TEST(a_space_that_fits_the_budget_gives_the_exact_front)
{
    problem posed = {{{30, true}, {20, true}}, 2, 2, 1000, trade_off};
    assert_int_equal(count_true_front(&posed, 1, true), 21);
}

TEST(a_tenth_of_the_space_gives_most_of_the_front)
{
    problem posed = {{{40, true}, {30, true}}, 2, 2, 120, trade_off};
    size_t found = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++)
        found += count_true_front(&posed, seed, false);
    print_message("%.1f of 21 points\n", (double)found / SEEDS);
    assert_true(found > SEEDS * 21 / 2);
}

TEST(a_budget_of_nearly_the_whole_space_is_spent_without_repeats)
{
    problem posed = {{{6, true}, {5, false}}, 2, 2, 29, trade_off};
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    assert_int_equal(explore(&posed, 1, &arena).count, 29);
    tl_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_smallest_feasible_number_of_a_thousand_is_found_in_forty_tries),
        cmocka_unit_test(a_curved_constraint_is_followed_to_near_the_optimum),
        cmocka_unit_test(real_whole_and_categorical_keys_are_searched_together),
        cmocka_unit_test(a_space_that_fits_the_budget_gives_the_exact_front),
        cmocka_unit_test(a_tenth_of_the_space_gives_most_of_the_front),
        cmocka_unit_test(a_budget_of_nearly_the_whole_space_is_spent_without_repeats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
