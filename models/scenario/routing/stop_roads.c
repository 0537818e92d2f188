#include <stdlib.h>

#include "models/input/text.h"
#include "models/scenario/routing/benchmark.h"
#include "models/scenario/routing/stops.h"
#include "sim/vector.h"

enum {
    ORIGIN,
    DESTINATION,
    DISTANCE,
    MILES,
    KM
};
static const tl_column columns[] = {
    {"origin", true, {"from"}},  {"destination", true, {"to"}}, [DISTANCE] = {.name = "distance"},
    [MILES] = {.name = "miles"}, [KM] = {.name = "km"},
};

static bool find_place(const tl_table *table, size_t row, size_t column, const tl_names *ids,
                       tl_place *place, tl_error *error)
{
    const char *id = tl_table_text(table, row, column);
    size_t found = tl_names_find(ids, id);
    *place = (tl_place)found;
    if (found != TL_NOT_FOUND)
        return true;
    tl_reject(error, tl_table_where(table, row), "no stop or depot is named \"%s\".",
              tl_excerpt_of(id).text);
    if (!tl_names_suggest(ids, id, error))
        tl_error_append(error, " Add it, or remove this row.");
    return false;
}

bool tl_read_stop_roads(const tl_node *source, const tl_names *ids, tl_files *files,
                        tl_geography *map)
{
    tl_error *error = files->arena->error;
    const tl_table *table = tl_table_read(source, columns, TL_COUNT(columns), files, files->arena);
    if (!table)
        return false;
    size_t count = tl_table_rows(table), column = DISTANCE;
    while (column < KM && !tl_table_has(table, column))
        column++;
    if (count > 0 && !tl_table_has(table, column))
        return tl_reject(error, tl_table_header_where(table),
                         "the distance table needs a column named distance, miles or km.");
    double scale =
        column == DISTANCE ? 1 : map->units_per_mile / (column == KM ? TL_KM_PER_MILE : 1);
    tl_road *roads = tl_arena_array(files->arena, tl_road, count);
    if (!roads)
        return false;
    for (size_t row = 0; row < count; row++) {
        if (!find_place(table, row, ORIGIN, ids, &roads[row].from, error) ||
            !find_place(table, row, DESTINATION, ids, &roads[row].to, error) ||
            !tl_table_number(table, row, column, 0, TL_ROUTING_MAX_NUMBER, &roads[row].distance))
            return false;
        roads[row].distance *= scale;
    }
    qsort(roads, count, sizeof *roads, tl_road_compare);
    for (size_t i = 1; i < count; i++)
        if (tl_road_compare(&roads[i - 1], &roads[i]) == 0 &&
            roads[i - 1].distance != roads[i].distance)
            return tl_reject(error, tl_table_header_where(table),
                             "there are two distances from \"%s\" to \"%s\". Keep one.",
                             map->places[roads[i].from].id, map->places[roads[i].to].id);
    map->roads = roads;
    map->road_count = count;
    return true;
}
