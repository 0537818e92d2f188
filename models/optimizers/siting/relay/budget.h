/* How long a solver may go on: a count of work, and perhaps a time on the clock.
 *
 * A unit of work is about one step of an inner loop. Without a deadline the clock is never read. */
#ifndef TL_RELAY_BUDGET_H
#define TL_RELAY_BUDGET_H

#include <math.h>
#include <omp.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t work, work_limit;
    double deadline; /* by omp_get_wtime; INFINITY for none */
} tl_relay_budget;

static inline bool tl_relay_overdue(const tl_relay_budget *budget)
{
    return isfinite(budget->deadline) && omp_get_wtime() >= budget->deadline;
}

static inline bool tl_relay_spent(const tl_relay_budget *budget)
{
    return budget->work >= budget->work_limit || tl_relay_overdue(budget);
}

#endif
