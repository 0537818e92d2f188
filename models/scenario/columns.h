/* The columns of a scenario's places, lanes and loads, and slips in their files' headers.
 *
 * A file may have columns of its own, so a misspelt optional one is no error: it is ignored. */
#ifndef TL_SCENARIO_COLUMNS_H
#define TL_SCENARIO_COLUMNS_H

#include "models/input/table.h"
#include "models/scenario/scenario.h"

#define TL_MAX_COLUMNS 7

typedef struct {
    size_t count;
    tl_column columns[TL_MAX_COLUMNS];
} tl_column_list;

tl_column_list tl_place_columns(void);
tl_column_list tl_lane_columns(const tl_scenario *scenario);
tl_column_list tl_log_columns(void);

typedef struct tl_column_slip {
    tl_where where;
    const char *written, *meant;
    struct tl_column_slip *next;
} tl_column_slip;

/* The ignored columns that are one slip away from a known one which their file lacks; NULL if there
 * are none, or on an error, which goes to the arena's. Parses the files again. */
const tl_column_slip *tl_find_column_slips(const tl_scenario *scenario, tl_arena *arena);

#endif
