#include "analysis/results.h"

#include <math.h>
#include <string.h>

#include "sim/tally.h"

const tl_metric_values *tl_case_metric(const tl_case_results *results, const char *name)
{
    for (size_t m = 0; m < results->metric_count; m++)
        if (strcmp(results->metrics[m].name, name) == 0)
            return &results->metrics[m];
    return NULL;
}

static tl_estimate estimate(const tl_metric_values *metric, const tl_metric_values *minus,
                            uint64_t count)
{
    tl_tally tally = {0};
    for (uint64_t r = 0; metric && r < count; r++) {
        double value = metric->values[r] - (minus ? minus->values[r] : 0);
        if (isfinite(value))
            tl_tally_add(&tally, value);
    }
    return (tl_estimate){tl_tally_mean(&tally), tl_tally_half_width(&tally, 0.95), tally.count};
}

tl_estimate tl_estimate_of(const tl_case_results *results, const char *metric)
{
    return estimate(tl_case_metric(results, metric), NULL, results->replications);
}

tl_estimate tl_paired_difference(const tl_case_results *results, const tl_case_results *baseline,
                                 const char *metric)
{
    const tl_metric_values *minus = tl_case_metric(baseline, metric);
    uint64_t pairs = results->replications < baseline->replications ? results->replications
                                                                    : baseline->replications;
    return estimate(tl_case_metric(results, metric), minus, minus ? pairs : 0);
}
