/* What a truck is worth in each region, once the booked loads are hauled.
 *
 * The worths are the duals of a transportation problem: drive the trucks that each region will have
 * to spare to the regions that will be short. Freight that is not booked yet is uncertain, so the
 * problem is softened by entropy (Cuturi, 2013): an imbalance that chance could undo moves a worth
 * only a little. The forecast follows the demand profile, and so knows the weekday. */
#ifndef TL_PLANNER_WORTH_H
#define TL_PLANNER_WORTH_H

#include "models/dispatch/planner/atlas.h"

/* How far ahead trucks and freight are counted. */
#define TL_OUTLOOK_HOURS 120.0

typedef struct {
    /* Known trucks, less those that booked loads take away, plus those that they bring. The caller
     * counts these before each update. */
    double trucks[TL_MOST_REGIONS];

    double worth[TL_MOST_REGIONS];
    /* The same before it is capped by the price of an empty move. Where two of these differ by more
     * than that price, trucks must make the move whatever chance brings. */
    double need[TL_MOST_REGIONS];

    /* 1 until the freight nears its end, as a log does, and 0 at it: no truck is then worth
     * anything. */
    double live_share;

    /* The lanes that run at present, by region. */
    double out_per_hour[TL_MOST_REGIONS], in_per_hour[TL_MOST_REGIONS];
    double inbound_hours[TL_MOST_REGIONS];
    tl_time lanes_hold_until;
} tl_worths;

/* Fills in the atlas's worth, worth_scale and ease. */
bool tl_find_usual_worth(tl_atlas *atlas, tl_arena *arena);

void tl_worths_start(const tl_atlas *atlas, tl_worths *worths);
void tl_worths_update(const tl_world *world, const tl_atlas *atlas, tl_worths *worths);

/* How long before it is ready the planner hears of a load. */
static inline double tl_notice_hours(const tl_world *world)
{
    return fmin(world->scenario->demand.lead_hours, world->scenario->dispatch.horizon_hours);
}

#endif
