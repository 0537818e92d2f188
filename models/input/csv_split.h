/* Splits decoded text into cells at a known delimiter, through libcsv (RFC 4180). */
#ifndef TL_INPUT_CSV_SPLIT_H
#define TL_INPUT_CSV_SPLIT_H

#include "models/input/grid.h"
#include "sim/arena.h"

/* The cells take the place of the text, which ends in a NUL. `start` is where it begins. After an
 * error the grid holds the rows before it. */
bool tl_csv_split(char *text, size_t size, char delimiter, tl_where start, tl_arena *arena,
                  tl_grid *grid);

#endif
