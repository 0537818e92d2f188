/* A trace, thinned to what a page can hold and replay.
 *
 * It covers up to four weeks from the end of the warm-up. A trace of more rows than allowed is cut
 * to fewer weeks, down to one, and then to every second, third or n-th driver. */
#ifndef TL_REPORT_REPLAY_H
#define TL_REPORT_REPLAY_H

#include "analysis/report/profile.h"

typedef struct {
    size_t most_rows; /* legs and spells of duty */
    int64_t driver;   /* who is kept in any event; -1 for nobody */
} tl_thinning;

/* `start` and `end` in hours, `driver_count`, and `drivers`, each with its place at the start,
 * `legs` as [start, end, origin, destination, load, kind] and `duty` as [start, end, is_driving,
 * seat]. Their times are minutes from `start`, and a kind is a place in `kinds`. */
json_t *tl_replay_json(const tl_trace *trace, tl_period measured, tl_thinning thinning,
                       tl_arena *scratch);

#endif
