/* An outlook: the scenarios of demand that a network is designed against.
 *
 * They bear on the design alone. A run still draws its loads from the scenario's freight. */
#ifndef TL_SCENARIO_OUTLOOK_H
#define TL_SCENARIO_OUTLOOK_H

#include "models/optimizers/siting/uncertain_relays/uncertain_relays.h"

typedef struct tl_outlook {
    const tl_relay_scenario *scenarios; /* their loads are by the freight's lanes */
    const char *const *names;
    size_t count; /* at least one */
    bool has_groups;
} tl_outlook;

#endif
