/* Finds the one level of slack that all pools share, for their drivers or for their tractors. */
#ifndef TL_SIZING_SLACK_H
#define TL_SIZING_SLACK_H

#include "models/planning/sizing/trials.h"

/* From the pilot of the best fleet so far. */
bool tl_measure_slack(tl_fleet_search *s, bool of_tractors, tl_slack *r);

double tl_count_searched(const tl_fleet_search *s, const tl_slack *r, const tl_tried_fleet *fleet);

/* Improves s->best. A fleet is too small if it misses a goal, or costs more than a larger one. */
bool tl_search_slack(tl_fleet_search *s, tl_slack *r, double share_of_room);

/* Adds a share, mostly to the pools whose loads wait longest. */
void tl_reinforce(const tl_fleet_search *s, const tl_slack *r, double share, tl_tried_fleet *fleet);

/* Lowers the level until this share is gone. */
void tl_cut_back(const tl_fleet_search *s, const tl_slack *r, double share, tl_tried_fleet *fleet);

/* Makes each automatic pool half as large again. False where there is none, or no room. */
bool tl_enlarge(const tl_fleet_search *s, tl_tried_fleet *fleet);

#endif
