/* What a dispatch policy is, and what the fleet lets it do. The fleet knows no policy by name.
 *
 * A policy acts within one pool: it looks at the pool's boards and assigns. What it leaves alone
 * stays on the boards. */
#ifndef TL_FLEET_POLICY_H
#define TL_FLEET_POLICY_H

#include "models/fleet/world.h"

typedef struct tl_policy {
    const char *name;
    const char *help;
    /* The load has joined its pool's board of waiting loads. */
    void (*on_load_ready)(tl_world *world, tl_load *load);
    /* The driver has joined the boards of free drivers, or has gained hours while on them. */
    void (*on_driver_free)(tl_world *world, tl_driver *driver);
} tl_policy;

/* Whether a driver may take a load of the same pool: a relay driver needs the hours to get home
 * again, a driver who is due home takes only what leads there, and the load must be reached before
 * it is rejected. */
bool tl_can_haul(const tl_world *world, const tl_driver *driver, const tl_load *load);

/* The first in a line for whom, or for which, tl_can_haul holds; or NULL. */
tl_driver *tl_first_driver_for(const tl_world *world, const tl_line *drivers, const tl_load *load);
tl_load *tl_first_load_for(const tl_world *world, const tl_line *loads, const tl_driver *driver);

/* Takes both off the boards, and sends the driver for the load. */
void tl_assign(tl_world *world, tl_driver *driver, tl_load *load);

#endif
