/* The part of a layout that keeps the shortest chains of hops between its open sites. */
#ifndef TL_RELAY_CHAINS_H
#define TL_RELAY_CHAINS_H

#include "models/optimizers/siting/relay/layout.h"

/* Changes a number of the layout so that the change can be taken back. */
static inline void tl_relay_layout_write(tl_relay_layout *layout, double *at, double value)
{
    if (!tl_vector_push(&layout->journal, (tl_relay_change){at, *at}))
        layout->out_of_memory = true;
    *at = value;
}

/* All of them, from nothing, and not written in the journal. */
void tl_relay_chains_measure(tl_relay_layout *layout);

/* Both are called while the site is closed: before it opens, and after it closes. */
void tl_relay_chains_add(tl_relay_layout *layout, uint32_t site);
void tl_relay_chains_remove(tl_relay_layout *layout, uint32_t site);

#endif
