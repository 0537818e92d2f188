#include "analysis/store/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool blame_system(tl_status status, const char *target, const char *cure, tl_error *error)
{
    tl_error_set(error, status, TL_NOWHERE, "cannot write %s: %s.%s", target,
                 tl_reason_of(errno).text, cure);
    return false;
}

bool tl_draft_blame_folder(const char *target, tl_error *error)
{
    if (errno == ENOSPC || errno == EDQUOT || errno == EIO)
        return blame_system(TL_FAILED, target, "", error);
    return blame_system(TL_BAD_INPUT, target, " Choose a folder that exists and can be written.",
                        error);
}

static const char *draft_path(const char *target, int attempt, tl_arena *arena)
{
    return tl_arena_printf(arena, "%s.part%d", target, attempt);
}

void tl_draft_sweep(const char *target, tl_arena *arena)
{
    const char *path;
    for (int attempt = 1; (path = draft_path(target, attempt, arena)) && unlink(path) == 0;)
        attempt++;
}

bool tl_draft_check(const char *target, bool replace, tl_error *error)
{
    struct stat status;
    if (target[0] == '\0')
        return tl_reject(error, TL_NOWHERE, "the output file's name is empty.");
    if (stat(target, &status) != 0)
        return true;
    if (!S_ISREG(status.st_mode))
        return tl_reject(error, TL_NOWHERE, "%s is not a plain file. Name a file to write.",
                         target);
    return replace ||
           tl_reject(error, TL_NOWHERE,
                     "%s exists already. Choose another name, or add --force to replace it.",
                     target);
}

bool tl_draft_begin(tl_draft *draft, const char *target, bool replace, tl_arena *arena)
{
    *draft = (tl_draft){.target = target, .replace = replace};
    if (!tl_draft_check(target, replace, arena->error))
        return false;
    for (int attempt = 1;; attempt++) {
        const char *path = draft_path(target, attempt, arena);
        int file = path ? open(path, O_WRONLY | O_CREAT | O_EXCL, 0666) : -1;
        if (file >= 0) {
            close(file);
            draft->path = path;
            return true;
        }
        if (!path || errno != EEXIST)
            return tl_draft_blame_folder(target, arena->error);
    }
}

static bool sync_file(const char *path)
{
    int file = open(path, O_RDWR);
    bool synced = file >= 0 && fsync(file) == 0;
    if (file >= 0)
        close(file);
    return synced;
}

/* Makes the new name last through a power cut. Not every file system can. */
static void sync_folder(const char *target)
{
    char *copy = strdup(target);
    int folder = copy ? open(dirname(copy), O_RDONLY) : -1;
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    free(copy);
}

/* A hard link never replaces anything. Where the file system has none, a check must do. */
static bool publish(const tl_draft *draft)
{
    if (!draft->replace && link(draft->path, draft->target) == 0)
        return unlink(draft->path) == 0;
    if (!draft->replace && access(draft->target, F_OK) == 0) {
        errno = EEXIST;
        return false;
    }
    return rename(draft->path, draft->target) == 0;
}

bool tl_draft_end(const tl_draft *draft, tl_error *error)
{
    if (error->status == TL_OK && !sync_file(draft->path))
        blame_system(TL_FAILED, draft->target, "", error);
    if (error->status != TL_OK) {
        if (draft->path)
            unlink(draft->path);
        return false;
    }
    if (publish(draft)) {
        sync_folder(draft->target);
        return true;
    }
    blame_system(TL_FAILED, draft->target, "", error);
    tl_error_append(error, " The finished file is kept as %s.", draft->path);
    return false;
}

bool tl_write_file(const char *target, const void *bytes, size_t size, bool replace,
                   tl_arena *arena)
{
    tl_draft draft;
    if (!tl_draft_begin(&draft, target, replace, arena))
        return false;
    FILE *file = fopen(draft.path, "wb");
    bool written = file && fwrite(bytes, 1, size, file) == size;
    if ((file && fclose(file) != 0) || !written)
        blame_system(TL_FAILED, target, "", arena->error);
    return tl_draft_end(&draft, arena->error);
}
