/* How a metric's figures are written, wherever results are shown. */
#ifndef TLSIM_FIGURES_H
#define TLSIM_FIGURES_H

#include "analysis/results.h"
#include "cli/text/output.h"

#define CLI_PLUS_MINUS "\xc2\xb1"

#define CLI_OPTION_ALL                                                                             \
    {                                                                                              \
        "all", 0, NULL, "show every metric, not just the headline ones"                            \
    }
#define CLI_OPTION_METRIC                                                                          \
    {                                                                                              \
        "metric", 0, "NAME", "show this metric, as in cost_per_load; repeatable"                   \
    }

typedef struct {
    const char *unit;
    double scale;
    int decimals;
} cli_notation;

/* One that suits the metric's means in all the cases. */
cli_notation cli_notation_for(const tl_case_results *cases, size_t count, const char *metric);

cli_figure cli_mean(tl_estimate estimate, cli_notation style);

/* The half width, rounded up so that no interval looks narrower than it is. "" if there is none. */
cli_figure cli_margin(tl_estimate estimate, cli_notation style);

/* "12.3 ± 0.4". */
const char *cli_estimate(tl_estimate estimate, cli_notation style, tl_arena *arena);

/* The words for a fleet manager; the name itself for a metric that this version does not know. */
const char *cli_metric_label(const char *metric);

typedef struct {
    const char **names;
    size_t count;
    bool asked_for;
} cli_metrics;

/* Those of --metric or --all, or else the headline ones. */
bool cli_choose_metrics(const cli_call *call, const tl_results *results, cli_metrics *chosen);

#endif
