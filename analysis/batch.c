#include "analysis/batch.h"

#include <omp.h>
#include <pthread.h>
#include <string.h>

#include "analysis/shortage.h"
#include "models/fleet/policy.h"
#include "models/scenario/keys.h"
#include "sim/host.h"

#define JOBS_AT_ONCE 4096

static int team_size(int threads, size_t jobs)
{
    int wanted = threads > 0 ? threads : omp_get_max_threads();
    return (size_t)wanted <= jobs ? wanted : jobs > 0 ? (int)jobs : 1;
}

void tl_run_jobs(tl_batch_job *jobs, size_t count, int threads, tl_error *error)
{
    pthread_mutex_t asking = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel for schedule(dynamic) num_threads(team_size(threads, count))
    for (size_t j = 0; j < count; j++) {
        tl_seed seed = {jobs[j].plan->scenario->run.seed, jobs[j].replication};
        pthread_mutex_lock(&asking);
        bool wanted = tl_may_go_on(error);
        pthread_mutex_unlock(&asking);
        jobs[j].error.host = error->host;
        if (wanted)
            tl_replicate(jobs[j].plan, seed, false, &jobs[j].outcome, &jobs[j].error);
        else
            tl_fail(&jobs[j].error, "cancelled.");
    }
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

bool tl_results_of_plan(const tl_plan *plan, const double *values, uint64_t replications,
                        tl_arena *arena, tl_case_results *results)
{
    const tl_scenario *scenario = plan->scenario;
    tl_metric_values *metrics = tl_arena_array(arena, tl_metric_values, tl_metric_count());
    if (!metrics)
        return false;
    size_t count = 0;
    for (size_t m = 0; m < tl_metric_count(); m++)
        if (tl_study_has_metric(scenario, m))
            metrics[count++] =
                (tl_metric_values){tl_metric_at(m)->name, unit_of(tl_metric_at(m), scenario, arena),
                                   tl_metric_at(m)->description, &values[m * replications]};
    *results = (tl_case_results){
        .name = scenario->case_name,
        .network = tl_key_find("network.mode")->choices[scenario->network.mode],
        .policy = plan->policy->name,
        .warmup_hours = scenario->run.warmup_hours,
        .warmup_unsettled = scenario->run.warmup_unsettled,
        .shortfall = plan->shortfall,
        .dear_goal = plan->dear_goal,
        .target_wait_hours = tl_target_wait_of(scenario),
        .on_time_goal = tl_on_time_goal_of(scenario),
        .kept_home_goal = tl_kept_home_goal_of(scenario),
        .trailer_ready_goal = tl_trailer_ready_goal_of(scenario),
        .has_opening_hours = tl_has_opening_hours(scenario),
        .replications = replications,
        .metrics = metrics,
        .metric_count = count,
    };
    return arena->error->status == TL_OK;
}

/* Job j is replication j % count of plan j / count. */
static bool fill(const tl_plan *plans, size_t plan_count, uint64_t first, uint64_t count,
                 int threads, double *values, tl_error *error)
{
    size_t total = plan_count * count;
    tl_batch_job *jobs = calloc(JOBS_AT_ONCE, sizeof *jobs);
    if (!jobs)
        return tl_out_of_memory(error);
    for (size_t start = 0; start < total && error->status == TL_OK; start += JOBS_AT_ONCE) {
        size_t end = start + JOBS_AT_ONCE < total ? start + JOBS_AT_ONCE : total;
        for (size_t j = start; j < end; j++)
            jobs[j - start] =
                (tl_batch_job){.plan = &plans[j / count], .replication = first + j % count};
        tl_run_jobs(jobs, end - start, threads, error);
        for (size_t j = start; j < end; j++) {
            tl_batch_job *job = &jobs[j - start];
            tl_error_pass_on(&job->error, error);
            for (size_t m = 0; m < tl_metric_count() && error->status == TL_OK; m++)
                values[(j / count * tl_metric_count() + m) * count + j % count] =
                    job->outcome.metrics[m];
            tl_outcome_free(&job->outcome);
        }
    }
    free(jobs);
    return error->status == TL_OK;
}

tl_case_results *tl_run_plans(const tl_plan *plans, size_t plan_count, uint64_t first,
                              uint64_t count, int threads, tl_arena *arena)
{
    size_t values_a_plan = tl_metric_count() * count;
    tl_case_results *cases = tl_arena_array(arena, tl_case_results, plan_count);
    double *values = tl_arena_array(arena, double, (plan_count * values_a_plan));
    if (!cases || !values || !fill(plans, plan_count, first, count, threads, values, arena->error))
        return NULL;
    for (size_t c = 0; c < plan_count; c++)
        tl_results_of_plan(&plans[c], &values[c * values_a_plan], count, arena, &cases[c]);
    return arena->error->status == TL_OK ? cases : NULL;
}

const tl_case_results *tl_run_batch(const tl_plan *plans, size_t plan_count, uint64_t first,
                                    uint64_t count, int threads, tl_arena *arena)
{
    tl_case_results *cases = tl_run_plans(plans, plan_count, first, count, threads, arena);
    uint64_t *numbers = tl_arena_array(arena, uint64_t, count);
    if (!cases || !numbers)
        return NULL;
    for (uint64_t r = 0; r < count; r++)
        numbers[r] = first + r;
    for (size_t c = 0; c < plan_count; c++) {
        cases[c].numbers = numbers;
        if (!tl_find_shortage(&plans[c], &cases[c], arena))
            return NULL;
    }
    return cases;
}

const tl_case_results *tl_run_pilots(const tl_plan *plan, uint64_t count, tl_arena *arena)
{
    return tl_run_plans(plan, 1, TL_FIRST_PILOT, count, 1, arena);
}
