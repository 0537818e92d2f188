/* The bound on its own, with no search to find the optimum and hide a bound that is too high. */
#include <math.h>

#include "models/optimizers/siting/relay/relaxation.h"
#include "models/optimizers/siting/relay_generator.h"
#include "sim/stream.h"
#include "tests/support/check.h"
#include "tests/support/relay_mip.h"
#include "tests/support/relay_oracle.h"

#define SITES 8

static double node_optimum(const tl_relay_problem *problem, const tl_site_state *states)
{
    double least = INFINITY;
    for (unsigned set = 0; set < 1U << SITES; set++) {
        bool open[SITES], allowed = true;
        for (size_t site = 0; site < SITES; site++) {
            open[site] = set >> site & 1;
            allowed &= states[site] != (open[site] ? TL_SITE_CLOSED : TL_SITE_OPEN);
        }
        least = allowed ? fmin(least, relay_oracle_cost(problem, open)) : least;
    }
    return least;
}

static void take_rounds(tl_relay_relaxation *relaxation, int rounds, double cutoff)
{
    tl_relay_relaxation_enter(relaxation, &relaxation->pool);
    for (int round = 0; round < rounds && relaxation->bound < cutoff; round++)
        tl_relay_relaxation_round(relaxation, cutoff);
    assert_false(relaxation->out_of_memory);
}

/* Down a random path of the tree. At its end nothing is relaxed, so the bound must be exact. */
static int dive(tl_relay_relaxation *relaxation, const tl_relay_problem *problem, uint64_t seed)
{
    tl_stream stream = tl_stream_open((tl_seed){.seed = seed}, 1, 0, 0);
    for (size_t site = 0;; site++) {
        double optimum = node_optimum(problem, relaxation->states);
        if (isinf(optimum))
            return 0;
        take_rounds(relaxation, 8, optimum + 0.01 * fabs(optimum) + 1);
        assert_true(relaxation->bound <= optimum + 1e-7);
        assert_near(node_optimum(problem, relaxation->states), optimum, 1e-7); /* fixing is safe */
        if (site == SITES) {
            assert_near(relaxation->bound, optimum, 1e-7);
            return 1;
        }
        if (relaxation->states[site] == TL_SITE_FREE)
            relaxation->states[site] = tl_stream_bits(&stream) % 3 ? TL_SITE_OPEN : TL_SITE_CLOSED;
    }
}

TEST(no_bound_and_no_fixing_cuts_off_the_best_design_of_a_node)
{
    int leaves = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        tl_relay_problem problem = relay_random_problem(seed, SITES, *state);
        tl_budget budget = {.work_limit = UINT64_MAX, .deadline_seconds = INFINITY};
        tl_relay_network network;
        tl_relay_relaxation relaxation;
        assert_true(tl_relay_network_build(&problem, *state, &network));
        assert_true(tl_relay_relaxation_init(&relaxation, &network, 1, &budget, *state));
        leaves += dive(&relaxation, &problem, seed);
        tl_relay_relaxation_free(&relaxation);
        tl_arena_free(*state);
    }
    assert_true(leaves > 200);
}

TEST(the_root_bound_comes_up_to_that_of_the_linear_relaxation)
{
    glp_term_out(GLP_OFF);
    tl_relay_recipe recipe = *tl_relay_class("C1");
    recipe.place_count = 14;
    recipe.site_cost = 1000;
    for (uint64_t seed = 0; seed < 4; seed++) {
        tl_relay_instance instance;
        assert_true(tl_relay_generate(&recipe, seed, *state, &instance));
        glp_prob *mip = relay_mip(&instance.problem, *state);
        assert_int_equal(glp_simplex(mip, NULL), 0);
        double linear = glp_get_obj_val(mip);
        glp_delete_prob(mip);

        tl_budget budget = {.work_limit = UINT64_MAX, .deadline_seconds = INFINITY};
        tl_relay_network network;
        tl_relay_relaxation relaxation;
        assert_true(tl_relay_network_build(&instance.problem, *state, &network));
        assert_true(tl_relay_relaxation_init(&relaxation, &network, 1, &budget, *state));
        take_rounds(&relaxation, 60, 1.2 * linear);
        assert_true(relaxation.bound <= linear * (1 + 1e-9) && relaxation.bound >= linear * 0.997);
        tl_relay_relaxation_free(&relaxation);
    }
    glp_free_env();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        relay_test(no_bound_and_no_fixing_cuts_off_the_best_design_of_a_node),
        relay_test(the_root_bound_comes_up_to_that_of_the_linear_relaxation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
