/* A search favours a fleet that was lucky with its loads, so pilots on others must bear it out. */
#ifndef TL_SIZING_CONFIRM_H
#define TL_SIZING_CONFIRM_H

#include "models/planning/sizing/trials.h"

/* Enlarges or trims the search's best fleet as they show. `last` gets their result. */
bool tl_confirm_fleet(tl_fleet_search *s, tl_pilot_result *last);

#endif
