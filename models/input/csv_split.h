/* Splits decoded text into cells at a known delimiter, through libcsv (RFC 4180). */
#ifndef TL_INPUT_CSV_SPLIT_H
#define TL_INPUT_CSV_SPLIT_H

#include "models/input/grid.h"
#include "sim/arena.h"

/* `start` is where the text begins. After an error the grid holds the rows before it. */
bool tl_csv_split(const char *text, size_t size, char delimiter, tl_where start, tl_arena *arena,
                  tl_grid *grid);

#endif
