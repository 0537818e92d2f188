/* The lower bound at one node of the tree.
 *
 * Enter a node, then take rounds. A round prices the lanes, which gives a valid bound; fixes the
 * sites that the bound decides; and moves the tolls. */
#ifndef TL_RELAY_RELAXATION_H
#define TL_RELAY_RELAXATION_H

#include "models/optimizers/siting/relay/pricing.h"
#include "models/optimizers/siting/relay/volume.h"

typedef struct {
    const tl_relay_network *network;
    tl_budget *budget;
    tl_site_state *states;
    double bound; /* holds for the designs of this node that beat the cutoff */

    /* Every site open that may be, and free choice among them even under single assignment. No
     * design of the node serves a lane that this does not, or routes it more cheaply. */
    tl_relay_layout widest;
    tl_relay_problem free_choice;
    tl_relay_network free_network;

    tl_relay_pool pool, spare;
    tl_relay_pricing pricing;
    tl_relay_volume volume;
    float *lane_scale;
    bool out_of_memory; /* sticky */
} tl_relay_relaxation;

/* Leaves it with an empty pool, and with the states and bound that need no tolls: INFINITY if even
 * the widest layout leaves a lane unserved. Must not be moved afterwards. */
bool tl_relay_relaxation_init(tl_relay_relaxation *relaxation, const tl_relay_network *network,
                              int threads, tl_budget *budget, tl_arena *arena);
void tl_relay_relaxation_free(tl_relay_relaxation *relaxation);

/* Goes to the node that the caller has put in `states` and `bound`, with an ancestor's pool. */
void tl_relay_relaxation_enter(tl_relay_relaxation *relaxation, const tl_relay_pool *pool);

/* Designs that cost `cutoff` or more are of no interest. */
void tl_relay_relaxation_round(tl_relay_relaxation *relaxation, double cutoff);

#endif
