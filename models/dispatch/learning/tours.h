/* Learns what ending a tour will cost, by temporal differences: each time a driver comes free, the
 * cost of the tour as it last stood moves a step towards that of the tour as it stands now. */
#ifndef TL_LEARNING_TOURS_H
#define TL_LEARNING_TOURS_H

#include "models/dispatch/learning/values.h"

typedef struct {
    tl_values *values;
    double empty_price;
    struct tl_tour *by_driver;
    double visits[TL_TIME_KNOTS][TL_DETOUR_KNOTS];
    tl_tally *costs_by_home, costs; /* of whole tours; a home counts for its region's centre */
    tl_tally approaches;            /* the detours to loads */
} tl_tours;

/* Gives the values a first guess. Fails if the arena's error is set. */
bool tl_tours_open(const tl_plan *plan, tl_values *values, tl_arena *arena, tl_tours *tours);

/* For over-the-road drivers: before a haul is assigned, and whenever the driver is announced. */
void tl_tours_note_haul(const tl_world *world, tl_tours *tours, const tl_driver *driver,
                        const tl_load *load);
void tl_tours_note_free(const tl_world *world, tl_tours *tours, const tl_driver *driver,
                        bool is_measured);

/* Fills tl_values' home_cost for the regions from which enough tours have set out. */
void tl_tours_report_homes(const tl_tours *tours, size_t place_count, double *home_cost);

#endif
