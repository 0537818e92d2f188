/* Groups places into regions, so that thin freight still gives each value enough to learn from. */
#ifndef TL_LEARNING_REGIONS_H
#define TL_LEARNING_REGIONS_H

#include "models/scenario/scenario.h"

/* Fills `centre` for each of the scenario's places. There are at most dispatch.lookahead.regions,
 * and they are smaller where freight is heavy. Costs O(regions * places). */
bool tl_group_into_regions(const tl_scenario *scenario, tl_place *centre, tl_error *error);

#endif
