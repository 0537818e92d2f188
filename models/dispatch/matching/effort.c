#include "models/dispatch/matching/effort.h"

#include <string.h>

#include "models/dispatch/matching/pricing.h"
#include "models/dispatch/policies.h"

#define FULL_EFFORT_DRIVERS 2500.0
#define LEAST_EFFORT_DRIVERS 5000.0
#define HOPELESS_EMPTY_HOURS 0.35

static size_t between(double full, double least, double thrift)
{
    return (size_t)lround(full + thrift * (least - full));
}

static tl_effort effort_at(double thrift, double hopeless_cost)
{
    return (tl_effort){
        .drivers_looked_over = between(TL_MOST_LOOKED_OVER, 8, thrift),
        .drivers_listed = between(TL_MOST_LISTED, 3, thrift),
        .spares_looked_over = between(TL_MOST_LISTED, 2, thrift),
        .loads_looked_over = between(16, 4, thrift),
        .loads_listed = between(TL_MOST_LISTED, 2, thrift),
        .stale_hours = 1.5 + 6.5 * thrift,
        .hopeless_cost = hopeless_cost,
    };
}

tl_effort tl_full_effort(void)
{
    return effort_at(0, INFINITY);
}

bool tl_may_spare_effort(const char *policy, double drivers)
{
    return drivers > FULL_EFFORT_DRIVERS && (strcmp(policy, tl_policy_assignment.name) == 0 ||
                                             strcmp(policy, tl_policy_lookahead.name) == 0);
}

bool tl_plan_is_thrifty(const tl_plan *plan)
{
    for (size_t pool = 0; pool < plan->network->pool_count; pool++)
        if (tl_may_spare_effort(plan->policy->name, (double)plan->roster.pool_drivers[pool]))
            return !plan->scenario->dispatch.full_shortlists;
    return false;
}

tl_effort tl_thrifty_effort(const tl_scenario *scenario, size_t drivers)
{
    double thrift = fmin(1, ((double)drivers - FULL_EFFORT_DRIVERS) /
                                (LEAST_EFFORT_DRIVERS - FULL_EFFORT_DRIVERS));
    if (thrift <= 0 || scenario->dispatch.full_shortlists)
        return tl_full_effort();
    double empty_hour_cost =
        tl_empty_price(scenario) * scenario->geography.speed + scenario->dispatch.weights.wait;
    return effort_at(thrift, HOPELESS_EMPTY_HOURS * empty_hour_cost / thrift);
}
