/* replay TARGET FILE... gives each file to a target as the fuzzer would, and prints a line for
 * each: "read", or why it was refused. Without arguments it lists the targets. */
#include <stdio.h>
#include <string.h>

#include "tests/fuzz/targets.h"

#define MAX_BYTES ((size_t)1 << 20U)

static bool replay(const fuzz_target *target, const char *path)
{
    static char bytes[MAX_BYTES];
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return false;
    }
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    tl_error error = fuzz_try(target, bytes, size);
    for (char *end = error.message; (end = strchr(end, '\n'));)
        *end = ' ';
    puts(error.status == TL_OK ? "read" : error.message);
    return true;
}

int main(int argc, char **argv)
{
    const fuzz_target *target = fuzz_find_target(argv[1]);
    if (!target) {
        for (target = fuzz_targets; target->name; target++)
            puts(target->name);
        return argc > 1 ? 2 : 0;
    }
    for (int i = 2; i < argc; i++)
        if (!replay(target, argv[i]))
            return 2;
    return 0;
}
