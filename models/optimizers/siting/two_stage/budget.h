/* What a solve may still spend: time, counted work, or both. A share of a budget draws on the same
 * count as the whole. Without a time limit the clock is never read. */
#ifndef TL_TWO_STAGE_BUDGET_H
#define TL_TWO_STAGE_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double deadline_seconds;
    uint64_t work_limit;
    uint64_t *work; /* done so far: add to it */
} tl_budget;

/* INFINITY and UINT64_MAX mean no limit. */
tl_budget tl_budget_start(double seconds, uint64_t work_limit, uint64_t *work);

/* So much of what is left. */
tl_budget tl_budget_share(const tl_budget *budget, double share);

double tl_budget_seconds_left(const tl_budget *budget);
uint64_t tl_budget_work_left(const tl_budget *budget);
bool tl_budget_is_spent(const tl_budget *budget);

#endif
