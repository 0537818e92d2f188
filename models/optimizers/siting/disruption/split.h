/* The recourse if customers could be split, and sites be up by a share: a transportation problem.
 *
 * A site that is up by the share z has z of its capacity, and takes at most z of any customer. The
 * cost is convex in z, and never above Q. Solved by shortest paths from site to site. */
#ifndef TL_DISRUPTION_SPLIT_H
#define TL_DISRUPTION_SPLIT_H

#include "models/optimizers/siting/disruption/disruption.h"
#include "sim/ranking.h"

/* A site that is up at all, or the emergency service. */
typedef struct {
    size_t site;
    double share, capacity, room;
    double toll; /* on a unit of its capacity */

    double distance; /* these four belong to the search for a path */
    size_t from, moved;
    bool settled;
} tl_outlet;

typedef struct {
    const tl_disruption_problem *problem;
    tl_outlet *outlets; /* the emergency service is the last */
    size_t outlet_count;
    double *costs, *flows; /* [customer * outlet_count + outlet], a unit and in units */
    double *worth;         /* by customer */
    tl_ranked *gains;
    uint64_t work; /* steps so far */
} tl_split;

bool tl_split_init(tl_split *split, const tl_disruption_problem *problem, tl_arena *arena);

/* Returns the least cost. `shares` is by site. */
double tl_split_solve(tl_split *split, const double *shares);

/* Slopes by site and then a constant: a plane below the cost at all shares, which touches it at
 * those solved last. */
void tl_split_cut(tl_split *split, double *cut);

/* Sums of decimal demands may pass a capacity by rounding alone. */
static inline double tl_split_capacity(const tl_disruption_problem *problem, size_t site)
{
    return problem->capacities[site] * (1 + 1e-12);
}

#endif
