/* A file's raw cells, whether it is CSV or xlsx, for a caller that does not know its columns in
 * advance. Others use table.h. */
#ifndef TL_INPUT_PREVIEW_H
#define TL_INPUT_PREVIEW_H

#include "models/input/files.h"
#include "models/input/grid.h"

/* All rows. The judge, which may be NULL, helps to choose the delimiter or the sheet. Two sheets
 * that fit equally well are refused. */
bool tl_grid_read(const tl_file *file, tl_where asked_at, const tl_header_judge *judge,
                  tl_arena *arena, tl_grid *grid);

/* The rows from the header on. The header is the first row with the most names that the judge
 * knows or, failing that, the first of the widest. An empty file is refused. Of two sheets that fit
 * equally well it takes the first. */
bool tl_table_preview(const tl_file *file, const tl_header_judge *judge, tl_arena *arena,
                      tl_grid *grid);

#endif
