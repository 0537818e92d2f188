/* Runs every replication of every case, on threads, into a results file.
 *
 * Replications are stored in a fixed order, so the file is the same on any number of threads. */
#ifndef TL_ANALYSIS_EXPERIMENT_H
#define TL_ANALYSIS_EXPERIMENT_H

#include "models/fleet/replication.h"
#include "models/scenario/study.h"

typedef struct {
    const char *path;
    bool replace;
    bool traced;
    int threads; /* 0 for one a core */
    /* May be NULL. Called by one thread at a time. */
    void (*on_progress)(void *context, uint64_t done, uint64_t total);
    void *context;
} tl_experiment_options;

bool tl_run_experiment(const tl_study *study, const tl_plan *plans,
                       const tl_experiment_options *options, tl_arena *arena);

#endif
