/* Commands. Each is one file, commands/NAME.c, that ends in its description, cli_NAME. The build
 * lists them in CLI_COMMANDS. Parsing and --help come from the description. */
#ifndef TLSIM_COMMAND_H
#define TLSIM_COMMAND_H

#include <stdint.h>

#include <jansson.h>

#include "command_list.h"
#include "sim/arena.h"
#include "sim/vector.h"

typedef struct {
    const char *name;
    char letter;
    const char *value; /* what --help calls it; NULL for a flag */
    const char *help;
} cli_option;

typedef struct {
    const char *name;
    const char *value;
} cli_argument;

/* One use of a command. Errors go to the arena's. */
typedef struct {
    tl_arena *arena;
    bool json;
    cli_argument *options; /* in the order given */
    size_t option_count;
    const char **operands;
    size_t operand_count;
    json_t *
        *partial_answer; /* a command that fails may leave a document here, for the error to join */
} cli_call;

typedef struct {
    const char *name;
    const char *operands; /* as the usage line shows them */
    size_t min_operands, max_operands;
    const char *help;
    const cli_option *options; /* ends in a row of zeros; --json and --help are added to all */
    bool (*run)(const cli_call *call);
} cli_command;

#define CLI_DECLARE_COMMAND(command) extern const cli_command command;
CLI_COMMANDS(CLI_DECLARE_COMMAND)

extern const cli_command *const cli_commands[];
extern const size_t cli_command_count;
extern const cli_option cli_common_options[];

const cli_command *cli_find_command(const char *name, tl_error *error);

/* `words` starts with the command's own name. */
bool cli_parse(const cli_command *command, int word_count, const char **words, cli_call *call);

/* An option's last value, "" for a flag, or NULL if it was not given. */
const char *cli_value(const cli_call *call, const char *name);

/* Leaves `count` alone if the option was not given. */
bool cli_count(const cli_call *call, const char *name, uint64_t min, uint64_t max, uint64_t *count);

#endif
