/* Preloaded into tlsim, this makes one kind of call fail as on a full disk.
 *
 * FAULT_CALL is pwrite, sync or rename. FAULT_FILE is a part of the file's name. A write takes the
 * file's first FAULT_BYTES, and so may be cut short. */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/types.h>

long syscall(long number, ...);

static bool fails_by_name(const char *call, const char *path)
{
    const char *chosen = getenv("FAULT_CALL"), *part = getenv("FAULT_FILE");
    const char *name = strrchr(path, '/') ? strrchr(path, '/') : path;
    bool fails = chosen && part && strcmp(chosen, call) == 0 && strstr(name, part);
    if (fails)
        errno = ENOSPC;
    return fails;
}

static bool fails(const char *call, int file)
{
    char link_name[64], path[4096] = "";
    snprintf(link_name, sizeof link_name, "/proc/self/fd/%d", file);
    syscall(SYS_readlinkat, AT_FDCWD, link_name, path, sizeof path - 1);
    return fails_by_name(call, path);
}

ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    const char *limit = getenv("FAULT_BYTES");
    if (limit && fails("pwrite", file)) {
        long room = strtol(limit, NULL, 10) - offset;
        if (room <= 0)
            return -1;
        size = size < (size_t)room ? size : (size_t)room;
    }
    return syscall(SYS_pwrite64, file, bytes, size, offset);
}

ssize_t pwrite64(int file, const void *bytes, size_t size, off_t offset)
{
    return pwrite(file, bytes, size, offset);
}

int fsync(int file)
{
    return fails("sync", file) ? -1 : (int)syscall(SYS_fsync, file);
}

int fdatasync(int file)
{
    return fsync(file);
}

int rename(const char *old, const char *new)
{
    return fails_by_name("rename", old) ? -1 : renameat(AT_FDCWD, old, AT_FDCWD, new);
}
