/* Keeping the timetable during a run. */
#ifndef TL_RELAYING_TIMED_TURNS_H
#define TL_RELAYING_TIMED_TURNS_H

#include "models/dispatch/relaying/duties.h"
#include "models/dispatch/relaying/timetable.h"

/* How many of the hop's turns have come due in the last `since_hours`, an hour at most. It also
 * notes the next ones among the departures, so that extras leave them trailers. */
int tl_call_timed_turns(const tl_duty_market *market, const tl_timed_hop *hop, double since_hours);

#endif
