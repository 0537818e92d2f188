/* The tables of an operating plan, and what they share. */
#ifndef TL_OPERATING_PARTS_H
#define TL_OPERATING_PARTS_H

#include "analysis/operating/operating_plan.h"
#include "models/dispatch/relaying/timetable.h"
#include "models/output/text.h"

/* Each adds its rows, in the order of its columns in operating_plan.c. */
void tl_list_routes(const tl_operation *run, json_t *rows);
void tl_list_yards(const tl_operation *run, json_t *rows);
void tl_list_timetables(const tl_operation *run, json_t *rows);
void tl_list_rosters(const tl_operation *run, json_t *rows);
void tl_list_corridors(const tl_operation *run, json_t *rows);

double tl_measured_weeks(const tl_operation *run);
const char *tl_place_name(const tl_operation *run, tl_place place);

/* "Dallas > Ruston > Atlanta". */
const char *tl_relay_names(const tl_operation *run, const tl_relay_route *route);

/* An hour of the week, as "Mon" and "06:30". */
const char *tl_weekday_name(double hour_of_week);
const char *tl_hour_text(double hour, tl_arena *arena);

/* Null for NaN. */
json_t *tl_rounded(double value, int decimals);

#endif
