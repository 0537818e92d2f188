#include "models/scenario/distance_table.h"

#include "models/geography/geography.h"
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

bool tl_distance_table_read(const tl_node *source, double units_per_mile, tl_files *files,
                            tl_arena *arena, tl_distance_table *distances)
{
    const tl_table *table = tl_table_read(source, columns, TL_COUNT(columns), files, arena);
    if (!table)
        return false;
    size_t column = DISTANCE;
    while (column < KM && !tl_table_has(table, column))
        column++;
    if (tl_table_rows(table) > 0 && !tl_table_has(table, column))
        return tl_reject(arena->error, tl_table_header_where(table),
                         "the distance table needs a column named distance, miles or km.");
    double scale = column == DISTANCE ? 1 : units_per_mile / (column == KM ? TL_KM_PER_MILE : 1);
    *distances = (tl_distance_table){table, column, scale};
    return true;
}
