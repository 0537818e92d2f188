/* What a dispatcher pays for a pair, and for leaving a load waiting, by dispatch.weights. */
#ifndef TL_DISPATCH_PRICING_H
#define TL_DISPATCH_PRICING_H

#include "models/dispatch/matching/round.h"

double tl_empty_price(const tl_scenario *scenario);

/* Empty distance, waiting, lateness and preferences: all that the pair costs now. */
double tl_present_cost(const tl_world *world, const tl_round *round, const tl_load *load,
                       const tl_pair *pair);

/* That, and a rule of thumb for what the pair adds to the driver's empty way home. */
double tl_myopic_cost(const tl_world *world, const tl_round *round, const tl_load *load,
                      const tl_pair *pair);

/* What it costs that the load waits another day. Where drivers are short, this favours old loads.
 */
double tl_delay_cost(const tl_world *world, const tl_load *load);

#endif
