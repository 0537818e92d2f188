/* The timetable: turns that leave a relay at the same local hours every week.
 *
 * A hop has one where its lighter direction has dispatch.planner.timetable_from. The two ends share
 * those turns, so each relay's drivers have a steady part of the work. What the timetable leaves
 * over goes as extras, when a partner or a promise says so. It follows from the plan alone. */
#ifndef TL_RELAYING_TIMETABLE_H
#define TL_RELAYING_TIMETABLE_H

#include "models/fleet/policy.h"

#define TL_TIMETABLE_HOURS 168

typedef struct {
    size_t link;                        /* of the network; its own pool drives the turns */
    uint16_t turns[TL_TIMETABLE_HOURS]; /* by the hour, from a Monday's midnight */
} tl_timed_hop;

typedef struct {
    tl_timed_hop *hops;
    size_t hop_count;
} tl_hop_timetable;

/* It is empty where the plan keeps none. False if memory runs out. */
bool tl_draw_timetable(const tl_plan *plan, tl_arena *arena, tl_hop_timetable *timetable);

/* By the clock at a place, in hours from a Monday's midnight. */
double tl_hour_of_week(const tl_plan *plan, tl_place place, tl_time time);

#endif
