/* A CSV file as a grid of cells, in any encoding, with commas, semicolons, tabs or bars. */
#ifndef TL_INPUT_CSV_H
#define TL_INPUT_CSV_H

#include "models/input/files.h"
#include "models/input/grid.h"

/* The delimiter is the one that a `sep=` line names, else the one that brings out the most known
 * headers, else the one that gives the most rows of one width. `judge` may be NULL. */
bool tl_csv_read(const tl_file *file, tl_where asked_at, const tl_header_judge *judge,
                 tl_arena *arena, tl_grid *grid);

#endif
