/* Pilot runs: a case under its own policy with a trial fleet, on draws that no replication uses.
 *
 * Steady freight gets a warm-up and a length that suit its volume. Other freight runs as it is. */
#ifndef TL_SIZING_PILOT_H
#define TL_SIZING_PILOT_H

#include "models/planning/sizing/fleet_size.h"

/* What a fleet can fall short in. Less is better. */
typedef enum {
    TL_MISS_LATE, /* the share of loads */
    TL_MISS_HOME, /* the share of home promises */
    TL_MISS_WAIT, /* a leg's hours of waiting for a driver */
    TL_MISS_LEFT, /* loads that have waited over a week at the end */
    TL_MISS_COUNT
} tl_miss;

/* Of one fleet in one pool: means over the measured time. */
typedef struct {
    double workload;                    /* the drivers whom its work would keep busy all the time */
    double under_way, under_way_spread; /* tractors in use, and their standard deviation */
    double queue; /* loads that wait, shared among the fleets that may haul them */
} tl_cell_use;

typedef struct {
    bool fell_behind; /* if so, only the cells' queues are sure to be filled in */
    double misses[TL_MISS_COUNT], chances[TL_MISS_COUNT]; /* and how many loads or promises */
    double cost;                                          /* by which to compare fleets */
    double cost_per_week;                                 /* at the expected volume */
    double empty_ratio;                                   /* over loaded distance */
    double luck; /* the share by which chance gave it more loads than are expected */
    double longest_queue;
    double late_scatter; /* the variance of the late share in a week, times that week's loads */
    tl_cell_use *cells;
} tl_pilot_result;

typedef struct {
    tl_scenario scenario;
    tl_plan plan; /* of that scenario, so the struct must stay where it is */
    int threads;
    size_t runs;           /* that one trial takes, to see enough loads */
    size_t fresh_runs;     /* that confirm a fleet */
    double hopeless_queue; /* a run stops once so many loads wait */
} tl_pilots;

void tl_pilots_open(tl_pilots *pilots, const tl_plan *plan, int threads);

/* The mean of `count` runs, numbered from `first`. The same numbers draw the same loads. */
bool tl_pilots_run(const tl_pilots *pilots, const tl_roster *roster, size_t first, size_t count,
                   tl_arena *arena, tl_pilot_result *result);

/* Adds a result to a mean, which starts as zeros. */
void tl_add_pilot(const tl_pilot_result *run, double weight, size_t cell_count,
                  tl_pilot_result *mean);

#endif
