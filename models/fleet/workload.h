/* A network's workload, by arithmetic alone: what its freight should ask of each pool. */
#ifndef TL_FLEET_WORKLOAD_H
#define TL_FLEET_WORKLOAD_H

#include "models/fleet/network.h"

/* Empty over loaded distance where 16.7% of all distance is empty (ATRI, 2024). */
#define TL_USUAL_EMPTY_RATIO 0.2

/* The expected empty distance a week that a link causes: for a relay link, the halves of turns that
 * find no load. */
double tl_link_empty_distance(const tl_scenario *scenario, const tl_network_link *link);

/* For each pool, the drivers whom its work would keep busy all the time, rests and home time
 * included. A pool needs more than that, or loads queue. */
void tl_pool_workloads(const tl_scenario *scenario, const tl_network *network, double *drivers);

#endif
