/* Simulated time: hours since the start of a replication, which is a midnight. */
#ifndef TL_SIM_CLOCK_H
#define TL_SIM_CLOCK_H

typedef double tl_time;

#define TL_HOURS_PER_DAY 24.0
#define TL_HOURS_PER_WEEK 168.0
#define TL_HOURS_PER_YEAR (365.25 * TL_HOURS_PER_DAY)

#endif
