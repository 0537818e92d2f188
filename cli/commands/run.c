#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/experiment.h"
#include "analysis/store/draft.h"
#include "cli/study.h"
#include "cli/text/comparison.h"
#include "cli/text/output.h"
#include "cli/text/progress.h"

#define MAX_THREADS 1024
#define MAX_STEM_BYTES 100

/* NAME.h5 in the working folder, or NAME-2.h5 and so on, so that a second run harms nothing. */
static const char *default_path(const char *study_name, bool replace, tl_arena *arena)
{
    char stem[MAX_STEM_BYTES + 1] = "results";
    size_t length = 0;
    for (const char *letter = study_name; *letter && length < MAX_STEM_BYTES; letter++)
        if (isalnum((unsigned char)*letter) || *letter == '_')
            stem[length++] = *letter;
        else if (length > 0 && stem[length - 1] != '-')
            stem[length++] = '-';
    if (length > 0)
        stem[length - (stem[length - 1] == '-')] = '\0';

    const char *path = tl_arena_printf(arena, "%s.h5", stem);
    for (int number = 2; path && !replace && access(path, F_OK) == 0; number++)
        path = tl_arena_printf(arena, "%s-%d.h5", stem, number);
    return path;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool check_not_an_input(const char *path, const tl_study *study, tl_error *error)
{
    bool is_input = is_same_file(path, study->source->path);
    for (const tl_file *table = study->tables.first; table; table = table->next)
        is_input = is_input || is_same_file(path, table->path);
    return !is_input || tl_reject(error, TL_NOWHERE,
                                  "%s is an input of this run. Write the results elsewhere.", path);
}

static bool run(const cli_call *call)
{
    tl_error *error = call->arena->error;
    uint64_t threads = 0;
    tl_study study;
    if (!cli_count(call, "threads", 1, MAX_THREADS, &threads) ||
        !cli_read_study(call, call->operands[0], &study))
        return false;
    bool replace = cli_value(call, "force");
    const char *path = cli_value(call, "output");
    if (!path)
        path = default_path(study.cases[0].name, replace, call->arena);
    if (!path || !check_not_an_input(path, &study, error) || !tl_draft_check(path, replace, error))
        return false;
    const tl_plan *plans = cli_plan_study(call, &study);
    if (!plans)
        return false;

    cli_progress progress = cli_progress_begin("Simulating");
    tl_experiment_options options = {
        .path = path,
        .replace = replace,
        .traced = cli_value(call, "trace"),
        .threads = (int)threads,
        .on_progress = cli_progress_update,
        .context = &progress,
    };
    bool done = tl_run_experiment(&study, plans, &options, call->arena);
    cli_progress_end(&progress);
    if (!done || !cli_print_comparison(call, path))
        return false;
    if (!call->json) {
        fputs("\nThe results are in ", stdout);
        cli_put(stdout, path, 0);
        putchar('\n');
    }
    return true;
}

static const cli_option options[] = {
    {"output", 'o', "FILE.h5", "where to write; by default a new file named after the scenario"},
    {"force", 0, NULL, "replace the file if it exists"},
    CLI_OPTIONS_SCENARIO,
    {"threads", 0, "N", "by default one a core; the results do not depend on it"},
    {"trace", 0, NULL, "also store every load, leg, driver and spell of duty"},
    CLI_OPTION_ALL,
    {0},
};

const cli_command cli_run = {
    .name = "run",
    .operands = "SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .help = "run every case, write the results and print the comparison",
    .options = options,
    .run = run,
};
