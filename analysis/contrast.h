/* Contrasts: cases against their baselines, with intervals that all hold together.
 *
 * Each interval is widened by Bonferroni's rule, so the chance that any of them misses is at most
 * 5%, however many cases and metrics there are and however they are correlated. */
#ifndef TL_ANALYSIS_CONTRAST_H
#define TL_ANALYSIS_CONTRAST_H

#include "analysis/results.h"
#include "analysis/statistics/difference.h"

#define TL_CONTRAST_CONFIDENCE 0.95

typedef enum {
    TL_PAIRED,
    TL_OTHER_SEED, /* these three take Welch's intervals */
    TL_OTHER_FREIGHT,
    TL_OTHER_REPLICATIONS,
} tl_pairing;

typedef enum {
    TL_LOWER,
    TL_HIGHER,
    TL_NOT_SHOWN,
    TL_SAME,    /* in every replication */
    TL_UNKNOWN, /* too few values */
} tl_verdict;

typedef struct {
    const char *metric;
    tl_difference difference;  /* case minus baseline */
    double low, high, p_value; /* corrected */
    tl_verdict verdict;
} tl_finding;

typedef struct {
    const tl_case_results *subject, *baseline;
    tl_pairing pairing;
    tl_finding *findings; /* by metric */
} tl_contrast;

typedef struct {
    tl_contrast *items;
    size_t count;
    size_t metric_count;
    size_t tests; /* the differences that vary, which is what the correction counts */
} tl_contrasts;

/* Every case of a file against the baseline, which is a case's name or NULL for the first. In a
 * sweep it may name a family, and by default does: each case then meets that family's case at the
 * same point of the sweep. */
bool tl_contrast_cases(const tl_results *results, const char *baseline, tl_arena *arena,
                       tl_contrasts *contrasts);

typedef struct {
    const char *path;
    tl_results results;
} tl_results_file;

/* The cases of `other` against those of the same name in `first`. If `baseline` names one, or no
 * names agree, all of them against that case or the first. */
bool tl_contrast_files(const tl_results_file *first, const tl_results_file *other,
                       const char *baseline, tl_arena *arena, tl_contrasts *contrasts);

bool tl_judge_contrasts(tl_contrasts *contrasts, const char *const *metrics, size_t metric_count,
                        tl_arena *arena);

#endif
