#include "analysis/store/seal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <zlib.h>

#define MARK "tlsim crc32 "
#define MARK_BYTES (sizeof MARK - 1)
#define SEAL_BYTES (MARK_BYTES + 8)
#define BLOCK_BYTES (64 * 1024)

/* The seal of the file's first `size` bytes. */
static bool work_out(int file, off_t size, char seal[SEAL_BYTES + 1])
{
    unsigned char block[BLOCK_BYTES];
    uLong sum = 0;
    for (off_t done = 0; done < size;) {
        size_t left = (size_t)(size - done);
        ssize_t got = pread(file, block, left < sizeof block ? left : sizeof block, done);
        if (got == 0)
            errno = EIO;
        if (got <= 0)
            return false;
        sum = crc32_z(sum, block, (size_t)got);
        done += got;
    }
    snprintf(seal, SEAL_BYTES + 1, MARK "%08x", (unsigned)sum);
    return true;
}

bool tl_seal(const char *path)
{
    int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return false;
    char seal[SEAL_BYTES + 1];
    off_t size = lseek(file, 0, SEEK_END);
    errno = ENOSPC; /* the cause of a short write, which sets none */
    bool sealed = size >= 0 && work_out(file, size, seal) &&
                  pwrite(file, seal, SEAL_BYTES, size) == (ssize_t)SEAL_BYTES;
    return close(file) == 0 && sealed;
}

tl_seal_state tl_seal_check(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return TL_SEAL_UNREADABLE;
    char found[SEAL_BYTES], due[SEAL_BYTES + 1];
    off_t size = lseek(file, -(off_t)SEAL_BYTES, SEEK_END);
    bool sealed = size >= 0 && pread(file, found, SEAL_BYTES, size) == (ssize_t)SEAL_BYTES &&
                  memcmp(found, MARK, MARK_BYTES) == 0;
    bool read = sealed && work_out(file, size, due);
    close(file);
    if (!read)
        return sealed ? TL_SEAL_UNREADABLE : TL_SEAL_ABSENT;
    return memcmp(found, due, SEAL_BYTES) == 0 ? TL_SEAL_WHOLE : TL_SEAL_BROKEN;
}
