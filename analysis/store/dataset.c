#include "analysis/store/dataset.h"

#include <string.h>

#define CHUNK_BYTES ((size_t)256 * 1024)
#define COMPRESS_FROM_BYTES ((size_t)16 * 1024)
#define TRANSFER_BYTES ((size_t)32 * 1024)
#define MAX_READ_BYTES ((hssize_t)1 << 30)

size_t tl_h5_chunk_rows(size_t count, size_t row_size)
{
    if (count * row_size < COMPRESS_FROM_BYTES)
        return 0;
    return count < CHUNK_BYTES / row_size ? count : CHUNK_BYTES / row_size;
}

/* A short dataset lies in its own header, which saves a block of the file. */
static hid_t storage_for(hid_t type, hsize_t count)
{
    hid_t creation = tl_h5_untimed(H5P_DATASET_CREATE);
    H5Pset_dset_no_attrs_hint(creation, true);
    hsize_t chunk = tl_h5_chunk_rows(count, H5Tget_size(type));
    if (chunk == 0 && count > 0) {
        H5Pset_layout(creation, H5D_COMPACT);
    } else if (chunk > 0 && H5Tdetect_class(type, H5T_VLEN) <= 0) {
        H5Pset_chunk(creation, 1, &chunk);
        H5Pset_shuffle(creation);
        H5Pset_deflate(creation, TL_H5_DEFLATE_LEVEL);
    }
    return creation;
}

hid_t tl_h5_short_transfer(void)
{
    hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
    H5Pset_buffer(transfer, TRANSFER_BYTES, NULL, NULL);
    return transfer;
}

hid_t tl_h5_write_dataset(const tl_h5 *h5, hid_t parent, const char *name, hid_t type, hid_t space,
                          const void *values)
{
    if (!tl_h5_ok(h5))
        return H5I_INVALID_HID;
    hid_t stored = H5Tcopy(type);
    if (H5Tget_class(stored) == H5T_COMPOUND)
        H5Tpack(stored);
    hsize_t count = (hsize_t)H5Sget_simple_extent_npoints(space);
    hid_t links = tl_h5_utf8_links(), creation = storage_for(stored, count);
    hid_t dataset = tl_h5_checked(
        h5, H5Dcreate2(parent, name, stored, space, links, creation, H5P_DEFAULT), name);
    if (count > 0 && values) {
        hid_t transfer = tl_h5_short_transfer();
        tl_h5_checked(h5, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, transfer, values), name);
        H5Pclose(transfer);
    }
    H5Pclose(creation);
    H5Pclose(links);
    H5Tclose(stored);
    return dataset;
}

void tl_h5_write_text(const tl_h5 *h5, hid_t parent, const char *name, const char *text)
{
    hid_t type = tl_h5_text_type(H5T_VARIABLE), space = H5Screate(H5S_SCALAR);
    tl_h5_close(h5, tl_h5_write_dataset(h5, parent, name, type, space, &text));
    H5Sclose(space);
    H5Tclose(type);
}

const char *tl_h5_read_text(const tl_h5 *h5, hid_t parent, const char *name)
{
    hid_t dataset = tl_h5_open(h5, parent, name);
    if (!tl_h5_ok(h5))
        return "";
    char *read = NULL;
    hid_t type = tl_h5_text_type(H5T_VARIABLE), space = H5Dget_space(dataset);
    bool is_one = H5Sget_simple_extent_npoints(space) == 1;
    tl_h5_checked(h5, is_one ? H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, &read) : -1,
                  name);
    const char *text = read ? tl_arena_copy(h5->arena, read, strlen(read)) : NULL;
    H5free_memory(read);
    H5Sclose(space);
    H5Tclose(type);
    tl_h5_close(h5, dataset);
    return text ? text : "";
}

hid_t tl_h5_write_array(const tl_h5 *h5, hid_t parent, const char *name, hid_t type,
                        const void *values, size_t count)
{
    hid_t space = H5Screate_simple(1, &(hsize_t){count}, NULL);
    hid_t dataset = tl_h5_write_dataset(h5, parent, name, type, space, values);
    H5Sclose(space);
    return dataset;
}

static hid_t field_type(const tl_field *field)
{
    if (field->type == TL_FIELD_WORD || field->type == TL_FIELD_TEXT)
        return tl_h5_text_type(field->type == TL_FIELD_WORD ? TL_WORD_SIZE : H5T_VARIABLE);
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
        tl_h5_checked(h5,
                      H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, &(hsize_t){first_row}, size, bytes),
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
    tl_h5_checked(
        h5, bytes ? H5Dread(dataset, H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes) : -1,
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
    tl_h5_checked(
        h5,
        values ? H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) : -1,
        "a metric");
    return values;
}
