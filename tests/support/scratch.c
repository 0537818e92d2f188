#include "tests/support/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/check.h"

scratch scratch_create(void)
{
    scratch place;
    const char *parent = getenv("TMPDIR");
    snprintf(place.folder, sizeof place.folder, "%s/tlsim-test-XXXXXX", parent ? parent : "/tmp");
    assert_non_null(mkdtemp(place.folder));
    return place;
}

void scratch_write(const scratch *place, const char *name, const char *bytes, size_t size)
{
    char path[512];
    snprintf(path, sizeof path, "%s/%s", place->folder, name);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

void scratch_remove(const scratch *place)
{
    assert_int_equal(nftw(place->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}
