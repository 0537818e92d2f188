#include "cli/folders.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

bool cli_make_folders(const char *folder, tl_arena *arena)
{
    for (const char *end = folder + 1; end[-1]; end++) {
        if (*end != '/' && *end != '\0')
            continue;
        const char *part = tl_arena_copy(arena, folder, (size_t)(end - folder));
        if (!part)
            return false;
        if (mkdir(part, 0777) != 0 && errno != EEXIST)
            return tl_reject(arena->error, TL_NOWHERE,
                             "cannot make the folder %s: %s. Choose another.", part,
                             tl_reason_of(errno).text);
    }
    return true;
}
