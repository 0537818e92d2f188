#include "analysis/experiment.h"

#include <omp.h>
#include <string.h>

#include "analysis/backlog.h"
#include "analysis/store/writer.h"
#include "models/fleet/policy.h"
#include "models/scenario/keys.h"

/* Job j is replication j / cases + 1 of case j % cases. Mixing the cases keeps the time that is
 * left easy to tell. */
typedef struct {
    uint64_t job;
    tl_outcome outcome;
} finished_job;

typedef struct {
    const tl_study *study;
    const tl_plan *plans;
    const tl_experiment_options *options;
    tl_arena *arena;
    tl_writer writer;
    double *values; /* [case][metric][replication] */
    uint64_t replications, jobs;

    omp_lock_t lock; /* guards the writer, the arena's error and all below */
    uint64_t started, stored;
    TL_VECTOR(finished_job) early; /* finished before their turn to be stored */
} experiment;

static double *values_of(const experiment *run, size_t case_index, size_t metric)
{
    return &run->values[(case_index * tl_metric_count + metric) * run->replications];
}

static void store(experiment *run, finished_job *finished)
{
    size_t case_index = finished->job % run->study->case_count;
    uint64_t replication = finished->job / run->study->case_count;
    for (size_t m = 0; m < tl_metric_count; m++)
        values_of(run, case_index, m)[replication] = finished->outcome.metrics[m];
    tl_writer_add_replication(&run->writer, case_index, &run->plans[case_index], replication + 1,
                              &finished->outcome);
    tl_outcome_free(&finished->outcome);
    run->stored++;
}

static void hand_in(experiment *run, finished_job finished)
{
    if (!tl_vector_push(&run->early, finished)) {
        tl_outcome_free(&finished.outcome);
        tl_out_of_memory(run->arena->error);
    }
    for (size_t i = 0; i < run->early.count;) {
        if (run->early.items[i].job != run->stored) {
            i++;
            continue;
        }
        store(run, &run->early.items[i]);
        run->early.items[i] = run->early.items[--run->early.count];
        i = 0;
    }
    if (run->options->on_progress)
        run->options->on_progress(run->options->context, run->stored + run->early.count, run->jobs);
}

static void work(experiment *run)
{
    tl_error *shared_error = run->arena->error;
    omp_set_lock(&run->lock);
    while (run->started < run->jobs && shared_error->status == TL_OK) {
        finished_job finished = {.job = run->started++};
        omp_unset_lock(&run->lock);

        const tl_plan *plan = &run->plans[finished.job % run->study->case_count];
        tl_seed seed = {plan->scenario->run.seed, finished.job / run->study->case_count + 1};
        tl_error error = {0};
        bool done = tl_replicate(plan, seed, run->options->traced, &finished.outcome, &error);

        omp_set_lock(&run->lock);
        if (done) {
            hand_in(run, finished);
        } else {
            tl_outcome_free(&finished.outcome);
            tl_blame_case(run->study, plan->scenario, &error);
            tl_error_set(shared_error, error.status, TL_NOWHERE, "%s", error.message);
        }
    }
    omp_unset_lock(&run->lock);
}

static const char *unit_of(const tl_metric *metric, const tl_scenario *scenario, tl_arena *arena)
{
    if (strcmp(metric->unit, "$/@") == 0)
        return tl_arena_printf(arena, "%s/%s", scenario->costs.currency,
                               scenario->units == TL_KM ? "km" : "mile");
    if (strcmp(metric->unit, "$") == 0)
        return scenario->costs.currency;
    return strcmp(metric->unit, "@") == 0 ? tl_distance_unit(scenario) : metric->unit;
}

static bool conclude_case(experiment *run, size_t case_index)
{
    const tl_plan *plan = &run->plans[case_index];
    tl_metric_values *metrics = tl_arena_array(run->arena, tl_metric_values, tl_metric_count);
    if (!metrics)
        return false;
    for (size_t m = 0; m < tl_metric_count; m++)
        metrics[m] = (tl_metric_values){tl_metrics[m].name,
                                        unit_of(&tl_metrics[m], plan->scenario, run->arena),
                                        tl_metrics[m].description, values_of(run, case_index, m)};
    tl_case_results results = {
        .network = tl_key_find("network.mode")->choices[plan->scenario->network.mode],
        .policy = plan->policy->name,
        .warmup_hours = plan->scenario->run.warmup_hours,
        .replications = run->replications,
        .metrics = metrics,
        .metric_count = tl_metric_count,
    };
    if (tl_backlog_grows(&results))
        results.drivers_needed = tl_drivers_to_keep_up(plan, &results, run->arena->error);
    return tl_writer_add_metrics(&run->writer, case_index, &results);
}

static int thread_count(const experiment *run)
{
    int wanted = run->options->threads > 0 ? run->options->threads : omp_get_max_threads();
    return (uint64_t)wanted < run->jobs ? wanted : (int)run->jobs;
}

bool tl_run_experiment(const tl_study *study, const tl_plan *plans,
                       const tl_experiment_options *options, tl_arena *arena)
{
    experiment run = {.study = study, .plans = plans, .options = options, .arena = arena};
    run.replications = study->cases[0].run.replications;
    run.jobs = run.replications * study->case_count;
    run.values = tl_arena_array(arena, double, (run.jobs * tl_metric_count));
    if (!run.values)
        return false;

    if (tl_writer_open(&run.writer, options->path, options->replace, study, plans, arena)) {
        omp_init_lock(&run.lock);
#pragma omp parallel num_threads(thread_count(&run))
        work(&run);
        omp_destroy_lock(&run.lock);
    }
    for (size_t c = 0; c < study->case_count && arena->error->status == TL_OK; c++)
        conclude_case(&run, c);
    for (size_t i = 0; i < run.early.count; i++)
        tl_outcome_free(&run.early.items[i].outcome);
    tl_vector_free(&run.early);
    return tl_writer_close(&run.writer);
}
