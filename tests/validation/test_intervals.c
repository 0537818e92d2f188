/* The simulator's intervals against queueing theory. One driver shuttles on a lane of 100 miles, so
 * that each load takes the same round trip: an M/D/1 queue. */
#include <math.h>
#include <string.h>

#include "analysis/batch.h"
#include "analysis/contrast.h"
#include "analysis/preparation.h"
#include "tests/support/check.h"

#define LOADS_PER_HOUR (21.0 / 168)
#define STUDIES 400
#define REPLICATIONS 10

static const char shuttle[] = "geography: {places: [{id: A, x: 0, y: 0}, {id: B, x: 100, y: 0}]}\n"
                              "demand: {lanes: [{origin: A, destination: B, loads_per_week: 21}]}\n"
                              "fleet: {drivers: 1, hours_of_service: none}\n"
                              "run: {warmup: 1 week, length: 12 weeks}\n"
                              "experiment: {sweep: {geography.speed: [50, 55, 60]}}\n";

/* Pollaczek and Khinchine. */
static double true_transit_hours(double speed)
{
    double service = 200 / speed, load = LOADS_PER_HOUR * service;
    return service + load * service / (2 * (1 - load));
}

typedef struct {
    tl_error error;
    tl_arena arena;
    tl_study study;
    const tl_case_results *cases[STUDIES];
} studies;

static int run_studies(void **state)
{
    studies *all = *state = test_calloc(1, sizeof *all);
    all->arena.error = &all->error;
    tl_file source = {"shuttle.yaml", "shuttle.yaml", shuttle, .size = strlen(shuttle)};
    tl_planner planner = {.arena = &all->arena, .threads = 1};
    if (!tl_study_read_stored(&source, NULL, NULL, 0, &all->arena, &all->study))
        return 1;
    const tl_plan *plans = tl_prepare_study(&all->study, &planner);
    for (uint64_t s = 0; plans && s < STUDIES; s++)
        all->cases[s] = tl_run_batch(plans, 3, 1 + s * REPLICATIONS, REPLICATIONS, 1, &all->arena);
    return all->error.status != TL_OK;
}

static int free_studies(void **state)
{
    studies *all = *state;
    tl_arena_free(&all->arena);
    test_free(all);
    return 0;
}

/* Three standard errors either side of 95%. */
static void assert_about_95_percent(int covered)
{
    print_message("%d of %d covered\n", covered, STUDIES);
    assert_near((double)covered / STUDIES, 0.95, 3 * sqrt(0.95 * 0.05 / STUDIES));
}

static void intervals_cover_the_mean_of_a_known_queue_95_percent_of_the_time(void **state)
{
    const studies *all = *state;
    int covered = 0;
    for (size_t s = 0; s < STUDIES; s++) {
        tl_estimate estimate = tl_estimate_of(all->cases[s], "transit_hours");
        covered += fabs(estimate.mean - true_transit_hours(50)) <= estimate.half_width;
    }
    assert_about_95_percent(covered);
}

static void corrected_intervals_all_cover_the_true_differences_95_percent_of_the_time(void **state)
{
    static const char *const metrics[] = {"transit_hours", "utilization"};
    studies *all = *state;
    int covered = 0;
    for (size_t s = 0; s < STUDIES; s++) {
        tl_results results = {.cases = all->cases[s], .case_count = 3};
        tl_contrasts contrasts;
        assert_true(tl_contrast_cases(&results, NULL, &all->arena, &contrasts));
        assert_true(tl_judge_contrasts(&contrasts, metrics, 2, &all->arena));
        bool all_hold = true;
        for (size_t c = 0; c < contrasts.count; c++) {
            double speed = all->study.cases[c + 1].geography.speed;
            double truths[] = {true_transit_hours(speed) - true_transit_hours(50),
                               LOADS_PER_HOUR * (200 / speed - 4)};
            for (size_t m = 0; m < 2; m++)
                all_hold = all_hold && contrasts.items[c].findings[m].low <= truths[m] &&
                           truths[m] <= contrasts.items[c].findings[m].high;
        }
        covered += all_hold;
    }
    assert_about_95_percent(covered);
}

/* Without common numbers, a replication meets one of another study. */
static void common_random_numbers_cut_the_variance_of_a_difference(void **state)
{
    const studies *all = *state;
    tl_tally common = {0}, independent = {0};
    for (size_t s = 0; s < STUDIES; s++) {
        const double *faster = tl_case_metric(&all->cases[s][1], "transit_hours")->values;
        const double *same = tl_case_metric(all->cases[s], "transit_hours")->values;
        const double *other =
            tl_case_metric(all->cases[(s + 1) % STUDIES], "transit_hours")->values;
        for (size_t r = 0; r < REPLICATIONS; r++) {
            tl_tally_add(&common, faster[r] - same[r]);
            tl_tally_add(&independent, faster[r] - other[r]);
        }
    }
    double factor = tl_tally_variance(&independent) / tl_tally_variance(&common);
    print_message("the variance is %.1f times smaller\n", factor);
    assert_true(factor > 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_the_mean_of_a_known_queue_95_percent_of_the_time),
        cmocka_unit_test(corrected_intervals_all_cover_the_true_differences_95_percent_of_the_time),
        cmocka_unit_test(common_random_numbers_cut_the_variance_of_a_difference),
    };
    return cmocka_run_group_tests(tests, run_studies, free_studies);
}
