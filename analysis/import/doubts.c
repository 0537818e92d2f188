/* Signs that a log as a whole is not what it was taken for. They give warnings, and change nothing.
 */
#include "analysis/import/survey.h"

#define SAMPLE_LOADS 400
#define MOST_EMPTY_WEEKS 0.25
#define LEAST_LOADS_A_WEEK 3 /* fewer leave weeks empty by chance */
#define MOST_DOLLARS_A_MILE 50

/* A table of lanes and their volumes looks much like a log. */
static void warn_of_counts(const tl_importer *log)
{
    for (size_t i = 0; i < log->header.count; i++) {
        tl_log_header header = tl_header_of(log->header.cells[i]);
        double count = 0;
        if ((header.topics & TL_SAYS(COUNT)) && header.strange_words <= 1 &&
            tl_cell_number(tl_grid_cell(log->first->row, i), TL_MARK_POINT, &count) && count > 1) {
            tl_log_warn(log,
                        "each row is taken for one load, whatever the column "
                        "\"%s\" says. A table of lanes and their volumes goes "
                        "under demand.lanes.",
                        log->header.cells[i]);
            return;
        }
    }
}

/* The word for an empty move, if nearly all the column's cells say loaded or empty; else NULL. */
static const char *word_for_empty(const tl_importer *log, size_t position)
{
    static const char *const loaded[] = {"loaded", "load", "full", "ld", "l"};
    static const char *const empty[] = {"empty", "deadhead", "bobtail", "mt", "dh", "e"};
    size_t sampled = 0, loads = 0, empties = 0;
    const char *word = NULL;
    for (size_t i = 0; i < log->out->rows; i += 1 + log->out->rows / SAMPLE_LOADS) {
        if (log->first[i].verdict)
            continue;
        const char *cell = tl_grid_cell(log->first[i].row, position);
        bool is_empty = tl_is_among(cell, empty, TL_COUNT(empty), true);
        sampled++;
        loads += tl_is_among(cell, loaded, TL_COUNT(loaded), true);
        empties += is_empty;
        word = is_empty ? cell : word;
    }
    return loads > 0 && 10 * (loads + empties) >= 9 * sampled ? word : NULL;
}

static void warn_of_empty_moves(const tl_importer *log)
{
    for (size_t i = 0; i < log->out->column_count; i++) {
        const char *word = word_for_empty(log, i);
        if (word) {
            tl_log_warn(log,
                        "the column \"%s\" marks some rows as empty moves, and they are taken "
                        "for loads. To leave them out, give --status %zu --cancelled %s.",
                        log->out->headers[i], i + 1, word);
            return;
        }
    }
}

static void warn_of_empty_weeks(const tl_importer *log)
{
    const tl_import *out = log->out;
    if (isnan(out->first_pickup) || log->request->weeks > 0 || log->has_periods)
        return;
    size_t weeks = (size_t)((out->last_pickup - out->first_pickup) / TL_HOURS_PER_WEEK) + 1,
           busy = 0;
    bool *is_busy = tl_arena_array(log->arena, bool, weeks);
    for (const tl_log_load *load = log->first; is_busy && load < log->end; load++) {
        if (load->verdict)
            continue;
        size_t week =
            (size_t)((TL_LOG_TIME(load, TL_LOG_PICKUP) - out->first_pickup) / TL_HOURS_PER_WEEK);
        busy += !is_busy[week];
        is_busy[week] = true;
    }
    if ((double)(weeks - busy) > MOST_EMPTY_WEEKS * (double)weeks &&
        out->imported >= LEAST_LOADS_A_WEEK * weeks)
        tl_log_warn(log,
                    "%zu of the log's %zu weeks have no load, and they count in its mean "
                    "volume. If the log leaves them out, give --weeks %zu. "
                    "Check too that a spreadsheet has not swapped day and month in some dates.",
                    weeks - busy, weeks, busy);
}

static void warn_of_amounts(const tl_importer *log)
{
    const tl_import *out = log->out;
    double rate = out->revenue_per_distance.value * tl_log_units_per_mile(log);
    if (rate > MOST_DOLLARS_A_MILE)
        tl_log_warn(log,
                    "\"%s\" comes to %.0f a mile, so it is hardly in dollars, as the "
                    "costs are. Put your own under `costs`, or give --revenue none.",
                    tl_log_heading(log, TL_LOG_REVENUE), rate);
    if (2 * out->flagged[TL_ODD_DISTANCE] > out->imported)
        tl_log_warn(log,
                    "most values of \"%s\" are no distances in miles or km, and those between "
                    "the places stand in for them. Name another column with --distance.",
                    tl_log_heading(log, TL_LOG_DISTANCE));
}

static void warn_of_repeats(const tl_importer *log)
{
    size_t repeats = log->out->flagged[TL_ODD_REPEATED_ID];
    if (4 * repeats > log->out->imported)
        tl_log_warn(log,
                    "%zu rows repeat an earlier \"%s\", and each is taken for a "
                    "load. If a load has several rows, as for its stops, keep one.",
                    repeats, tl_log_heading(log, TL_LOG_ID));
}

void tl_log_raise_doubts(const tl_importer *log)
{
    warn_of_counts(log);
    warn_of_repeats(log);
    warn_of_empty_moves(log);
    warn_of_empty_weeks(log);
    warn_of_amounts(log);
}
