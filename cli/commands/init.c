#include <string.h>

#include "analysis/store/draft.h"
#include "cli/folders.h"
#include "cli/text/output.h"
#include "sim/embedded.h"

/* Built in from scenarios/starter/. */
extern const tl_embedded_folder tl_starter;

static bool announce(const cli_call *call, const char *scenario, const char *const *paths)
{
    if (call->json) {
        json_t *files = json_array();
        for (size_t i = 0; i < tl_starter.count; i++)
            json_array_append_new(files, cli_json_text(paths[i]));
        return cli_print_json(
            call, json_pack("{so so}", "scenario", cli_json_text(scenario), "files", files));
    }
    for (size_t i = 0; i < tl_starter.count; i++) {
        fputs("Wrote ", stdout);
        cli_put(stdout, paths[i], 0);
        putchar('\n');
    }
    const char *word = cli_shell_word(scenario, call->arena);
    if (word)
        printf("\nEdit them, or try them as they are:\n  tlsim check %s\n  tlsim run %s\n", word,
               word);
    return word != NULL;
}

static bool init(const cli_call *call)
{
    tl_arena *arena = call->arena;
    const char *folder = call->operand_count > 0 ? call->operands[0] : "";
    size_t length = strlen(folder);
    const char *slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    bool replace = cli_value(call, "force");
    const char **paths = tl_arena_array(arena, const char *, tl_starter.count);
    const char *scenario = tl_arena_printf(arena, "%s%sscenario.yaml", folder, slash);
    if (!paths || !scenario)
        return false;

    /* All are checked before any is written, so that a refusal leaves nothing half done. */
    for (size_t i = 0; i < tl_starter.count; i++) {
        paths[i] = tl_arena_printf(arena, "%s%s%s", folder, slash, tl_starter.files[i].name);
        if (!paths[i] || !tl_draft_check(paths[i], replace, arena->error))
            return false;
    }
    if (!cli_make_folders(folder, arena))
        return false;
    for (size_t i = 0; i < tl_starter.count; i++) {
        const tl_embedded_file *file = &tl_starter.files[i];
        if (!tl_write_file(paths[i], file->bytes, file->size, replace, arena))
            return false;
    }
    return announce(call, scenario, paths);
}

static const cli_option options[] = {{"force", 0, NULL, "replace files that exist"}, {0}};

const cli_command cli_init = {
    .name = "init",
    .operands = "[DIR]",
    .max_operands = 1,
    .help = "write a commented scenario to start from",
    .options = options,
    .run = init,
};
