/* Reads the distance table, and measures the geography with it. */
#include <math.h>

#include "models/scenario/readers.h"
#include "sim/vector.h"

enum {
    DISTANCE = 2,
    MILES,
    KM
};
static const tl_column columns[] = {
    {"origin", true, {"from"}},  {"destination", true, {"to"}}, [DISTANCE] = {.name = "distance"},
    [MILES] = {.name = "miles"}, [KM] = {.name = "km"},
};

typedef struct {
    tl_road road; /* first, so that tl_road_compare orders these too */
    size_t row;
} listed_road;

static int compare_listed(const void *a, const void *b)
{
    const listed_road *first = a, *second = b;
    int order = tl_road_compare(a, b);
    return order ? order : (first->row > second->row) - (first->row < second->row);
}

static bool list_roads(const tl_reader *reader, const tl_table *table, listed_road *listed,
                       size_t *count)
{
    size_t column = DISTANCE;
    while (column < KM && !tl_table_has(table, column))
        column++;
    if (tl_table_rows(table) > 0 && !tl_table_has(table, column))
        return tl_reject(reader->error, tl_table_header_where(table),
                         "the distance table needs a column named distance, miles or km.");
    double per_mile = tl_units_per_mile(reader->scenario);
    double scale = column == MILES ? per_mile : column == KM ? per_mile / TL_KM_PER_MILE : 1;

    for (size_t row = 0; row < tl_table_rows(table); row++) {
        tl_road road;
        if (!tl_find_ends(reader, table, row, &road.from, &road.to) ||
            !tl_table_number(table, row, column, 0, TL_MAX_DISTANCE, &road.distance))
            return false;
        road.distance *= scale;
        if (road.from != TL_NO_PLACE)
            listed[(*count)++] = (listed_road){road, row};
    }
    qsort(listed, *count, sizeof *listed, compare_listed);
    return true;
}

static bool read_table(const tl_reader *reader, tl_geography *map)
{
    const tl_table *table =
        tl_open_table(reader, "geography.distances", columns, TL_COUNT(columns));
    if (!table)
        return false;
    listed_road *listed = tl_arena_array(reader->scratch, listed_road, tl_table_rows(table));
    tl_road *roads = tl_arena_array(reader->arena, tl_road, tl_table_rows(table));
    size_t count = 0;
    if (!listed || !roads || !list_roads(reader, table, listed, &count))
        return false;

    map->roads = roads;
    for (size_t i = 0; i < count; i++) {
        const tl_road *road = &listed[i].road;
        if (i == 0 || tl_road_compare(road, &listed[i - 1].road) != 0)
            roads[map->road_count++] = *road;
        else if (road->distance != listed[i - 1].road.distance)
            return tl_reject(reader->error, tl_table_where(table, listed[i].row),
                             "line %d gives another distance from \"%s\" to \"%s\". Keep one.",
                             tl_table_where(table, listed[i - 1].row).line,
                             map->places[road->from].id, map->places[road->to].id);
    }
    return true;
}

/* Roads run both ways, so all places are connected if all are connected to the first. */
static bool check_connected(const tl_reader *reader, const tl_geography *map)
{
    for (tl_place place = 1; place < map->place_count; place++)
        if (isinf(tl_distance(map, 0, place)))
            return tl_reject(reader->error,
                             tl_scenario_where(reader->scenario, "geography.distances"),
                             "the network is not connected: no chain of distances leads from "
                             "\"%s\" to \"%s\". Add a distance, or give the places coordinates.",
                             map->places[0].id, map->places[place].id);
    return true;
}

bool tl_read_roads(const tl_reader *reader, tl_geography *map)
{
    if (tl_scenario_given(reader->scenario, "geography.distances") && !read_table(reader, map))
        return false;
    return tl_geography_measure(map, reader->arena) && check_connected(reader, map);
}
