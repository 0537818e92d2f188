#include "analysis/store/table.h"

#include <math.h>
#include <string.h>

#include "analysis/store/rows.h"

typedef struct {
    const tl_layout *layout;
    tl_arena *arena;
    size_t *columns; /* by field; past the last column for one that is not stored */
    TL_VECTOR(char) bytes;
} filling;

static void find_columns(filling *table, const tl_stored_row *header)
{
    for (size_t f = 0; f < table->layout->field_count; f++)
        while (table->columns[f] < header->column_count &&
               strcmp(header->names[table->columns[f]], table->layout->fields[f].name) != 0)
            table->columns[f]++;
}

static void set_field(void *at, const tl_field *field, tl_stored_cell cell, tl_arena *arena)
{
    const char *text = cell.text ? cell.text : "";
    if (field->type == TL_FIELD_REAL)
        *(double *)at = cell.number;
    else if (field->type == TL_FIELD_INTEGER)
        *(int32_t *)at = fabs(cell.number) <= INT32_MAX ? (int32_t)cell.number : -1;
    else if (field->type == TL_FIELD_WORD)
        strncpy(at, text, TL_WORD_SIZE - 1);
    else
        *(const char **)at = tl_arena_copy(arena, text, strlen(text));
}

static void add_row(void *context, const tl_stored_row *row)
{
    filling *table = context;
    const tl_layout *layout = table->layout;
    if (!row->cells) {
        find_columns(table, row);
        return;
    }
    if (!tl_vector_reserve(&table->bytes, table->bytes.count + layout->row_size)) {
        tl_out_of_memory(table->arena->error);
        return;
    }
    char *fresh = memset(table->bytes.items + table->bytes.count, 0, layout->row_size);
    table->bytes.count += layout->row_size;
    for (size_t f = 0; f < layout->field_count; f++) {
        size_t column = table->columns[f];
        set_field(fresh + layout->fields[f].offset, &layout->fields[f],
                  column < row->column_count ? row->cells[column] : (tl_stored_cell){0},
                  table->arena);
    }
}

void *tl_read_table(const tl_h5 *h5, hid_t parent, const tl_layout *layout, size_t *count)
{
    filling table = {layout, h5->arena, .columns = NULL};
    table.columns = tl_arena_array(h5->arena, size_t, layout->field_count);
    if (tl_h5_ok(h5) && H5Lexists(parent, layout->name, H5P_DEFAULT) > 0)
        tl_visit_rows(h5, parent, layout->name, add_row, &table);
    void *rows = tl_arena_copy(h5->arena, table.bytes.items, table.bytes.count);
    *count = tl_h5_ok(h5) ? table.bytes.count / layout->row_size : 0;
    tl_vector_free(&table.bytes);
    return rows;
}
