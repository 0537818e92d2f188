#include "models/scenario/columns.h"

#include <string.h>

#include "models/input/names.h"
#include "models/input/preview.h"
#include "models/input/text.h"
#include "sim/vector.h"

/* Every single letter is one slip away from x and y. */
#define SHORTEST_NAME 3

static bool are_same(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

static bool headers_are(bool (*related)(const char *, const char *), const char *cell,
                        const char *name)
{
    tl_folded a, b;
    return name && tl_fold(cell, TL_FOLD_HEADER, &a) && tl_fold(name, TL_FOLD_HEADER, &b) &&
           related(a.text, b.text);
}

static bool answers_to(const tl_column *column, const char *cell)
{
    bool answers = headers_are(are_same, cell, column->name);
    for (size_t k = 0; k < TL_COUNT(column->also); k++)
        answers = answers || headers_are(are_same, cell, column->also[k]);
    return answers;
}

static bool is_known(const tl_column_list *list, const char *cell)
{
    for (size_t c = 0; c < list->count; c++)
        if (answers_to(&list->columns[c], cell))
            return true;
    return false;
}

static size_t count_known(const tl_grid_row *row, const void *list)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += is_known(list, row->cells[i]);
    return count;
}

static const tl_grid_row *header_of(const tl_grid *grid, const tl_column_list *list)
{
    const tl_grid_row *header = grid->rows;
    for (size_t row = 1; row < grid->row_count && row < TL_GRID_HEADER_ROWS; row++)
        if (count_known(&grid->rows[row], list) > count_known(header, list))
            header = &grid->rows[row];
    return header;
}

static const char *slip_for(const tl_column *column, const tl_column_list *list,
                            const tl_grid_row *header)
{
    const char *slip = NULL;
    for (size_t i = 0; i < header->count && strlen(column->name) >= SHORTEST_NAME; i++) {
        const char *cell = header->cells[i];
        if (answers_to(column, cell))
            return NULL;
        if (headers_are(tl_one_slip_apart, cell, column->name) && !is_known(list, cell))
            slip = cell;
    }
    return slip;
}

/* Puts those of one table before `found`. An inline table has none: it refuses unknown keys. */
static tl_column_slip *add_slips(const tl_scenario *scenario, const char *path, tl_column_list list,
                                 tl_column_slip *found, tl_arena *arena)
{
    const tl_node *source = tl_scenario_given(scenario, path);
    if (!source || source->kind != TL_NODE_TEXT)
        return found;
    const tl_file *file = tl_files_read(scenario->files, source->text, source->where);
    tl_grid grid;
    if (!file ||
        !tl_grid_read(file, source->where, &(tl_header_judge){count_known, &list}, arena, &grid) ||
        grid.row_count == 0)
        return found;
    const tl_grid_row *header = header_of(&grid, &list);
    for (size_t c = list.count; c-- > 0;) {
        const char *written = slip_for(&list.columns[c], &list, header);
        tl_column_slip *slip = written ? tl_arena_array(arena, tl_column_slip, 1) : NULL;
        if (slip) {
            *slip = (tl_column_slip){header->where, written, list.columns[c].name, found};
            found = slip;
        }
    }
    return found;
}

const tl_column_slip *tl_find_column_slips(const tl_scenario *scenario, tl_arena *arena)
{
    tl_column_slip *found = add_slips(scenario, "demand.loads", tl_log_columns(), NULL, arena);
    found = add_slips(scenario, "demand.lanes", tl_lane_columns(scenario), found, arena);
    found = add_slips(scenario, "geography.places", tl_place_columns(), found, arena);
    return arena->error->status == TL_OK ? found : NULL;
}
