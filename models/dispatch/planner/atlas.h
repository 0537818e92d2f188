/* The atlas: what the planner knows of a case before any load is booked.
 *
 * It is worked out from the lanes' usual volumes alone, so it holds for a fleet of any size, and
 * all replications share it. Prices are in the units of the weights. */
#ifndef TL_PLANNER_ATLAS_H
#define TL_PLANNER_ATLAS_H

#include "models/dispatch/matching/weights.h"
#include "models/fleet/policy.h"

#define TL_MOST_REGIONS 96

typedef uint8_t tl_region;

typedef struct {
    tl_weights weights;
    double truck_hour;  /* the price of an hour in which a truck does no work */
    double missed_home; /* of a broken home promise */

    double mean_haul, handling_hours;
    tl_duty_rules solo;
    double stretch;   /* calendar hours for an hour on duty */
    double job_hours; /* the usual time from one delivery to the next */

    size_t region_count;
    tl_region *region_of; /* by place */
    tl_place centres[TL_MOST_REGIONS];

    /* These are by [from * region_count + to]. */
    double *distances;
    double *loads_per_hour; /* that go direct */

    double worth[TL_MOST_REGIONS]; /* of a truck, in the long run: see worth.h */
    double worth_scale;
    double *ease; /* of driving empty: exp(-cost / worth_scale) */

    /* For each region all regions, the best first: to fetch a truck from, and to send one to. */
    tl_region *sources, *targets;

    /* For drivers who go home by interval, and on set days. NULL where there are none. */
    const struct tl_homeward *homeward[2];
} tl_atlas;

const tl_atlas *tl_atlas_make(const tl_plan *plan, tl_arena *arena);

/* Whether the lane's loads wait for an over-the-road driver. */
bool tl_goes_direct(const tl_network *network, size_t lane);

/* The price of driving a mean haul empty: the measure of most margins. */
static inline double tl_haul_price(const tl_atlas *atlas)
{
    return atlas->mean_haul * atlas->weights.empty;
}

/* What an empty move costs the fleet: its price, less what it adds to the truck's worth. */
static inline double tl_net_empty_cost(const tl_atlas *atlas, double distance, tl_region from,
                                       tl_region to)
{
    return atlas->weights.empty * distance + atlas->worth[from] - atlas->worth[to];
}

#endif
