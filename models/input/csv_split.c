#include "models/input/csv_split.h"

#include <assert.h>
#include <csv.h>
#include <string.h>

#include "models/input/text.h"
#include "sim/vector.h"

typedef struct {
    tl_grid *grid;
    char *free_text;        /* never ahead of what has been parsed */
    TL_VECTOR(char) record; /* the open row as it was written */
    const char **cells;     /* of the open row; the free slots follow them */
    tl_grid_row row;
    bool row_ended;
} splitter;

/* Exports write ="00123" to keep a spreadsheet from dropping the zeros. */
static const char *unwrap_formula(const char *cell, size_t *length)
{
    if (*length < 3 || cell[0] != '=' || cell[1] != '"' ||
        memchr(cell + 2, '"', *length - 2) != cell + *length - 1)
        return cell;
    *length -= 3;
    return tl_trim(cell + 2, length);
}

static void on_cell(void *bytes, size_t length, void *data)
{
    splitter *out = data;
    const char *cell = unwrap_formula(tl_trim(bytes ? bytes : "", &length), &length);
    memcpy(out->free_text, cell, length);
    out->free_text[length] = '\0';
    out->cells[out->row.width++] = out->free_text;
    out->free_text += length + 1;
    if (length > 0)
        out->row.count = out->row.width;
}

static void on_row(int terminator, void *data)
{
    (void)terminator;
    splitter *out = data;
    out->row.cells = out->cells;
    if (out->row.count > 0)
        out->grid->rows[out->grid->row_count++] = out->row;
    out->cells += out->row.count;
    out->row_ended = true;
}

static bool quotes_pair_up(const char *record, size_t size, char delimiter)
{
    struct csv_parser strict;
    csv_init(&strict, CSV_STRICT);
    csv_set_delim(&strict, (unsigned char)delimiter);
    bool paired = csv_parse(&strict, record, size, NULL, NULL, NULL) == size;
    csv_free(&strict);
    return paired;
}

static bool parse_line(struct csv_parser *parser, const char *text, size_t length, splitter *out)
{
    if (!tl_vector_reserve(&out->record, out->record.count + length + 1))
        return false;
    assert(out->record.items);
    char *line = memcpy(out->record.items + out->record.count, text, length);
    line[length++] = '\n';
    out->record.count += length;
    return csv_parse(parser, line, length, on_cell, on_row, out) == length;
}

/* A stray quote, as in `48" pallet`, is let pass within a line. A row of several lines must be
 * flawless, or one missing quote would swallow the rows below it. */
static bool split_rows(struct csv_parser *parser, const char *text, const char *end, tl_where where,
                       splitter *out, tl_error *error)
{
    while (text < end) {
        out->record.count = 0;
        out->row = (tl_grid_row){.where = where};
        for (out->row_ended = false; !out->row_ended && text < end; where.line++) {
            const char *newline = memchr(text, '\n', (size_t)(end - text));
            size_t length = (size_t)((newline ? newline : end) - text);
            if (!parse_line(parser, text, length, out))
                return tl_out_of_memory(error);
            text = newline ? newline + 1 : end;
        }
        bool one_line = where.line == out->row.where.line + 1;
        if (!out->row_ended || !(one_line || quotes_pair_up(out->record.items, out->record.count,
                                                            out->grid->delimiter)))
            return tl_reject(error, out->row.where,
                             "a quote opens in this row and is not closed at the end of its cell. "
                             "Close it, and write a quote inside a quoted cell twice (\"\").");
    }
    return true;
}

bool tl_csv_split(char *text, size_t size, char delimiter, tl_where start, tl_arena *arena,
                  tl_grid *grid)
{
    size_t lines = 1;
    size_t delimiters = 0;
    for (size_t i = 0; i < size; i++) {
        lines += text[i] == '\n';
        delimiters += text[i] == delimiter;
    }
    *grid = (tl_grid){.rows = tl_arena_array(arena, tl_grid_row, lines), .delimiter = delimiter};
    splitter out = {.grid = grid,
                    .free_text = text,
                    .cells = tl_arena_array(arena, const char *, lines + delimiters)};
    if (!grid->rows || !out.cells)
        return false;

    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | CSV_APPEND_NULL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    /* libcsv grows a cell by this much at a time; an unclosed quote makes one of the whole file. */
    csv_set_blk_size(&parser, size / 16 + 128);
    bool ok = split_rows(&parser, text, text + size, start, &out, arena->error);
    csv_free(&parser);
    tl_vector_free(&out.record);
    return ok;
}
