#include "cli/text/comparison.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/store/reader.h"
#include "analysis/summary.h"
#include "analysis/warnings.h"
#include "cli/text/output.h"
#include "models/fleet/metrics.h"

#define MEAN_COLUMNS 12
#define MARGIN_COLUMNS 9
#define PLUS_MINUS "\xc2\xb1"

/* How one metric's figures are written. */
typedef struct {
    const char *unit;
    double scale;
    int decimals;
} notation;

static notation notation_for(const tl_results *results, const tl_metric_values *metric)
{
    if (strcmp(metric->unit, "share") == 0)
        return (notation){"%", 100, 1};
    double largest = 0, smallest = INFINITY;
    for (size_t c = 0; c < results->case_count; c++) {
        double size = fabs(tl_estimate_of(&results->cases[c], metric->name).mean);
        largest = fmax(largest, size);
        smallest = size > 0 ? fmin(smallest, size) : smallest;
    }
    /* A case that falls behind has huge waits, which must not round away the others'. */
    double size = fmax(fmin(smallest, largest), largest / 100);
    return (notation){metric->unit, 1,
                      size >= 100 || size == 0 ? 0
                      : size >= 10             ? 1
                      : size >= 0.1            ? 2
                                               : 3};
}

static void put_estimate(tl_estimate estimate, notation style, bool is_difference, bool ends_line)
{
    cli_figure mean = cli_number(estimate.mean * style.scale, style.decimals);
    bool plus = is_difference && estimate.mean > 0 && strpbrk(mean.text, "123456789");
    printf("%*s%s",
           MEAN_COLUMNS - cli_width(mean.text) > 1 ? MEAN_COLUMNS - cli_width(mean.text) : 1,
           plus ? "+" : "", mean.text);
    if (isnan(estimate.half_width)) {
        printf("%*s", ends_line ? 0 : MARGIN_COLUMNS + 3, "");
        return;
    }
    /* Rounded up, so that no interval looks narrower than it is. */
    double step = pow(10, -style.decimals);
    double margin = ceil(estimate.half_width * style.scale / step - 1e-6) * step;
    printf(" " PLUS_MINUS " %-*s", ends_line ? 0 : MARGIN_COLUMNS,
           cli_number(margin, style.decimals).text);
}

static const char *flag_of(const tl_case_results *results)
{
    return results->drivers_needed > 0 ? "!" : " ";
}

static void print_case_row(const tl_results *results, size_t index, const char *metric,
                           notation style, int name_columns)
{
    const tl_case_results *row = &results->cases[index];
    printf("%s ", flag_of(row));
    cli_put(stdout, row->name, -name_columns);
    put_estimate(tl_estimate_of(row, metric), style, false, index == 0);
    if (index > 0) {
        tl_estimate difference = tl_paired_difference(row, results->cases, metric);
        bool same = difference.mean == 0 && !(difference.half_width > 0);
        bool unclear = !same && fabs(difference.mean) <= difference.half_width;
        if (same)
            cli_put(stdout, "same", MEAN_COLUMNS);
        else
            put_estimate(difference, style, true, !unclear);
        fputs(unclear ? "no clear difference" : "", stdout);
    }
    putchar('\n');
}

static bool is_constant(const tl_results *results, const char *metric, double value)
{
    for (size_t c = 0; c < results->case_count; c++)
        if (fabs(tl_estimate_of(&results->cases[c], metric).mean - value) > 1e-12)
            return false;
    return true;
}

static bool is_headline(const tl_results *results, const tl_metric *metric)
{
    if (metric->prominence != TL_HEADLINE_IF_USED)
        return metric->prominence == TL_HEADLINE;
    return !is_constant(results, metric->name, 0) && !is_constant(results, metric->name, 1);
}

