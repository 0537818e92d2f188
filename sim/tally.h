/* Running statistics in constant memory. Both kinds start as {0}, and both give NaN, never a
 * made-up zero, when they have seen too little. */
#ifndef TL_SIM_TALLY_H
#define TL_SIM_TALLY_H

#include <stdint.h>

#include "sim/clock.h"

/* Observations, such as waits. Welford's (1962) update keeps the variance accurate. */
typedef struct {
    uint64_t count;
    double mean, squares;
} tl_tally;

void tl_tally_add(tl_tally *tally, double value);
double tl_tally_mean(const tl_tally *tally);
double tl_tally_variance(const tl_tally *tally);

/* Half the width of Student's interval for the mean, for example at a confidence of 0.95. */
double tl_tally_half_width(const tl_tally *tally, double confidence);

/* A level that holds between changes, such as a queue's length, weighted by time. */
typedef struct {
    double value, area;
    tl_time since, changed;
} tl_level;

/* The integral since the last restart. */
static inline double tl_level_area(const tl_level *level, tl_time now)
{
    return level->area + level->value * (now - level->changed);
}

static inline void tl_level_add(tl_level *level, tl_time now, double change)
{
    level->area = tl_level_area(level, now);
    level->changed = now;
    level->value += change;
}

/* Forgets the past and keeps the present value. */
void tl_level_restart(tl_level *level, tl_time now);

/* Since the last restart. */
double tl_level_mean(const tl_level *level, tl_time now);

#endif
