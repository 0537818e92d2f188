/* The lanes and rounds that services add to a case. */
#include "models/fleet/service.h"

/* Its stream follows the names of its ends, so that two cases with the lane draw alike on it. */
static tl_lane lane_between(const tl_service_draft *draft, tl_place origin, tl_place destination,
                            double loads_per_week)
{
    const tl_geography *map = draft->scenario->geography.map;
    uint64_t key = tl_stream_key(tl_stream_key(0, draft->section), map->places[origin].id);
    return (tl_lane){
        .origin = origin,
        .destination = destination,
        .distance = tl_haul_distance(map, origin, destination),
        .loads_per_week = loads_per_week,
        .forecast_loads_per_week = loads_per_week,
        .ends = INFINITY,
        .revenue = NAN,
        .count = UINT64_MAX,
        .stream_key = tl_stream_key(key, map->places[destination].id),
        .where = tl_scenario_where(draft->scenario, draft->section),
    };
}

static bool check_lane(const tl_service_draft *draft, const tl_lane *lane)
{
    const tl_scenario *scenario = draft->scenario;
    const tl_place_info *places = scenario->geography.map->places;
    tl_error *error = draft->arena->error;
    if (!(lane->distance / scenario->geography.speed <= TL_HOURS_PER_YEAR))
        return tl_reject(error, lane->where,
                         "%s needs a haul from %s to %s, which no road joins within a year of "
                         "driving. Correct the places or geography.distances.",
                         draft->section, places[lane->origin].id, places[lane->destination].id);
    if (scenario->network.design.outlook)
        return tl_reject(error, tl_scenario_where(scenario, "network.design.scenarios"),
                         "the demand scenarios cannot name the lanes that %s adds. Remove one of "
                         "the two.",
                         draft->section);
    return lane->fed || !scenario->demand.freight.log ||
           tl_reject(error, lane->where,
                     "%s makes lanes, which cannot be mixed with demand.loads. Remove one of the "
                     "two.",
                     draft->section);
}

size_t tl_draft_lane(tl_service_draft *draft, tl_place origin, tl_place destination,
                     double loads_per_week, bool fed)
{
    tl_lane lane = lane_between(draft, origin, destination, loads_per_week);
    lane.fed = fed;
    if (!check_lane(draft, &lane) ||
        !(tl_vector_push(&draft->lanes, lane) || tl_out_of_memory(draft->arena->error)))
        return TL_NO_LANE;
    return draft->scenario->demand.freight.lane_count + draft->lanes.count - 1;
}

bool tl_draft_round(tl_service_draft *draft, tl_place depot, double tours_per_week,
                    double mean_distance)
{
    tl_lane round = lane_between(draft, depot, depot, tours_per_week);
    round.distance = mean_distance;
    return tl_vector_push(&draft->rounds, round) || tl_out_of_memory(draft->arena->error);
}
