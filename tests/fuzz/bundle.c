#include "tests/fuzz/bundle.h"

#include <string.h>
#include <zip.h>

#define OPENING "\n==> "
#define CLOSING " <==\n"

static const char *find(const char *from, const char *end, const char *mark)
{
    size_t length = strlen(mark);
    for (; (from = memchr(from, mark[0], (size_t)(end - from))); from++)
        if ((size_t)(end - from) >= length && memcmp(from, mark, length) == 0)
            return from;
    return NULL;
}

static tl_file *new_file(const char *name, const char *bytes, size_t size, tl_arena *arena)
{
    tl_file file = {name, name, tl_arena_copy(arena, bytes, size), size};
    return tl_arena_copy(arena, &file, sizeof file);
}

tl_file *bundle_split(const char *bytes, size_t size, tl_arena *arena)
{
    const char *name = BUNDLE_MAIN, *end = bytes + size;
    tl_file *first = NULL;
    for (tl_file **link = &first;; link = &(*link)->next) {
        const char *opening = find(bytes, end, OPENING);
        const char *next_name = opening ? opening + strlen(OPENING) : end;
        const char *closing = find(next_name, end, CLOSING);
        *link = new_file(name, bytes, (size_t)((closing ? opening : end) - bytes), arena);
        if (!closing)
            return first;
        name = tl_arena_copy(arena, next_name, (size_t)(closing - next_name));
        bytes = closing + strlen(CLOSING);
    }
}

/* A part whose name libzip refuses is left out. */
static void add_part(zip_t *zip, const tl_file *part)
{
    zip_source_t *source = zip_source_buffer(zip, part->bytes, part->size, 0);
    zip_int64_t index = zip_file_add(zip, part->name, source, 0);
    if (index < 0)
        zip_source_free(source);
    else
        zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

tl_file *bundle_zip(const tl_file *bundle, tl_arena *arena)
{
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    zip_source_keep(memory);
    for (const tl_file *part = bundle->next; part; part = part->next)
        add_part(zip, part);
    if (zip_close(zip) != 0)
        zip_discard(zip);

    tl_file *archive = new_file(BUNDLE_MAIN, "", 0, arena);
    zip_stat_t status;
    if (zip_source_stat(memory, &status) == 0 && zip_source_open(memory) == 0) {
        char *bytes = tl_arena_alloc(arena, status.size + 1, 1);
        archive->size = (size_t)zip_source_read(memory, bytes, status.size);
        archive->bytes = bytes;
        zip_source_close(memory);
    }
    zip_source_free(memory);
    return archive;
}

/* The linker's --wrap fixes these names, and leaves no room for a context. */
// NOLINTBEGIN(bugprone-reserved-identifier,cppcoreguidelines-avoid-non-const-global-variables)
static const tl_file *served;

const tl_file *__real_tl_files_read(tl_files *files, const char *name, tl_where asked_at);

const tl_file *__wrap_tl_files_read(tl_files *files, const char *name, tl_where asked_at)
{
    tl_file **link = &files->first;
    for (const tl_file *file = served; file && !files->sealed; file = file->next) {
        *link = new_file(file->name, file->bytes, file->size, files->arena);
        link = &(*link)->next;
    }
    files->sealed = true;
    return __real_tl_files_read(files, name, asked_at);
}
// NOLINTEND(bugprone-reserved-identifier,cppcoreguidelines-avoid-non-const-global-variables)

void bundle_serve(const tl_file *bundle)
{
    served = bundle;
}
