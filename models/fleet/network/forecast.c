#include "models/fleet/network/forecast.h"

bool tl_forecast_open(tl_forecast *forecast, const tl_scenario *scenario, tl_arena *arena)
{
    const tl_freight *freight = &scenario->demand.freight;
    forecast->loads_per_week = tl_arena_array(arena, double, freight->lane_count);
    forecast->seen = tl_arena_array(arena, double, freight->lane_count);
    if (!forecast->loads_per_week || !forecast->seen)
        return false;
    for (size_t lane = 0; lane < freight->lane_count; lane++)
        forecast->loads_per_week[lane] = freight->lanes[lane].forecast_loads_per_week;
    return true;
}

void tl_forecast_update(tl_forecast *forecast, const tl_scenario *scenario)
{
    const tl_design_section *design = &scenario->network.design;
    for (size_t lane = 0; lane < scenario->demand.freight.lane_count; lane++) {
        double seen_per_week = forecast->seen[lane] * TL_HOURS_PER_WEEK / design->every_hours;
        forecast->loads_per_week[lane] +=
            design->smoothing * (seen_per_week - forecast->loads_per_week[lane]);
        forecast->seen[lane] = 0;
    }
}
