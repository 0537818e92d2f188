/* Relay design under uncertain demand, with capacities, costs for hops, and an aversion to risk.
 *
 * Sites, and the hops between them, are chosen before demand is known. Loads are routed after. A
 * load counts against the capacity of every relay that it visits. A lane splits over several routes
 * only where capacities force it, and each of those routes keeps to every limit by itself. What
 * does not fit goes direct; where direct shipment is forbidden, the design must carry every
 * scenario. two_stage.h says what the status, the bounds and the limits mean. */
#ifndef TL_UNCERTAIN_RELAYS_H
#define TL_UNCERTAIN_RELAYS_H

#include "models/optimizers/siting/relay_problem.h"
#include "models/optimizers/siting/two_stage/two_stage.h"

typedef struct {
    double probability;           /* they add up to 1 */
    size_t group;                 /* from 0; see has_groups */
    const double *loads_per_week; /* by lane */
} tl_relay_scenario;

/* {0} is the plain relay problem. */
typedef struct {
    const tl_relay_scenario *scenarios; /* with none, the lanes' own loads are certain */
    size_t scenario_count;
    bool has_groups; /* if not, scenarios of about the same total demand are grouped */

    const double *capacity_loads_per_week; /* by site, INFINITY for no limit; or NULL */
    double hop_cost_per_week;              /* for each pair of relays in use, one way or both */
    tl_risk risk;
} tl_relay_uncertainty;

typedef struct {
    tl_relay_route route;
    double share; /* of the lane's expected loads */
} tl_relay_split;

typedef struct {
    const tl_relay_split *splits; /* largest first; the shares add up to 1 */
    size_t split_count;
} tl_relay_lane_plan;

typedef struct {
    uint32_t sites[2];     /* the lower index first */
    double loads_per_week; /* expected, both ways together */
} tl_relay_hop;

typedef struct {
    const tl_two_stage_method *method; /* the one that ran */
    /* Status, objective, bounds, expected cost, CVaR, cost by scenario, VSS and EVPI. Its `open`
     * may be read by site. */
    tl_two_stage_solution solution;

    /* Where there is a design. The five costs are a week's, and add up to the expected cost. */
    const tl_relay_lane_plan *lanes;
    const tl_relay_hop *hops; /* in use */
    size_t hop_count;
    const double *site_loads_per_week; /* expected */
    double site_cost, hop_cost, local_cost, lane_cost, direct_cost;

    /* Where the status is infeasible. */
    size_t unserved_lane; /* SIZE_MAX if the capacities are to blame */
    const char *obstacle;
} tl_relay_plan;

/* The methods that can be named, "lagrangian" and then those of two_stage.h: NULL past the end. */
const tl_two_stage_method *tl_uncertain_relay_method_at(size_t index);

/* With NULL for `method_name`, solves the mean demand where that is exact (no capacity, hop cost or
 * risk), and else uses Benders decomposition. Allocates the plan from the arena. Returns false with
 * the arena's error set, as bad input with no file if a value is out of range or the method is
 * unknown or cannot solve this problem. */
bool tl_uncertain_relay_solve(const tl_relay_problem *problem,
                              const tl_relay_uncertainty *uncertainty, const char *method_name,
                              const tl_two_stage_options *options, tl_arena *arena,
                              tl_relay_plan *plan);

#endif
