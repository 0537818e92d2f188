/* The forecast for a redesign: each lane's volume, smoothed exponentially over the periods. */
#ifndef TL_FLEET_FORECAST_H
#define TL_FLEET_FORECAST_H

#include "models/scenario/scenario.h"

typedef struct {
    double *loads_per_week; /* by lane */
    double *seen;           /* loads booked since the last update */
} tl_forecast;

bool tl_forecast_open(tl_forecast *forecast, const tl_scenario *scenario, tl_arena *arena);

/* Call once every network.design.every. */
void tl_forecast_update(tl_forecast *forecast, const tl_scenario *scenario);

#endif
