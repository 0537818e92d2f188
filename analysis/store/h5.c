#include "analysis/store/h5.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define CHUNK_BYTES ((size_t)256 * 1024)
#define COMPRESS_FROM_BYTES ((size_t)16 * 1024)
#define CACHE_BYTES ((size_t)256 * 1024)
#define MAX_READ_BYTES ((hssize_t)1 << 30)

bool tl_h5_ok(const tl_h5 *h5)
{
    return h5->arena->error->status == TL_OK;
}

/* HDF5's own clean-up at exit crashes on a file that could not be closed, as on a full disk. */
void tl_h5_silence(void)
{
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

/* Passes on what HDF5 returned, which is negative after a failure. */
static hid_t checked(const tl_h5 *h5, hid_t result, const char *name)
{
    if (result >= 0)
        return result;
    char reason[128] = "HDF5 gave no reason";
    if (errno != 0)
        strerror_r(errno, reason, sizeof reason);
    if (h5->reading)
        tl_reject(h5->arena->error, (tl_where){.file = h5->path},
                  "cannot read \"%s\": the file is damaged, or was not written by `tlsim run`.",
                  name);
    else
        tl_fail(h5->arena->error, "cannot write %s: %s.", h5->path, reason);
    return result;
}

static hid_t untimed(hid_t property_class)
{
    hid_t properties = H5Pcreate(property_class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

static hid_t utf8_links(void)
{
    hid_t properties = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_char_encoding(properties, H5T_CSET_UTF8);
    return properties;
}

/* A results file is written under another name and never changed, so it needs no lock; and locks
 * fail on some network file systems. Each object is visited once, so a small cache will do; the
 * default one grows to hundreds of megabytes. */
static hid_t file_access(void)
{
    hid_t properties = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(properties, false, true);
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    H5Pget_mdc_config(properties, &cache);
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = cache.max_size = CACHE_BYTES;
    H5Pset_mdc_config(properties, &cache);
    return properties;
}

static hid_t text_type(size_t size)
{
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    if (size == H5T_VARIABLE)
        H5Tset_cset(type, H5T_CSET_UTF8);
    else
        H5Tset_strpad(type, H5T_STR_NULLPAD);
    return type;
}

hid_t tl_h5_create_file(const tl_h5 *h5, const char *path)
{
    tl_h5_silence();
    hid_t creation = untimed(H5P_FILE_CREATE), access = file_access();
    hid_t file = checked(h5, H5Fcreate(path, H5F_ACC_TRUNC, creation, access), "/");
    H5Pclose(creation);
    H5Pclose(access);
    return file;
}

hid_t tl_h5_open_file(const tl_h5 *h5)
{
    tl_h5_silence();
    hid_t access = file_access();
    hid_t file = checked(h5, H5Fopen(h5->path, H5F_ACC_RDONLY, access), "/");
    H5Pclose(access);
    return file;
}

void tl_h5_close(const tl_h5 *h5, hid_t object)
{
    if (object > 0)
        checked(h5, H5Iget_type(object) == H5I_FILE ? H5Fclose(object) : H5Oclose(object), "/");
}

const char *tl_h5_name(const char *text, tl_arena *arena)
{
    char *name = tl_arena_alloc(arena, strlen(text) + 1, 3);
    bool only_dot = strcmp(text, ".") == 0;
    for (char *end = name; name && *text; text++)
        if (*text == '/' || *text == '%' || only_dot)
            end += sprintf(end, "%%%02X", (unsigned)*text);
        else
            *end++ = *text;
    return name;
}

tl_h5_numeral_text tl_h5_numeral(uint64_t number)
{
    tl_h5_numeral_text numeral;
    snprintf(numeral.text, sizeof numeral.text, "%" PRIu64, number);
    return numeral;
}

hid_t tl_h5_create_group(const tl_h5 *h5, hid_t parent, const char *name)
{
    if (!tl_h5_ok(h5))
        return H5I_INVALID_HID;
    hid_t links = utf8_links(), creation = untimed(H5P_GROUP_CREATE);
    hid_t group = checked(h5, H5Gcreate2(parent, name, links, creation, H5P_DEFAULT), name);
    H5Pclose(links);
    H5Pclose(creation);
    return group;
}

/* Only hard links are followed, so a file cannot send the reader to another. */
hid_t tl_h5_open(const tl_h5 *h5, hid_t parent, const char *name)
{
    if (!tl_h5_ok(h5))
        return H5I_INVALID_HID;
    H5L_info_t link;
    bool hard = H5Lget_info(parent, name, &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
    return checked(h5, hard ? H5Oopen(parent, name, H5P_DEFAULT) : H5I_INVALID_HID, name);
}

void tl_h5_copy(const tl_h5 *h5, hid_t original, hid_t parent, const char *name)
{
    if (!tl_h5_ok(h5))
        return;
    hid_t links = utf8_links();
    checked(h5, H5Ocopy(original, ".", parent, name, H5P_DEFAULT, links), name);
    H5Pclose(links);
}

void tl_h5_unlink(const tl_h5 *h5, hid_t parent, const char *name)
{
    if (tl_h5_ok(h5))
        checked(h5, H5Ldelete(parent, name, H5P_DEFAULT), name);
}

typedef struct {
    tl_arena *arena;
    TL_VECTOR(const char *) names;
} member_list;

static herr_t add_member(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)group;
    (void)link;
    member_list *list = context;
    const char *copy = tl_arena_copy(list->arena, name, strlen(name));
    return (copy && tl_vector_push(&list->names, copy)) || tl_out_of_memory(list->arena->error)
               ? 0
               : -1;
}

const char **tl_h5_members(const tl_h5 *h5, hid_t group, size_t *count)
{
    member_list list = {.arena = h5->arena};
    if (tl_h5_ok(h5))
        checked(h5, H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, NULL, add_member, &list),
                "a group");
    const char **names =
        tl_arena_copy(h5->arena, list.names.items, list.names.count * sizeof *names);
    *count = tl_h5_ok(h5) ? list.names.count : 0;
    tl_vector_free(&list.names);
    return names;
}

void tl_h5_set_number(const tl_h5 *h5, hid_t object, const char *name, hid_t type,
                      const void *value)
{
    if (!tl_h5_ok(h5))
        return;
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    checked(h5, H5Awrite(attribute, type, value), name);
    H5Aclose(attribute);
    H5Sclose(space);
}

void tl_h5_set_text(const tl_h5 *h5, hid_t object, const char *name, const char *text)
{
    hid_t type = text_type(H5T_VARIABLE);
    tl_h5_set_number(h5, object, name, type, &text);
    H5Tclose(type);
}

bool tl_h5_has(const tl_h5 *h5, hid_t object, const char *name)
{
    return tl_h5_ok(h5) && H5Aexists(object, name) > 0;
}

void tl_h5_get_number(const tl_h5 *h5, hid_t object, const char *name, hid_t type, void *value)
{
    if (!tl_h5_ok(h5))
        return;
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    checked(h5, H5Sget_simple_extent_npoints(space) == 1 ? H5Aread(attribute, type, value) : -1,
            name);
    H5Sclose(space);
    H5Aclose(attribute);
}

const char *tl_h5_get_text(const tl_h5 *h5, hid_t object, const char *name)
{
    char *read = NULL;
    hid_t type = text_type(H5T_VARIABLE);
    tl_h5_get_number(h5, object, name, type, &read);
    H5Tclose(type);
    const char *text = read ? tl_arena_copy(h5->arena, read, strlen(read)) : NULL;
    H5free_memory(read);
    return text ? text : "";
}

void tl_h5_unset(const tl_h5 *h5, hid_t object, const char *name)
{
    if (tl_h5_has(h5, object, name))
        checked(h5, H5Adelete(object, name), name);
}

void tl_h5_set_count(const tl_h5 *h5, hid_t object, const char *name, uint64_t count)
{
    tl_h5_set_number(h5, object, name, H5T_NATIVE_INT32, &(int32_t){(int32_t)count});
}

uint32_t tl_h5_get_count(const tl_h5 *h5, hid_t object, const char *name)
{
    uint32_t count = 0;
    if (tl_h5_has(h5, object, name))
        tl_h5_get_number(h5, object, name, H5T_NATIVE_UINT32, &count);
    return count;
}

size_t tl_h5_chunk_rows(size_t count, size_t row_size)
{
    if (count * row_size < COMPRESS_FROM_BYTES)
        return 0;
    return count < CHUNK_BYTES / row_size ? count : CHUNK_BYTES / row_size;
}

static hid_t write_dataset(const tl_h5 *h5, hid_t parent, const char *name, hid_t type, hid_t space,
                           const void *values)
{
    if (!tl_h5_ok(h5))
        return H5I_INVALID_HID;
    hid_t stored = H5Tcopy(type), links = utf8_links(), creation = untimed(H5P_DATASET_CREATE);
    if (H5Tget_class(stored) == H5T_COMPOUND)
        H5Tpack(stored);
    hsize_t count = (hsize_t)H5Sget_simple_extent_npoints(space);
    hsize_t chunk = tl_h5_chunk_rows(count, H5Tget_size(stored));
    if (chunk > 0 && H5Tdetect_class(stored, H5T_VLEN) <= 0) {
        H5Pset_chunk(creation, 1, &chunk);
        H5Pset_shuffle(creation);
        H5Pset_deflate(creation, TL_H5_DEFLATE_LEVEL);
    }
    hid_t dataset =
        checked(h5, H5Dcreate2(parent, name, stored, space, links, creation, H5P_DEFAULT), name);
    if (count > 0 && values)
        checked(h5, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), name);
    H5Pclose(creation);
    H5Pclose(links);
    H5Tclose(stored);
    return dataset;
}

void tl_h5_write_text(const tl_h5 *h5, hid_t parent, const char *name, const char *text)
{
    hid_t type = text_type(H5T_VARIABLE), space = H5Screate(H5S_SCALAR);
    tl_h5_close(h5, write_dataset(h5, parent, name, type, space, &text));
    H5Sclose(space);
    H5Tclose(type);
}

hid_t tl_h5_write_array(const tl_h5 *h5, hid_t parent, const char *name, hid_t type,
                        const void *values, size_t count)
{
    hid_t space = H5Screate_simple(1, &(hsize_t){count}, NULL);
    hid_t dataset = write_dataset(h5, parent, name, type, space, values);
    H5Sclose(space);
    return dataset;
}

static hid_t field_type(const tl_field *field)
{
    if (field->type == TL_FIELD_WORD || field->type == TL_FIELD_TEXT)
        return text_type(field->type == TL_FIELD_WORD ? TL_WORD_SIZE : H5T_VARIABLE);
    return H5Tcopy(field->type == TL_FIELD_REAL ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT32);
}

size_t tl_h5_field_size(const tl_field *field)
{
    static const size_t sizes[] = {[TL_FIELD_REAL] = sizeof(double),
                                   [TL_FIELD_INTEGER] = sizeof(int32_t),
                                   [TL_FIELD_WORD] = TL_WORD_SIZE,
                                   [TL_FIELD_TEXT] = sizeof(const char *)};
    return sizes[field->type];
}

size_t tl_h5_row_size(const tl_layout *layout)
{
    size_t size = 0;
    for (size_t f = 0; f < layout->field_count; f++)
        size += tl_h5_field_size(&layout->fields[f]);
    return size;
}

static hid_t write_rows(const tl_h5 *h5, hid_t parent, const tl_layout *layout, bool packed,
                        const void *rows, size_t count)
{
    hid_t row = H5Tcreate(H5T_COMPOUND, packed ? tl_h5_row_size(layout) : layout->row_size);
    size_t packed_offset = 0;
    for (size_t f = 0; f < layout->field_count; f++) {
        const tl_field *field = &layout->fields[f];
        hid_t type = field_type(field);
        H5Tinsert(row, field->name, packed ? packed_offset : field->offset, type);
        H5Tclose(type);
        packed_offset += tl_h5_field_size(field);
    }
    hid_t dataset = tl_h5_write_array(h5, parent, layout->name, row, rows, count);
    H5Tclose(row);
    return dataset;
}

void tl_h5_write_table(const tl_h5 *h5, hid_t parent, const tl_layout *layout, const void *rows,
                       size_t count)
{
    tl_h5_close(h5, write_rows(h5, parent, layout, false, rows, count));
}

hid_t tl_h5_write_packed_table(const tl_h5 *h5, hid_t parent, const tl_layout *layout,
                               const void *rows, size_t count)
{
    return write_rows(h5, parent, layout, true, rows, count);
}

void tl_h5_write_chunk(const tl_h5 *h5, hid_t dataset, size_t first_row, const void *bytes,
                       size_t size)
{
    if (tl_h5_ok(h5))
        checked(h5, H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, &(hsize_t){first_row}, size, bytes),
                "a table");
}

const char *tl_h5_read_bytes(const tl_h5 *h5, hid_t dataset, size_t *size)
{
    if (!tl_h5_ok(h5))
        return NULL;
    hid_t space = H5Dget_space(dataset);
    hssize_t count = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    *size = (size_t)count;
    char *bytes =
        count >= 0 && count <= MAX_READ_BYTES ? tl_arena_array(h5->arena, char, *size + 1) : NULL;
    checked(h5,
            bytes ? H5Dread(dataset, H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes) : -1,
            "an input");
    return bytes;
}

const double *tl_h5_read_doubles(const tl_h5 *h5, hid_t dataset, size_t count)
{
    if (!tl_h5_ok(h5))
        return NULL;
    hid_t space = H5Dget_space(dataset);
    bool fits = H5Sget_simple_extent_npoints(space) == (hssize_t)count;
    H5Sclose(space);
    double *values = fits ? tl_arena_array(h5->arena, double, count) : NULL;
    checked(h5,
            values ? H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values)
                   : -1,
            "a metric");
    return values;
}
