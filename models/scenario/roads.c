/* Reads the distance table, and measures the geography with it. */
#include <math.h>

#include "models/scenario/distance_table.h"
#include "models/scenario/readers.h"

#define REPEAT_TOLERANCE 0.1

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

static bool list_roads(const tl_reader *reader, const tl_distance_table *distances,
                       listed_road *listed, size_t *count)
{
    const tl_table *table = distances->table;
    for (size_t row = 0; row < tl_table_rows(table); row++) {
        tl_road road;
        if (!tl_find_ends(reader, table, row, &road.from, &road.to) ||
            !tl_table_number(table, row, distances->column, 0, TL_MAX_DISTANCE, &road.distance))
            return false;
        road.distance *= distances->scale;
        if (road.from != TL_NO_PLACE)
            listed[(*count)++] = (listed_road){road, row};
    }
    qsort(listed, *count, sizeof *listed, compare_listed);
    return true;
}

/* Surveys and exports repeat a pair with another route or rounding. More than that is a mistake. */
static bool accept_repeat(const tl_reader *reader, const tl_table *table, const listed_road *kept,
                          const listed_road *repeat, bool *noted)
{
    double gap = fabs(repeat->road.distance - kept->road.distance);
    const tl_place_info *places = reader->scenario->geography.map->places;
    tl_where where = tl_table_where(table, repeat->row);
    int first_line = tl_table_where(table, kept->row).line;
    if (gap > REPEAT_TOLERANCE * kept->road.distance)
        return tl_reject(reader->error, where,
                         "line %d gives another distance from \"%s\" to \"%s\". Keep one.",
                         first_line, places[kept->road.from].id, places[kept->road.to].id);
    if (gap == 0 || *noted)
        return true;
    *noted = true;
    return tl_study_note(reader->study,
                         tl_arena_printf(reader->arena,
                                         "%s:%d: line %d gives this pair a slightly different "
                                         "distance. Of such repeats, the first is used",
                                         where.file, where.line, first_line),
                         reader->arena);
}

static bool read_table(const tl_reader *reader, tl_geography *map)
{
    tl_distance_table distances;
    if (!tl_distance_table_read(tl_scenario_given(reader->scenario, "geography.distances"),
                                map->units_per_mile, reader->files, reader->scratch, &distances))
        return false;
    const tl_table *table = distances.table;
    listed_road *listed = tl_arena_array(reader->scratch, listed_road, tl_table_rows(table));
    tl_road *roads = tl_arena_array(reader->arena, tl_road, tl_table_rows(table));
    size_t count = 0;
    if (!listed || !roads || !list_roads(reader, &distances, listed, &count))
        return false;

    map->roads = roads;
    bool noted = false;
    for (size_t i = 0, kept = 0; i < count; i++) {
        if (i == 0 || tl_road_compare(&listed[i], &listed[kept]) != 0) {
            kept = i;
            roads[map->road_count++] = listed[i].road;
        } else if (!accept_repeat(reader, table, &listed[kept], &listed[i], &noted)) {
            return false;
        }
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
