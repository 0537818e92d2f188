/* The layout of a table of road distances, for scenarios and routing problems alike. */
#ifndef TL_SCENARIO_DISTANCE_TABLE_H
#define TL_SCENARIO_DISTANCE_TABLE_H

#include "models/input/table.h"

/* Columns 0 and 1 are the origin and the destination. */
typedef struct {
    const tl_table *table;
    size_t column; /* the one that holds the distances */
    double scale;  /* from that column's unit to the caller's */
} tl_distance_table;

/* The table lives in `arena`, where errors go too. */
bool tl_distance_table_read(const tl_node *source, double units_per_mile, tl_files *files,
                            tl_arena *arena, tl_distance_table *distances);

#endif
