/* Whether a run that was done again gave the same metrics, to the last bit. */
#ifndef TL_RUNNING_AGREEMENT_H
#define TL_RUNNING_AGREEMENT_H

#include "analysis/results.h"
#include "sim/arena.h"

typedef struct {
    uint64_t compared, differing;
    const char *first_difference; /* in words; NULL if there is none */
} tl_agreement;

/* `again` may have more metrics, and more replications if the original was `unfinished`. */
tl_agreement tl_agreement_of(const tl_results *original, const tl_results *again, bool unfinished,
                             tl_arena *arena);

#endif
