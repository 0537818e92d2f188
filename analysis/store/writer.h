/* Writes a results file; docs/results.md gives its layout.
 *
 * Call open, then add each replication, then add each case's metrics, then close, which must be
 * called in any event. One thread at a time. The file appears only if all went well. */
#ifndef TL_STORE_WRITER_H
#define TL_STORE_WRITER_H

#include "analysis/results.h"
#include "analysis/store/draft.h"
#include "analysis/store/h5.h"
#include "models/fleet/replication.h"
#include "models/scenario/study.h"

#define TL_FORMAT_VERSION 1

typedef struct {
    tl_h5 h5;
    tl_draft draft;
    hid_t file;
    const char **case_paths;
} tl_writer;

bool tl_writer_open(tl_writer *writer, const char *path, bool replace, const tl_study *study,
                    const tl_plan *plans, tl_arena *arena);
bool tl_writer_add_replication(tl_writer *writer, size_t case_index, const tl_plan *plan,
                               uint64_t replication, const tl_outcome *outcome);
bool tl_writer_add_metrics(tl_writer *writer, size_t case_index, const tl_case_results *results);
bool tl_writer_close(tl_writer *writer);

#endif
