/* Says why a lane has no relay route, and what would give it one. */
#ifndef TL_RELAY_OBSTACLE_H
#define TL_RELAY_OBSTACLE_H

#include "models/optimizers/siting/relay/layout.h"

/* The lane must be unserved in the layout. NULL when memory runs out. */
const char *tl_relay_obstacle(const tl_relay_layout *layout, const tl_relay_lane *lane,
                              tl_arena *arena);

#endif
