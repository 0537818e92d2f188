#include "models/input/preview.h"

#include <string.h>

#include "models/input/csv.h"
#include "models/input/text.h"
#include "models/input/xlsx.h"

static bool read_any(const tl_file *file, tl_where asked_at, const tl_header_judge *judge,
                     tl_arena *arena, tl_grid *grid)
{
    if (file->size >= 4 && memcmp(file->bytes, "PK\3\4", 4) == 0)
        return tl_xlsx_read(file, asked_at, judge, arena, grid);
    if (!tl_csv_read(file, asked_at, judge, arena, grid))
        return false;
    return !file->sheet ||
           tl_reject(arena->error, asked_at,
                     "\"%s\" is text, not a workbook, so it has no sheet \"%s\". Name none.",
                     file->path, tl_excerpt_of(file->sheet).text);
}

bool tl_grid_read(const tl_file *file, tl_where asked_at, const tl_header_judge *judge,
                  tl_arena *arena, tl_grid *grid)
{
    if (!read_any(file, asked_at, judge, arena, grid))
        return false;
    return !grid->rival_sheet ||
           tl_reject(arena->error, asked_at,
                     "in \"%s\", the sheets \"%s\" and \"%s\" could both be this table. Name one, "
                     "as in \"%s#%s\".",
                     file->path, tl_excerpt_of(grid->sheet).text,
                     tl_excerpt_of(grid->rival_sheet).text, file->name,
                     tl_excerpt_of(grid->sheet).text);
}

bool tl_table_preview(const tl_file *file, const tl_header_judge *judge, tl_arena *arena,
                      tl_grid *grid)
{
    if (!read_any(file, TL_NOWHERE, judge, arena, grid))
        return false;
    if (grid->row_count == 0)
        return tl_reject(arena->error, ((tl_where){file->path, 0}),
                         "the file is empty. It needs a header row, and data below it.");
    size_t best = 0;
    size_t most = 0;
    for (size_t i = 0; i < grid->row_count && i < TL_GRID_HEADER_ROWS; i++) {
        size_t known = judge->count(&grid->rows[i], judge->context);
        if (known > most || (most == 0 && grid->rows[i].count > grid->rows[best].count)) {
            best = i;
            most = known;
        }
    }
    grid->rows += best;
    grid->row_count -= best;
    return true;
}
