/* Which of a header's cells is which wanted column? */
#include "models/input/table_parts.h"

#include <string.h>

#include "sim/vector.h"

#define MAX_ALSO TL_COUNT(((tl_column *)NULL)->also)
#define MAX_HEADERS_LISTED 12

static void add_heading(tl_table *table, const char *name, size_t column, bool is_own)
{
    tl_heading heading = {.column = column, .is_own = is_own};
    if (name && tl_fold(name, TL_FOLD_HEADER, &heading.folded) && heading.folded.text[0])
        table->headings[table->heading_count++] = heading;
}

bool tl_table_list_headings(tl_table *table, tl_arena *arena)
{
    table->headings = tl_arena_array(arena, tl_heading, table->column_count * (1 + MAX_ALSO));
    if (!table->headings)
        return false;
    for (size_t i = 0; i < table->column_count; i++)
        add_heading(table, table->columns[i].wanted.name, i, true);
    for (size_t i = 0; i < table->column_count; i++)
        for (size_t k = 0; k < MAX_ALSO; k++)
            add_heading(table, table->columns[i].wanted.also[k], i, false);
    return true;
}

const tl_heading *tl_table_heading(const tl_table *table, const char *cell)
{
    tl_folded folded;
    if (!tl_fold(cell, TL_FOLD_HEADER, &folded))
        return NULL;
    const char *bare = folded.text + (folded.text[0] == '#'); /* NumPy comments out its header */
    for (size_t i = 0; i < table->heading_count; i++) {
        const char *known = table->headings[i].folded.text;
        if (strcmp(known, known[0] == '#' ? folded.text : bare) == 0)
            return &table->headings[i];
    }
    return NULL;
}

size_t tl_table_count_headings(const tl_grid_row *row, const void *table)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += tl_table_heading(table, row->cells[i]) != NULL;
    return count;
}

void tl_table_append_column_names(const tl_table *table)
{
    for (size_t i = 0; i < table->column_count; i++)
        tl_error_append(table->error, "%s%s%s", i == 0 ? " The columns are " : ", ",
                        table->columns[i].wanted.name,
                        table->columns[i].wanted.required ? "" : " (optional)");
    tl_error_append(table->error, ".");
}

/* Leaves the position as it is where no cell has such a name. */
static bool locate(tl_table *table, size_t column, const tl_grid_row *header, bool by_own_name)
{
    tl_table_column *found = &table->columns[column];
    for (size_t i = 0; i < header->count; i++) {
        const tl_heading *heading = tl_table_heading(table, header->cells[i]);
        if (!heading || heading->column != column || heading->is_own != by_own_name)
            continue;
        if (found->position != TL_NOT_FOUND)
            return tl_reject(table->error, header->where,
                             "the column \"%s\" stands twice, as \"%s\" (column %zu) and \"%s\" "
                             "(column %zu). Remove or rename one.",
                             found->wanted.name, header->cells[found->position],
                             found->position + 1, header->cells[i], i + 1);
        found->position = i;
    }
    return true;
}

/* The header's cell that is closest to the name and is no other column's, or NULL. */
static const char *near_miss(const tl_table *table, const tl_grid_row *header, const char *name)
{
    size_t closest = name ? tl_closest(header->cells, header->count, name) : TL_NOT_FOUND;
    if (closest == TL_NOT_FOUND || tl_table_heading(table, header->cells[closest]))
        return NULL;
    return header->cells[closest];
}

static bool reject_missing(const tl_table *table, const tl_column *column,
                           const tl_grid_row *header)
{
    if (table->is_inline)
        return tl_reject(table->error, header->where, "this row has no \"%s\". Add it.",
                         column->name);
    tl_reject(table->error, header->where, "there is no column \"%s\". The header has",
              column->name);
    for (size_t i = 0; i < header->count && i < MAX_HEADERS_LISTED; i++)
        tl_error_append(table->error, "%s \"%s\"", i > 0 ? "," : "",
                        tl_excerpt_of(header->cells[i]).text);
    if (header->count > MAX_HEADERS_LISTED)
        tl_error_append(table->error, " and %u more", header->count - MAX_HEADERS_LISTED);

    const char *near = near_miss(table, header, column->name);
    for (size_t k = 0; !near && k < MAX_ALSO; k++)
        near = near_miss(table, header, column->also[k]);
    if (near) {
        tl_error_append(table->error, ". If \"%s\" is meant, rename it \"%s\".", near,
                        column->name);
    } else {
        tl_error_append(table->error, ". Add or rename one.");
        tl_table_append_column_names(table);
    }
    return false;
}

bool tl_table_match_header(tl_table *table, const tl_grid_row *header)
{
    for (size_t i = 0; i < table->column_count; i++) {
        tl_table_column *column = &table->columns[i];
        column->position = TL_NOT_FOUND;
        if (!locate(table, i, header, true) ||
            (column->position == TL_NOT_FOUND && !locate(table, i, header, false)))
            return false;
        if (column->position == TL_NOT_FOUND && column->wanted.required)
            return reject_missing(table, &column->wanted, header);
    }
    return true;
}
