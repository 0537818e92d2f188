#include "models/optimizers/siting/two_stage/risk.h"

#include <math.h>

bool tl_risk_meter_init(tl_risk_meter *meter, const tl_two_stage_problem *problem, tl_arena *arena)
{
    size_t count = problem->scenarios.count;
    *meter = (tl_risk_meter){.scenarios = problem->scenarios,
                             .risk = problem->risk,
                             .ranking = tl_arena_array(arena, tl_ranked, count),
                             .tail_weights = tl_arena_array(arena, double, count)};
    return meter->ranking && meter->tail_weights;
}

double tl_risk_measure(tl_risk_meter *meter, const double *costs)
{
    size_t count = meter->scenarios.count;
    for (size_t s = 0; s < count; s++) {
        if (isinf(costs[s]))
            return meter->mean = meter->cvar = INFINITY;
        meter->ranking[s] = (tl_ranked){costs[s], s};
    }
    tl_rank(meter->ranking, count);

    double left = 1;
    meter->mean = meter->cvar = 0;
    for (size_t rank = 0; rank < count; rank++) {
        size_t s = meter->ranking[rank].index;
        double probability = meter->scenarios.items[s].probability;
        meter->tail_weights[s] = fmin(left, probability / (1 - meter->risk.level));
        left -= meter->tail_weights[s];
        meter->mean += probability * costs[s];
        meter->cvar += meter->tail_weights[s] * costs[s];
    }
    return meter->mean + meter->risk.weight * (meter->cvar - meter->mean);
}
