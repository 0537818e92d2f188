/* Proposes candidate relay sites along the lanes.
 *
 * With all of them open, every lane has a relay route within the problem's limits. Places are
 * preferred, the busiest first; where they lie too far apart, new places are made on the line or
 * great circle between them. The problem's own sites are ignored. */
#ifndef TL_RELAY_PROPOSAL_H
#define TL_RELAY_PROPOSAL_H

#include "models/optimizers/siting/relay_problem.h"

typedef struct {
    /* The problem's places, under the same indices, then the new ones. Those have ids of their own,
     * such as "site-1", and names such as "140 mi W of Denver". */
    tl_geography geography;
    tl_place *sites;
    size_t site_count;
} tl_relay_proposal;

/* Among unlocated places no new one can be made, so some lanes may stay without a route. Gives a
 * bad-input error, with no file, when the limits are so short that too many sites are needed. */
bool tl_relay_propose(const tl_relay_problem *problem, tl_arena *arena,
                      tl_relay_proposal *proposal);

#endif
