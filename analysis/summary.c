#include "analysis/summary.h"

#include <math.h>

#include "analysis/warnings.h"

json_t *tl_json_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *estimate_json(tl_estimate estimate, const char *unit)
{
    json_t *interval = isfinite(estimate.half_width)
                           ? json_pack("[oo]", tl_json_number(estimate.mean - estimate.half_width),
                                       tl_json_number(estimate.mean + estimate.half_width))
                           : json_null();
    return json_pack("{so so ss}", "mean", tl_json_number(estimate.mean), "ci95", interval, "unit",
                     unit);
}

/* Differences from the baseline, or without one the metrics themselves. */
static json_t *metrics_json(const tl_case_results *results, const tl_case_results *baseline)
{
    json_t *metrics = json_object();
    for (size_t m = 0; m < results->metric_count; m++) {
        const tl_metric_values *metric = &results->metrics[m];
        tl_estimate estimate = baseline ? tl_paired_difference(results, baseline, metric->name)
                                        : tl_estimate_of(results, metric->name);
        json_object_set_new(metrics, metric->name, estimate_json(estimate, metric->unit));
    }
    return metrics;
}

static json_t *case_json(const tl_case_results *results, const tl_case_results *baseline,
                         tl_arena *arena)
{
    tl_warnings warnings = tl_case_warnings(results, arena);
    json_t *sentences = json_array();
    for (size_t i = 0; i < warnings.count; i++)
        json_array_append_new(sentences, json_string(warnings.items[i]));
    bool grows = results->drivers_needed > 0;
    return json_pack("{ss sI ss ss sb so so so so*}", "name", results->name, "replications",
                     (json_int_t)results->replications, "network", results->network, "policy",
                     results->policy, "backlog_grows", grows, "drivers_needed",
                     grows ? json_integer((json_int_t)results->drivers_needed) : json_null(),
                     "warnings", sentences, "metrics", metrics_json(results, NULL), "differences",
                     results == baseline ? NULL : metrics_json(results, baseline));
}

json_t *tl_summary_json(const tl_results *results, tl_arena *arena)
{
    json_t *cases = json_array();
    for (size_t c = 0; c < results->case_count; c++)
        if (json_array_append_new(cases, case_json(&results->cases[c], results->cases, arena))) {
            json_decref(cases);
            return NULL;
        }
    return json_pack("{ss sI ss so}", "name", results->name, "seed", (json_int_t)results->seed,
                     "baseline", results->cases[0].name, "cases", cases);
}
