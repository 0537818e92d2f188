/* The profile of one traced replication: what lies behind its means. */
#ifndef TL_REPORT_PROFILE_H
#define TL_REPORT_PROFILE_H

#include <jansson.h>

#include "models/fleet/ledger/records.h"
#include "sim/arena.h"

/* The measured time. */
typedef struct {
    tl_time start, end;
} tl_period;

/* `spreads` of transit_hours, tour_hours and nights_home_share; `empties`, the distance a week by
 * where it starts and for the longest moves; `tour_legs`; and `retention`. What has no data is left
 * out. */
json_t *tl_profile_json(const tl_trace *trace, tl_period measured, tl_arena *scratch);

#endif
