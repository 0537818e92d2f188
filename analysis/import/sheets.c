/* The log's cells: those of a CSV file, of one sheet, or of several that share a header. */
#include <strings.h>

#include "analysis/import/headers.h"
#include "analysis/import/parts.h"
#include "models/input/preview.h"

#define MAX_ROWS ((size_t)5000000)
#define SHEET_JOINT "/" /* no sheet's name may hold it */

static bool read_sheet(tl_importer *log, const tl_file *file, tl_grid *grid)
{
    static const tl_header_judge judge = {tl_count_log_headers, NULL};
    if (!tl_table_preview(file, &judge, log->arena, grid))
        return false;
    const char *name = log->out->joins_sheets
                           ? tl_arena_printf(log->arena, "%s#%s", file->path, grid->sheet)
                           : NULL;
    for (size_t i = 0; name && i < grid->row_count; i++)
        grid->rows[i].where.file = name;
    return log->error->status == TL_OK;
}

static bool check_same_header(const tl_importer *log, const tl_grid_row *header)
{
    const tl_grid_row *first = log->body.rows;
    if (strcmp(header->where.file, first->where.file) == 0)
        return tl_reject(log->error, header->where, "--sheet names this sheet twice.");
    for (size_t i = 0; i < header->count || i < first->count; i++)
        if (strcasecmp(tl_grid_cell(header, i), tl_grid_cell(first, i)) != 0)
            return tl_reject(log->error, header->where,
                             "column %zu is \"%s\" here, but \"%s\" in the sheet \"%s\". Give all "
                             "sheets the same header.",
                             i + 1, tl_excerpt_of(tl_grid_cell(header, i)).text,
                             tl_excerpt_of(tl_grid_cell(first, i)).text, log->body.sheet);
    return true;
}

static bool append_sheet(tl_importer *log, const tl_file *file)
{
    tl_grid next, *all = &log->body;
    if (!read_sheet(log, file, &next) || !check_same_header(log, next.rows))
        return false;
    size_t added = next.row_count - 1;
    tl_grid_row *rows = tl_arena_array(log->arena, tl_grid_row, all->row_count + added);
    if (!rows)
        return false;
    memcpy(rows, all->rows, all->row_count * sizeof *rows);
    memcpy(rows + all->row_count, next.rows + 1, added * sizeof *rows);
    rows[0].width = next.rows[0].width > rows[0].width ? next.rows[0].width : rows[0].width;
    all->rows = rows;
    all->row_count += added;
    return true;
}

static bool read_named_sheets(tl_importer *log, tl_file file)
{
    const char *names = log->request->sheet ? log->request->sheet : file.sheet;
    log->out->joins_sheets = names && strstr(names, SHEET_JOINT);
    file.path = log->request->path;
    file.sheet = names;
    if (!log->out->joins_sheets)
        return read_sheet(log, &file, &log->body);
    for (const char *next = names; next;) {
        size_t length = strcspn(next, SHEET_JOINT);
        file.sheet = tl_arena_copy(log->arena, next, length);
        if (!file.sheet ||
            !(next == names ? read_sheet(log, &file, &log->body) : append_sheet(log, &file)))
            return false;
        next = next[length] ? next + length + 1 : NULL;
    }
    log->body.sheet = tl_arena_copy(log->arena, names, strlen(names));
    return log->body.sheet != NULL;
}

/* The file's bytes go as soon as they are cells. */
bool tl_log_read_sheets(tl_importer *log)
{
    tl_arena bytes = {.error = log->error};
    tl_files files = {.arena = &bytes, .folder = ""};
    const tl_file *file = tl_files_read(&files, log->request->path, TL_NOWHERE);
    bool read = file && read_named_sheets(log, *file);
    tl_arena_free(&bytes);
    if (!read)
        return false;
    tl_grid *grid = &log->body;
    log->header = *grid->rows++;
    grid->row_count--;
    log->out->sheet = grid->sheet;
    if (grid->rival_sheet)
        tl_log_warn(log,
                    "only the sheet \"%s\" was read, but \"%s\" looks like a "
                    "log too. Choose with --sheet, or join some: --sheet \"%s/%s\".",
                    grid->sheet, grid->rival_sheet, grid->sheet, grid->rival_sheet);
    return grid->row_count <= MAX_ROWS ||
           tl_reject(log->error, log->whole_file,
                     "there are over 5 million rows. Import a shorter period.");
}
