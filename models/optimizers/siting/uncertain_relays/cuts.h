/* Cuts for the relay recourse.
 *
 * Put any price on each site's capacity, and let each lane pay any toll on each asset. A scenario
 * then costs at least what its loads would pay on their cheapest routes, less the prices and tolls
 * that the open assets could collect. That is linear in the design, and valid whatever the prices
 * and tolls, so they need only be good. Tolls come from each lane's own relaxation. Prices are
 * exact at a design, and elsewhere follow the overload of the sites from one call to the next. */
#ifndef TL_UNCERTAIN_RELAYS_CUTS_H
#define TL_UNCERTAIN_RELAYS_CUTS_H

#include "models/optimizers/siting/uncertain_relays/model.h"

typedef struct tl_relay_cutter tl_relay_cutter;

tl_relay_cutter *tl_relay_cutter_create(tl_relay_model *model, tl_arena *arena);
void tl_relay_cutter_free(tl_relay_cutter *cutter); /* NULL is fine */

/* The latest price of a site's capacity between designs, averaged over some scenarios. */
double tl_relay_cutter_price(const tl_relay_cutter *cutter, tl_two_stage_scenarios scenarios,
                             size_t site);

#endif
