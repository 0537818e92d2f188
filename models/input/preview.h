/* A look at a table before it is read, for a caller that chooses its columns from what is there. */
#ifndef TL_INPUT_PREVIEW_H
#define TL_INPUT_PREVIEW_H

#include "models/input/csv.h"

/* The file's raw rows from its header on. The header is the first row with the most names that
 * the judge knows or, failing that, the first of the widest. An empty file is refused. */
bool tl_table_preview(const tl_file *file, const tl_header_judge *judge, tl_arena *arena,
                      tl_grid *grid);

#endif
