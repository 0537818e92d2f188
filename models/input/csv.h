/* A CSV file as a grid of cells, in any encoding, with commas, semicolons, tabs or bars. */
#ifndef TL_INPUT_CSV_H
#define TL_INPUT_CSV_H

#include "models/input/files.h"
#include "models/input/grid.h"

/* Says how many of a row's cells are headers that the caller knows. */
typedef struct {
    size_t (*count)(const tl_grid_row *row, const void *context);
    const void *context;
} tl_header_judge;

/* The delimiter is the one that a `sep=` line names, else the one that brings out the most known
 * headers, else the one that gives the most rows of one width. `judge` may be NULL. */
bool tl_csv_read(const tl_file *file, tl_where asked_at, const tl_header_judge *judge,
                 tl_arena *arena, tl_grid *grid);

#endif