static void print_metric(const cli_call *call, const tl_results *results, const tl_metric *metric,
                         int name_columns)
{
    const tl_metric_values *stored = tl_case_metric(results->cases, metric->name);
    if (!stored || !(cli_value(call, "all") || is_headline(results, metric)))
        return;
    notation style = notation_for(results, stored);
    const char *title = tl_arena_printf(call->arena, "%s (%s)", metric->label, style.unit);
    if (!title)
        return;
    if (results->case_count == 1) {
        printf("%s ", flag_of(results->cases));
        cli_put(stdout, title, -40);
        put_estimate(tl_estimate_of(results->cases, metric->name), style, false, true);
        putchar('\n');
        return;
    }
    cli_put(stdout, title, 0);
    putchar('\n');
    for (size_t c = 0; c < results->case_count; c++)
        print_case_row(results, c, metric->name, style, name_columns);
}

static void print_heading(const tl_results *results)
{
    const tl_case_results *baseline = results->cases;
    cli_put(stdout, results->name, 0);
    printf(": %zu case%s, %" PRIu64 " replication%s of %s", results->case_count,
           cli_plural((double)results->case_count), baseline->replications,
           cli_plural((double)baseline->replications),
           cli_duration(tl_estimate_of(baseline, "run_hours").mean).text);
    if (baseline->warmup_hours > 0)
        printf(" after a warm-up of %s", cli_duration(baseline->warmup_hours).text);
    printf(", seed %" PRIu64 "\n\n", results->seed);
}

static void print_cases(const tl_results *results, int name_columns)
{
    static const char *const counts[] = {"drivers", "tractors", "relays"};
    printf("  %-*s  %-16s%-14s", name_columns, "case", "network", "policy");
    for (size_t i = 0; i < TL_COUNT(counts); i++)
        printf("%10s", counts[i]);
    for (const tl_case_results *row = results->cases; row < results->cases + results->case_count;
         row++) {
        printf("\n%s ", flag_of(row));
        cli_put(stdout, row->name, -name_columns - 2);
        cli_put(stdout, row->network, -16);
        cli_put(stdout, row->policy, -14);
        for (size_t i = 0; i < TL_COUNT(counts); i++)
            printf("%10s", cli_number(tl_estimate_of(row, counts[i]).mean, 0).text);
    }
    puts("\n");
}

static void print_legend(const cli_call *call, const tl_results *results)
{
    const char *means = results->cases[0].replications > 1
                            ? "Each figure is a mean " PLUS_MINUS " its 95% interval."
                            : "One replication gives no intervals: run more with --replications.";
    const char *legend =
        results->case_count == 1
            ? means
            : tl_arena_printf(call->arena,
                              "%s On the right: the difference from \"%s\", paired by replication.",
                              means, results->cases[0].name);
    cli_wrap(stdout, legend ? legend : "", 0);
    putchar('\n');
}

static void print_warnings(const cli_call *call, const tl_results *results)
{
    for (const tl_case_results *row = results->cases; row < results->cases + results->case_count;
         row++) {
        tl_warnings warnings = tl_case_warnings(row, call->arena);
        for (size_t i = 0; i < warnings.count; i++) {
            const char *line = tl_arena_printf(call->arena, "%s: %s", row->name, warnings.items[i]);
            printf("\n%s ", i == 0 ? flag_of(row) : " ");
            cli_wrap(stdout, line ? line : "", 2);
        }
    }
}

bool cli_print_comparison(const cli_call *call, const char *path)
{
    tl_results results;
    if (!tl_results_read(path, call->arena, &results))
        return false;
    if (call->json) {
        json_t *summary = tl_summary_json(&results, call->arena);
        json_object_set_new(summary, "file", cli_json_text(path));
        return cli_print_json(call, summary);
    }
    int name_columns = cli_width("case");
    for (size_t c = 0; c < results.case_count; c++)
        if (cli_width(results.cases[c].name) > name_columns)
            name_columns = cli_width(results.cases[c].name);
    print_heading(&results);
    print_cases(&results, name_columns);
    print_legend(call, &results);
    for (size_t m = 0; m < tl_metric_count; m++)
        print_metric(call, &results, &tl_metrics[m], name_columns);
    print_warnings(call, &results);
    return call->arena->error->status == TL_OK;
}
