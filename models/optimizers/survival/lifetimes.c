#include "models/optimizers/survival/lifetimes.h"

#include <math.h>
#include <stdlib.h>

size_t tl_lifetimes_ended(const tl_lifetimes *data)
{
    size_t ended = 0;
    for (size_t i = 0; i < data->count; i++)
        ended += data->rows[i].ended;
    return ended;
}

double tl_lifetimes_exposure(const tl_lifetimes *data)
{
    double exposure = 0;
    for (size_t i = 0; i < data->count; i++)
        exposure += data->rows[i].exit - data->rows[i].entry;
    return exposure;
}

bool tl_lifetimes_check(const tl_lifetimes *data, tl_error *error)
{
    for (size_t i = 0; i < data->count; i++) {
        const tl_lifetime *row = &data->rows[i];
        if (!(row->entry >= 0 && row->entry < row->exit && isfinite(row->exit)))
            return tl_reject(error, TL_NOWHERE,
                             "lifetime %zu runs from %g to %g. It must start at 0 or later, and "
                             "stop at a finite time after that.",
                             i + 1, row->entry, row->exit);
        for (size_t k = 0; k < data->covariate_count; k++)
            if (!isfinite(data->covariates[i * data->covariate_count + k]))
                return tl_reject(error, TL_NOWHERE, "lifetime %zu has no finite value of \"%s\".",
                                 i + 1, data->names[k]);
    }
    return tl_lifetimes_ended(data) > 0 ||
           tl_reject(error, TL_NOWHERE, "no lifetime has ended, so there is nothing to fit.");
}

static int by_time(const void *first, const void *second)
{
    const tl_timed_row *a = first;
    const tl_timed_row *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

bool tl_lifetimes_sort(const tl_lifetimes *data, tl_arena *arena, tl_timeline *timeline)
{
    *timeline = (tl_timeline){tl_arena_array(arena, tl_timed_row, data->count),
                              tl_arena_array(arena, tl_timed_row, data->count), 0};
    if (!timeline->exits || !timeline->entries)
        return false;
    for (size_t i = 0; i < data->count; i++) {
        timeline->exits[i] = (tl_timed_row){data->rows[i].exit, i};
        if (data->rows[i].entry > 0)
            timeline->entries[timeline->entry_count++] = (tl_timed_row){data->rows[i].entry, i};
    }
    qsort(timeline->exits, data->count, sizeof *timeline->exits, by_time);
    qsort(timeline->entries, timeline->entry_count, sizeof *timeline->entries, by_time);
    return true;
}
