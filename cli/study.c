#include "cli/study.h"

#include <omp.h>
#include <string.h>

#include "analysis/preparation.h"
#include "cli/text/output.h"
#include "cli/text/progress.h"
#include "models/dispatch/plugins/plugins.h"

#define MAX_THREADS 1024

/* Leaves the override's path NULL for an option that changes nothing in the scenario. */
static bool read_override(const cli_argument *option, tl_arena *arena, tl_override *override)
{
    bool is_short = strcmp(option->name, "replications") == 0 || strcmp(option->name, "seed") == 0;
    if (!is_short && strcmp(option->name, "set") != 0)
        return true;
    const char *source = tl_arena_printf(arena, "--%s %s", option->name, option->value);
    const char *setting =
        is_short ? tl_arena_printf(arena, "run.%s=%s", option->name, option->value) : option->value;
    return source && setting && tl_override_parse(setting, source, arena, override);
}

bool cli_read_study(const cli_call *call, const char *path, tl_study *study)
{
    tl_override *overrides = tl_arena_array(call->arena, tl_override, call->option_count);
    size_t count = 0;
    if (!overrides)
        return false;
    for (size_t i = 0; i < call->option_count; i++) {
        if (!read_override(&call->options[i], call->arena, &overrides[count]))
            return false;
        count += overrides[count].path != NULL;
    }
    if (!tl_study_read(path, overrides, count, call->arena, study))
        return false;
    for (const tl_note *note = study->notes; note; note = note->next) {
        fputs("tlsim: note: ", stderr);
        cli_put(stderr, note->text, 0);
        fputs(".\n", stderr);
    }
    return true;
}

bool cli_open_planner(const cli_call *call, tl_planner *planner)
{
    uint64_t threads = 0;
    if (!cli_count(call, "threads", 1, MAX_THREADS, &threads))
        return false;
    *planner = (tl_planner){.arena = call->arena,
                            .threads = threads > 0 ? (int)threads : omp_get_max_threads()};
    for (size_t i = 0; i < call->option_count; i++)
        if (strcmp(call->options[i].name, "plugin") == 0 &&
            !tl_plugin_load(call->options[i].value, &planner->plugins, call->arena))
            return false;
    return true;
}

const tl_plan *cli_plan_study(const cli_call *call, tl_study *study)
{
    tl_planner planner;
    if (!cli_open_planner(call, &planner))
        return NULL;
    cli_progress progress = cli_progress_begin("Designing the networks and sizing the fleets");
    const tl_plan *plans = tl_prepare_study(study, &planner);
    cli_progress_end(&progress);
    return plans;
}
