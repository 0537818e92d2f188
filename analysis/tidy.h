/* A results file as tidy tables: one observation a row, with its case, the sweep's factors and its
 * replication as columns, and places and pools by name. */
#ifndef TL_ANALYSIS_TIDY_H
#define TL_ANALYSIS_TIDY_H

#include "analysis/results.h"
#include "analysis/store/rows.h"

/* Takes the header, and then each row. To stop early, set the arena's error. */
typedef struct {
    void (*write)(void *context, const tl_stored_cell *cells, size_t count);
    void *context;
} tl_row_sink;

/* `results` were read from `path`. The table is "metrics", or one that the file has for each
 * replication or each case. Nothing is written if there is no such table. */
bool tl_write_tidy(const char *path, const tl_results *results, const char *table, tl_row_sink sink,
                   tl_arena *arena);

#endif
