/* One sheet of an xlsx workbook (ECMA-376) as a grid of the cells that a CSV file would hold:
 * numbers in full, dates in ISO form, and formulas as their saved values. */
#ifndef TL_INPUT_XLSX_H
#define TL_INPUT_XLSX_H

#include "models/input/files.h"
#include "models/input/grid.h"

/* The sheet is the file's `sheet`, else the first visible one of those with the most headers that
 * the judge knows. `judge` may be NULL. */
bool tl_xlsx_read(const tl_file *file, tl_where asked_at, const tl_header_judge *judge,
                  tl_arena *arena, tl_grid *grid);

#endif
