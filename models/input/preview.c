#include "models/input/preview.h"

bool tl_table_preview(const tl_file *file, const tl_header_judge *judge, tl_arena *arena,
                      tl_grid *grid)
{
    if (!tl_csv_read(file, TL_NOWHERE, judge, arena, grid))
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
