/* Reads the metrics of a results file. */
#ifndef TL_STORE_READER_H
#define TL_STORE_READER_H

#include "analysis/results.h"
#include "sim/arena.h"

/* A missing, damaged, foreign or newer file is bad input. */
bool tl_results_read(const char *path, tl_arena *arena, tl_results *results);

#endif
