#include "analysis/search/account.h"
#include "cli/study.h"
#include "cli/text/output.h"
#include "cli/text/progress.h"
#include "cli/text/search_report.h"

/* The bar covers the exploration, since nobody knows how long the selection will take. */
static void show_progress(void *context, uint64_t done, uint64_t total)
{
    cli_progress *progress = context;
    if (done < total)
        cli_progress_update(progress, done, total);
    else
        *progress = cli_progress_begin("Selecting the best and confirming it");
}

static bool optimize(const cli_call *call)
{
    tl_study study;
    tl_planner planner;
    if (!cli_open_planner(call, &planner) || !cli_read_study(call, call->operands[0], &study))
        return false;
    if (!study.search)
        return tl_reject(
            call->arena->error, (tl_where){.file = call->operands[0]},
            "there is nothing to search. Add a section such as `experiment: {optimize: "
            "{vary: {fleet.drivers: {from: 10, to: 50}}, minimize: cost_per_load}}`.");
    cli_progress progress = cli_progress_begin("Searching");
    tl_search search;
    bool done =
        tl_search_study(&study, &planner, (tl_search_progress){show_progress, &progress}, &search);
    cli_progress_end(&progress);
    if (!done)
        return false;
    if (call->json)
        return cli_print_json(call, tl_search_json(&study, &search, call->arena));
    cli_print_search(&study, &search, call->arena);
    return call->arena->error->status == TL_OK;
}

static const cli_option options[] = {
    CLI_OPTIONS_SCENARIO,
    {"threads", 0, "N", "by default one a core; the answer does not depend on it"},
    {0},
};

const cli_command cli_optimize = {
    .name = "optimize",
    .operands = "SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .help = "search settings, give the Pareto front, and select and confirm the best",
    .options = options,
    .run = optimize,
};
