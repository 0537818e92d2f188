/* The mean and the conditional value at risk of a cost over scenarios.
 *
 * CVaR is a mean under other weights: those that give each of the dearest scenarios its
 * probability over 1 - level, until they add up to 1. Weights found for one design understate the
 * CVaR of any other, which is what lets cuts and bounds use them.
 *
 * Rockafellar and Uryasev (2002), "Conditional value-at-risk for general loss distributions". */
#ifndef TL_TWO_STAGE_RISK_H
#define TL_TWO_STAGE_RISK_H

#include "models/optimizers/siting/two_stage/recourse.h"
#include "sim/arena.h"
#include "sim/ranking.h"

typedef struct {
    tl_two_stage_scenarios scenarios;
    tl_risk risk;
    tl_ranked *ranking;

    /* Of the costs last measured: */
    double mean, cvar;
    double *tail_weights; /* by scenario */
} tl_risk_meter;

bool tl_risk_meter_init(tl_risk_meter *meter, const tl_two_stage_problem *problem, tl_arena *arena);

/* Gives the objective's blend of the mean and the CVaR: INFINITY if any cost is. */
double tl_risk_measure(tl_risk_meter *meter, const double *costs);

#endif
