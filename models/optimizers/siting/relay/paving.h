/* Gives a lane a route by adding as few sites to a draft as it can find a way to. */
#ifndef TL_RELAY_PAVING_H
#define TL_RELAY_PAVING_H

#include "models/optimizers/siting/relay/draft.h"

/* Tries for a route of at most `max_length`, and adds nothing if it finds none. `busyness` runs
 * from 0 to 1 by given place. False on an error only. */
bool tl_relay_pave(tl_relay_draft *draft, const tl_relay_lane *lane, double max_length,
                   const double *busyness);

#endif
