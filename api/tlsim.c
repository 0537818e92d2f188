/* The public interface, over the library's own. */
#include "include/tlsim/tlsim.h"

#include <locale.h>
#include <math.h>
#include <omp.h>
#include <string.h>

#include <gsl/gsl_errno.h>

#include "analysis/preparation.h"
#include "analysis/running/experiment.h"
#include "analysis/store/reader.h"
#include "analysis/summary.h"

struct tlsim_results {
    tl_error error;
    tl_arena arena;
    tl_results stored;
    char *json;
};

typedef struct {
    const char *scenario_path; /* NULL where the results are only read */
    const char *results_path;
    tlsim_options options;
} request;

const char *tlsim_version(void)
{
    return TLSIM_VERSION;
}

static bool read_study(const request *asked, tl_arena *arena, tl_study *study)
{
    const char *const *settings = asked->options.settings;
    size_t count = 0;
    while (settings && settings[count])
        count++;
    tl_override *overrides = tl_arena_array(arena, tl_override, count);
    for (size_t i = 0; overrides && i < count; i++)
        if (!tl_override_parse(settings[i], settings[i], arena, &overrides[i]))
            return false;
    return overrides && tl_study_read(asked->scenario_path, overrides, count, arena, study);
}

static void ignore_progress(void *context, uint64_t done, uint64_t total)
{
    (void)context;
    (void)done;
    (void)total;
}

static bool run_study(const request *asked, tl_error *error)
{
    const tlsim_options *options = &asked->options;
    tl_arena arena = {.error = error};
    int threads = options->threads > 0 ? options->threads : omp_get_max_threads();
    tl_planner planner = {.arena = &arena, .threads = threads};
    tl_target target = {asked->results_path, options->force, options->resume,
                        .traced = options->trace};
    tl_study study;
    tl_experiment *run =
        read_study(asked, &arena, &study) ? tl_experiment_open(&study, &target, error) : NULL;
    const tl_plan *plans = run ? tl_prepare_study(&study, &planner) : NULL;
    const tl_work_order *order =
        plans ? tl_experiment_start(run, plans, (tl_progress){ignore_progress, NULL}, error) : NULL;
    if (order)
        tl_work(order, tl_experiment_desk(run), planner.threads);
    bool done = order && tl_experiment_finish(run, error);
    tl_experiment_close(run);
    tl_arena_free(&arena);
    return done;
}

static bool read_results(const char *path, tlsim_results *results)
{
    if (!tl_results_read(path, &results->arena, &results->stored))
        return false;
    json_t *summary = tl_summary_json(&results->stored, &results->arena);
    results->json = summary ? json_dumps(summary, JSON_INDENT(2)) : NULL;
    json_decref(summary);
    return results->json || tl_out_of_memory(&results->error);
}

/* The host's locale may write a decimal comma, which no stored text must have. */
static bool serve(const request *asked, tlsim_results *results)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return tl_out_of_memory(&results->error);
    locale_t of_host = uselocale(plain);
    gsl_set_error_handler_off();
    bool done = (!asked->scenario_path || run_study(asked, &results->error)) &&
                read_results(asked->results_path, results);
    uselocale(of_host);
    freelocale(plain);
    return done;
}

static tlsim_results *answer(const request *asked, bool has_paths, tlsim_error *error)
{
    tlsim_results *results = calloc(1, sizeof *results);
    tl_error outcome = {0};
    if (!has_paths) {
        tl_reject(&outcome, TL_NOWHERE, "a path is NULL.");
    } else if (!results) {
        tl_out_of_memory(&outcome);
    } else {
        results->arena.error = &results->error;
        serve(asked, results);
        outcome = results->error;
    }
    if (error) {
        error->status = (int)outcome.status;
        snprintf(error->message, sizeof error->message, "%s", outcome.message);
    }
    if (outcome.status == TL_OK)
        return results;
    tlsim_free(results);
    return NULL;
}

tlsim_results *tlsim_run(const char *scenario_path, const char *results_path,
                         const tlsim_options *options, tlsim_error *error)
{
    request asked = {scenario_path, results_path, TLSIM_OPTIONS};
    if (options)
        memcpy(&asked.options, options,
               options->size < sizeof *options ? options->size : sizeof *options);
    return answer(&asked, scenario_path && results_path, error);
}

tlsim_results *tlsim_open(const char *results_path, tlsim_error *error)
{
    return answer(&(request){.results_path = results_path}, results_path != NULL, error);
}

void tlsim_free(tlsim_results *results)
{
    if (!results)
        return;
    free(results->json);
    tl_arena_free(&results->arena);
    free(results);
}

static const tl_case_results *case_at(const tlsim_results *results, size_t index)
{
    return index < results->stored.case_count ? &results->stored.cases[index] : NULL;
}

const char *tlsim_case_name(const tlsim_results *results, size_t index)
{
    return case_at(results, index) ? case_at(results, index)->name : NULL;
}

const char *tlsim_metric_name(const tlsim_results *results, size_t index)
{
    const tl_case_results *first = results->stored.cases;
    return index < first->metric_count ? first->metrics[index].name : NULL;
}

const double *tlsim_values(const tlsim_results *results, size_t case_index, const char *metric,
                           size_t *count)
{
    const tl_case_results *found = case_at(results, case_index);
    const tl_metric_values *stored = found ? tl_case_metric(found, metric) : NULL;
    *count = stored ? found->replications : 0;
    return stored ? stored->values : NULL;
}

static tlsim_estimate with_ends(tl_estimate estimate)
{
    return (tlsim_estimate){estimate.mean, estimate.mean - estimate.half_width,
                            estimate.mean + estimate.half_width};
}

static const tlsim_estimate unknown = {NAN, NAN, NAN};

tlsim_estimate tlsim_mean(const tlsim_results *results, size_t case_index, const char *metric)
{
    const tl_case_results *found = case_at(results, case_index);
    return found ? with_ends(tl_estimate_of(found, metric)) : unknown;
}

tlsim_estimate tlsim_difference(const tlsim_results *results, size_t case_index,
                                size_t baseline_index, const char *metric)
{
    const tl_case_results *found = case_at(results, case_index);
    const tl_case_results *baseline = case_at(results, baseline_index);
    return found && baseline ? with_ends(tl_paired_difference(found, baseline, metric)) : unknown;
}

const char *tlsim_summary_json(const tlsim_results *results)
{
    return results->json;
}
