#include "tests/support/relay_national.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/optimizers/siting/relay_proposal.h"

#define ZONE_IDS 1000
#define LOADS_PER_WEEK 3000

static FILE *open_table(const char *name, tl_arena *arena)
{
    const char *folder = getenv("TLSIM_US_DATA");
    const char *path = tl_arena_printf(arena, "%s/%s", folder ? folder : "../shared/data/us", name);
    return path ? fopen(path, "r") : NULL;
}

/* Cuts the last field off a line. */
static double last_number(char *line)
{
    char *comma = strrchr(line, ',');
    if (!comma)
        return NAN;
    *comma = '\0';
    return strtod(comma + 1, NULL);
}

static bool read_zones(tl_arena *arena, tl_geography *geography, tl_place *place_of)
{
    tl_place_info *places = tl_arena_array(arena, tl_place_info, ZONE_IDS);
    FILE *file = places ? open_table("zones.csv", arena) : NULL;
    if (!file)
        return false;
    tl_place count = 0;
    for (char line[512]; count < ZONE_IDS && fgets(line, sizeof line, file);) {
        long id = strtol(line, NULL, 10);
        bool overseas = id == 20 || id == 151 || id == 159;
        if (id <= 0 || id >= ZONE_IDS || overseas)
            continue;
        places[count].point.x = last_number(line);
        places[count].point.y = last_number(line);
        places[count].id = places[count].name = tl_arena_printf(arena, "%ld", id);
        place_of[id] = count++;
    }
    fclose(file);
    *geography = (tl_geography){.surface = TL_ON_GLOBE,
                                .units_per_mile = 1,
                                .road_factor = 1.2,
                                .places = places,
                                .place_count = count};
    return tl_geography_measure(geography, arena);
}

static bool read_flows(tl_arena *arena, const tl_place *place_of, tl_relay_problem *problem)
{
    size_t most = problem->geography->place_count * problem->geography->place_count, count = 0;
    tl_relay_lane *lanes = tl_arena_array(arena, tl_relay_lane, most);
    FILE *file = lanes ? open_table("flows.csv", arena) : NULL;
    if (!file)
        return false;
    double total = 0;
    for (char line[512]; count < most && fgets(line, sizeof line, file);) {
        double tons = last_number(line), to = last_number(line), from = strtod(line, NULL);
        if (!(from > 0 && from < ZONE_IDS && to > 0 && to < ZONE_IDS))
            continue;
        tl_place origin = place_of[(int)from], destination = place_of[(int)to];
        if (origin == TL_NO_PLACE || destination == TL_NO_PLACE)
            continue;
        lanes[count++] = (tl_relay_lane){origin, destination, tons,
                                         tl_distance(problem->geography, origin, destination)};
        total += tons;
    }
    fclose(file);
    for (size_t i = 0; i < count; i++)
        lanes[i].loads_per_week *= LOADS_PER_WEEK / total;
    problem->lanes = lanes;
    problem->lane_count = count;
    return true;
}

bool relay_national(tl_arena *arena, tl_relay_problem *problem)
{
    tl_place place_of[ZONE_IDS];
    for (size_t id = 0; id < ZONE_IDS; id++)
        place_of[id] = TL_NO_PLACE;
    tl_geography *geography = tl_arena_array(arena, tl_geography, 1);
    *problem = (tl_relay_problem){
        .geography = geography,
        .cost_per_distance = {.local = 2.0, .lane = 1.9, .direct = 2.3},
        .max_local_distance = 125,
        .max_lane_distance = 270,
        .max_circuity = INFINITY,
        .allow_direct = true,
    };
    return geography && read_zones(arena, geography, place_of) &&
           read_flows(arena, place_of, problem);
}

bool relay_adopt_proposal(tl_relay_problem *problem, double site_cost, tl_arena *arena)
{
    tl_relay_proposal *proposal = tl_arena_array(arena, tl_relay_proposal, 1);
    if (!proposal || !tl_relay_propose(problem, arena, proposal))
        return false;
    tl_relay_site *sites = tl_arena_array(arena, tl_relay_site, proposal->site_count);
    if (!sites)
        return false;
    for (size_t i = 0; i < proposal->site_count; i++)
        sites[i] = (tl_relay_site){proposal->sites[i], site_cost};
    problem->geography = &proposal->geography;
    problem->sites = sites;
    problem->site_count = proposal->site_count;
    return true;
}
