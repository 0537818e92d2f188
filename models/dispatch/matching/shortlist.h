/* Which pairs enter a round.
 *
 * A newcomer, load or driver, looks over those nearest to it and lists the few that cost least net
 * of their duals, that is, of what they are worth to the others. It plans them in the order of
 * their sketches (sketch.h), until those lose. It also lists an unmatched one, so that a load is
 * not left out while a driver who could take it stands idle. */
#ifndef TL_DISPATCH_SHORTLIST_H
#define TL_DISPATCH_SHORTLIST_H

#include "models/dispatch/matching/nearby.h"
#include "models/dispatch/matching/round.h"

/* Whether the pool is small enough for all its pairs to be listed. */
bool tl_is_small(const tl_pool *pool, const tl_round *round);

/* Fills an empty round with all pairs of a small over-the-road pool; or, in a relay pool, whose
 * drivers all stand at one place, with those of the first loads of each line and the first drivers.
 */
void tl_list_afresh(tl_world *world, const tl_pool *pool, tl_round *round);

/* Adds to an open round of the over-the-road pool. */
void tl_list_newcomers(tl_world *world, const tl_pool *pool, tl_nearby *nearby, tl_round *round);

#endif
