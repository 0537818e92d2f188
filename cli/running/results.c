#include "cli/running/results.h"

#include <sys/stat.h>

#include "analysis/store/reader.h"
#include "analysis/summary.h"
#include "cli/text/comparison.h"
#include "cli/text/output.h"

bool cli_check_not_input(const char *target, const char *input, tl_error *error)
{
    struct stat first, second;
    bool same = stat(target, &first) == 0 && stat(input, &second) == 0 &&
                first.st_dev == second.st_dev && first.st_ino == second.st_ino;
    return !same || tl_reject(error, TL_NOWHERE,
                              "%s is an input of this run. Write the results elsewhere.", target);
}

const char *cli_run_command(const tl_origin *origin, const tl_header *header, tl_arena *arena)
{
    const char *word = cli_shell_word(origin->source->path, arena);
    const char *command = word ? tl_arena_printf(arena, "tlsim run %s", word) : NULL;
    for (size_t i = 0; command && i < origin->override_count; i++) {
        const tl_override *change = &origin->overrides[i];
        word = tl_arena_printf(arena, "%s=%s", change->path, change->value);
        word = word ? cli_shell_word(word, arena) : NULL;
        command = word ? tl_arena_printf(arena, "%s --set %s", command, word) : NULL;
    }
    if (command && header->shard.count > 0)
        command = tl_arena_printf(arena, "%s --shard %u/%u", command, header->shard.index,
                                  header->shard.count);
    return command && header->traced ? tl_arena_printf(arena, "%s --trace", command) : command;
}

static bool print_json_with(const cli_call *call, const char *path, json_t *fields)
{
    tl_results results;
    if (!tl_results_read(path, call->arena, &results))
        return false;
    json_t *summary = tl_summary_json(&results, call->arena);
    json_object_set_new(summary, "file", cli_json_text(path));
    json_object_update(summary, fields);
    return cli_print_json(call, summary);
}

bool cli_print_results(const cli_call *call, const char *path, json_t *fields)
{
    bool printed = call->json && fields ? print_json_with(call, path, fields)
                                        : cli_print_comparison(call, path);
    json_decref(fields);
    if (printed && !call->json) {
        fputs("\nThe results are in ", stdout);
        cli_put(stdout, path, 0);
        putchar('\n');
    }
    return printed;
}
