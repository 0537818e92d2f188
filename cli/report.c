#include "cli/report.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "analysis/report/page.h"
#include "analysis/store/draft.h"
#include "cli/running/results.h"
#include "cli/text/output.h"
#include "cli/text/progress.h"

/* A scenario with tables written into it can be very long. */
#define MAX_SCENARIO_BYTES 100000

bool cli_check_report(const cli_call *call, const char *path, const tl_study *study)
{
    tl_error *error = call->arena->error;
    if (!path)
        return true;
    for (size_t i = 0; i < call->operand_count; i++)
        cli_check_not_input(path, call->operands[i], error);
    for (const tl_file *table = study ? study->tables.first : NULL; table; table = table->next)
        cli_check_not_input(path, table->path, error);
    tl_draft trial;
    if (error->status != TL_OK ||
        !tl_draft_begin(&trial, path, cli_value(call, "force"), call->arena))
        return false;
    remove(trial.path);
    return true;
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool stat_folder_of(const char *path, struct stat *folder, tl_arena *arena)
{
    const char *name = tl_arena_printf(arena, "%.*s.", (int)(last_part(path) - path), path);
    return name && stat(name, folder) == 0;
}

/* Neither file need exist yet. */
bool cli_check_apart(const cli_call *call, const char *path, const char *results)
{
    struct stat first, second;
    bool same = path && strcmp(last_part(path), last_part(results)) == 0 &&
                stat_folder_of(path, &first, call->arena) &&
                stat_folder_of(results, &second, call->arena) && first.st_dev == second.st_dev &&
                first.st_ino == second.st_ino;
    return !same ||
           tl_reject(call->arena->error, TL_NOWHERE,
                     "the results and the report would both be %s. Give each a name of its own.",
                     path);
}

/* The page is for mailing, so it names no folder. The seed is text, since a script's numbers cannot
 * hold every one. */
static json_t *source_json(const tl_file *scenario, uint64_t seed, tl_arena *arena)
{
    bool whole = scenario->size <= MAX_SCENARIO_BYTES;
    const char *text =
        tl_arena_copy(arena, scenario->bytes, whole ? scenario->size : MAX_SCENARIO_BYTES);
    return json_pack("{so so sb ss}", "file", cli_json_text(last_part(scenario->name)), "text",
                     text ? cli_json_text(text) : NULL, "whole", whole, "seed",
                     tl_arena_printf(arena, "%" PRIu64, seed));
}

static json_t *results_document(const char *results, const tl_report_options *options,
                                tl_arena *arena)
{
    tl_archive archive;
    tl_origin origin;
    json_t *document =
        tl_archive_open(&archive, results, arena) && tl_origin_read(&archive, &origin)
            ? tl_run_document(&archive, &origin, options)
            : NULL;
    tl_archive_close(&archive);
    const char *command = document ? cli_run_command(&origin, &archive.header, arena) : NULL;
    const char *file = command ? cli_shell_word(last_part(results), arena) : NULL;
    if (file)
        json_object_update_new(
            document, json_pack("{ss ss ss so so so}", "kind", "run", "version",
                                archive.header.version, "report_version", TLSIM_VERSION, "command",
                                cli_json_text(command), "results", cli_json_text(file), "source",
                                source_json(origin.source, archive.header.seed, arena)));
    return document;
}

bool cli_report_results(const cli_call *call, const char *results, const char *path,
                        const tl_report_options *options)
{
    cli_progress progress = cli_progress_begin("Making the report");
    json_t *document = results_document(results, options, call->arena);
    cli_progress_end(&progress);
    return tl_write_page(path, cli_value(call, "force"), document, call->arena);
}

static const char *with_word(const char *line, const char *word, tl_arena *arena)
{
    const char *quoted = line ? cli_shell_word(word, arena) : NULL;
    return quoted ? tl_arena_printf(arena, "%s %s", line, quoted) : NULL;
}

/* As it was given, less what only says where the answer goes. */
static json_t *command_json(const cli_call *call, const char *command)
{
    tl_arena *arena = call->arena;
    const char *line = with_word("tlsim", command, arena);
    for (size_t i = 0; i < call->operand_count; i++)
        line = with_word(line, call->operands[i], arena);
    for (const cli_argument *at = call->options; line && at < call->options + call->option_count;
         at++) {
        if (strcmp(at->name, "report") == 0 || strcmp(at->name, "force") == 0 ||
            strcmp(at->name, "json") == 0)
            continue;
        line = tl_arena_printf(arena, "%s --%s", line, at->name);
        line = *at->value ? with_word(line, at->value, arena) : line;
    }
    return line ? cli_json_text(line) : NULL;
}

bool cli_deliver(const cli_call *call, const char *command, const tl_study *study, json_t *answer,
                 json_t *extras)
{
    tl_arena *arena = call->arena;
    const char *path = cli_value(call, "report");
    if (path) {
        json_t *document =
            json_pack("{ss ss so so* sO}", "kind", command, "version", TLSIM_VERSION, "command",
                      command_json(call, command), "source",
                      study ? source_json(study->source, study->cases->run.seed, arena) : NULL,
                      "answer", answer);
        const char *file = last_part(call->operands[call->operand_count - 1]);
        json_object_set_new(document, "name", cli_json_text(study ? study->cases->name : file));
        json_object_update(document, extras);
        if (tl_write_page(path, cli_value(call, "force"), document, arena))
            cli_announce_report(call, path);
        json_object_set_new(answer, "report", cli_json_text(path));
    }
    json_decref(extras);
    if (call->json && arena->error->status == TL_OK)
        return cli_print_json(call, answer);
    json_decref(answer);
    return arena->error->status == TL_OK;
}

void cli_announce_report(const cli_call *call, const char *path)
{
    if (call->json)
        return;
    fputs("The report is in ", stdout);
    cli_put(stdout, path, 0);
    putchar('\n');
}
