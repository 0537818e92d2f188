/* Reads the metrics of a results file. */
#ifndef TL_STORE_READER_H
#define TL_STORE_READER_H

#include "analysis/results.h"
#include "sim/arena.h"

/* A missing, damaged, foreign or newer file is bad input. */
bool tl_results_read(const char *path, tl_arena *arena, tl_results *results);

/* The same, for a caller who will go on to the replications' tables: those are inspected too. */
bool tl_results_read_for_tables(const char *path, tl_arena *arena, tl_results *results);

/* For each case of the results that were read from `path`, a number that is the same wherever the
 * lanes and their volumes are, in any order. */
const uint64_t *tl_read_lane_digests(const char *path, const tl_results *results, tl_arena *arena);

#endif
