/* Reads the freight: Poisson lanes, or a log of loads to replay. */
#include <math.h>
#include <string.h>

#include "models/scenario/readers.h"
#include "sim/index.h"
#include "sim/vector.h"

#define MAX_LOADS_PER_WEEK 1e7
#define MAX_REVENUE 1e12

typedef struct {
    const tl_geography *map;
    tl_lane *lanes;
    size_t count;
    tl_index latest; /* by pair of places */
} lane_book;

static bool open_book(const tl_reader *reader, size_t rows, lane_book *book)
{
    *book = (lane_book){.map = reader->scenario->geography.map};
    book->lanes = tl_arena_array(reader->scratch, tl_lane, rows);
    return book->lanes && tl_index_create(&book->latest, rows, reader->scratch);
}

static void **slot_of(lane_book *book, tl_place origin, tl_place destination)
{
    return tl_index_at(&book->latest, (uint64_t)origin << 32U | destination);
}

/* A pair that is listed again is a second lane, with a stream of its own. */
static tl_lane *add_lane(lane_book *book, tl_place origin, tl_place destination, tl_where where)
{
    void **slot = slot_of(book, origin, destination);
    const tl_lane *twin = *slot;
    uint64_t key = tl_stream_key(twin ? twin->stream_key : 0, book->map->places[origin].id);
    tl_lane *lane = *slot = &book->lanes[book->count++];
    *lane = (tl_lane){
        .origin = origin,
        .destination = destination,
        .distance = tl_haul_distance(book->map, origin, destination),
        .ends = INFINITY,
        .revenue = NAN,
        .stream_key = tl_stream_key(key, book->map->places[destination].id),
        .where = where,
    };
    return lane;
}

/* Where no lane runs at time zero, there is nothing to plan for but all of them. */
static void forecast(lane_book *book)
{
    bool any_at_start = false;
    for (size_t i = 0; i < book->count; i++)
        any_at_start = any_at_start || book->lanes[i].starts == 0;
    for (tl_lane *lane = book->lanes; lane < book->lanes + book->count; lane++)
        lane->forecast_loads_per_week =
            lane->starts == 0 || !any_at_start ? lane->loads_per_week : 0;
}

static bool close_book(const tl_reader *reader, lane_book *book, tl_freight *freight)
{
    forecast(book);
    freight->lanes = tl_arena_copy(reader->arena, book->lanes, book->count * sizeof *book->lanes);
    freight->lane_count = book->count;
    double total = 0;
    for (size_t i = 0; i < book->count; i++) {
        freight->loads_per_week += book->lanes[i].forecast_loads_per_week;
        total += book->lanes[i].loads_per_week;
        if (total > MAX_LOADS_PER_WEEK)
            return tl_reject(reader->error, book->lanes[i].where,
                             "with this lane the freight is over %.0f loads a week. Scale it with "
                             "demand.total_loads_per_week.",
                             MAX_LOADS_PER_WEEK);
    }
    return freight->lanes != NULL;
}

/* Leaves the value alone where the cell is blank. */
static bool read_optional(const tl_table *table, size_t row, size_t column, double max,
                          double *value)
{
    return tl_table_is_blank(table, row, column) ||
           tl_table_number(table, row, column, 0, max, value);
}

enum {
    VOLUME = 2,
    COUNT,
    STARTS,
    ENDS,
    LANE_REVENUE
};

static bool read_lane_time(const tl_reader *reader, const tl_table *table, size_t row,
                           size_t column, tl_time *time)
{
    tl_moment moment = {.hours = *time};
    if (!tl_table_is_blank(table, row, column) && !tl_table_moment(table, row, column, &moment))
        return false;
    *time = moment.hours;
    return !moment.is_date || tl_reject(reader->error, tl_table_where(table, row),
                                        "a lane starts and ends at a duration from time zero, such "
                                        "as 13 weeks, not at a date.");
}

static bool read_lane(const tl_reader *reader, const tl_table *table, size_t row, lane_book *book)
{
    tl_where where = tl_table_where(table, row);
    tl_place origin, destination;
    double volume, count = INFINITY, revenue = NAN;
    tl_time starts = 0, ends = INFINITY;
    if (!tl_find_ends(reader, table, row, &origin, &destination) ||
        !tl_table_number(table, row, VOLUME, 0, 1e15, &volume))
        return false;
    if (!read_optional(table, row, COUNT, 1e9, &count) ||
        !read_optional(table, row, LANE_REVENUE, MAX_REVENUE, &revenue) ||
        !read_lane_time(reader, table, row, STARTS, &starts) ||
        !read_lane_time(reader, table, row, ENDS, &ends))
        return false;
    if (ends <= starts)
        return tl_reject(reader->error, where,
                         "this lane ends before it starts. Correct one of the two.");
    if (count != floor(count))
        return tl_reject(reader->error, where, "count must be a whole number, not %g.", count);
    if (volume == 0 && count > 0 && isfinite(count))
        return tl_reject(reader->error, where,
                         "this lane has no volume, so it would never reach its count of %.0f. "
                         "Give it a volume, or a count of 0.",
                         count);
    if (origin != TL_NO_PLACE && volume > 0 && count > 0) {
        tl_lane *lane = add_lane(book, origin, destination, where);
        lane->loads_per_week = volume;
        lane->starts = starts;
        lane->ends = ends;
        lane->revenue = revenue;
        lane->count = isfinite(count) ? (uint64_t)count : UINT64_MAX;
    }
    return true;
}

static bool rescale(const tl_reader *reader, lane_book *book)
{
    const tl_scenario *scenario = reader->scenario;
    double total = scenario->demand.total_loads_per_week;
    if (isnan(total))
        return strcmp(scenario->demand.volume_column, "loads_per_week") == 0 ||
               tl_reject(reader->error, tl_scenario_where(scenario, "demand.volume_column"),
                         "demand.volume_column needs demand.total_loads_per_week, to say how many "
                         "loads that volume stands for.");
    if (total > 0 && book->count == 0)
        return tl_reject(reader->error, tl_scenario_where(scenario, "demand.total_loads_per_week"),
                         "no lane has any volume to rescale. Give one a volume above 0.");
    double volume = 0;
    forecast(book);
    for (size_t i = 0; i < book->count; i++)
        volume += book->lanes[i].forecast_loads_per_week;
    for (size_t i = 0; i < book->count; i++)
        book->lanes[i].loads_per_week = book->lanes[i].loads_per_week / volume * total;
    if (total == 0)
        book->count = 0;
    return true;
}

static bool read_lanes(const tl_reader *reader, tl_freight *freight)
{
    const tl_column columns[] = {
        {"origin", true, {"from"}},
        {"destination", true, {"to"}},
        [VOLUME] = {.name = reader->scenario->demand.volume_column, .required = true},
        [COUNT] = {.name = "count"},
        [STARTS] = {.name = "starts"},
        [ENDS] = {.name = "ends"},
        [LANE_REVENUE] = {.name = "revenue"},
    };
    for (size_t column = COUNT; column < TL_COUNT(columns); column++)
        if (strcmp(columns[VOLUME].name, columns[column].name) == 0)
            return tl_reject(
                reader->error, tl_scenario_where(reader->scenario, "demand.volume_column"),
                "the column `%s` has a meaning of its own, so it cannot be the volume. Rename it.",
                columns[column].name);
    const tl_table *table = tl_open_table(reader, "demand.lanes", columns, TL_COUNT(columns));
    lane_book book;
    if (!table || !open_book(reader, tl_table_rows(table), &book))
        return false;
    for (size_t row = 0; row < tl_table_rows(table); row++)
        if (!read_lane(reader, table, row, &book))
            return false;
    if (!rescale(reader, &book))
        return false;

    for (size_t i = 0; i < book.count; i++) {
        const tl_lane *lane = &book.lanes[i];
        double count = lane->count == UINT64_MAX ? INFINITY : (double)lane->count;
        freight->span_hours =
            fmax(freight->span_hours,
                 fmin(lane->ends, lane->starts + count / lane->loads_per_week * TL_HOURS_PER_WEEK));
    }
    return close_book(reader, &book, freight);
}

enum {
    READY = 2,
    DUE,
    LOAD_REVENUE
};

/* All times of a log are dates, or none is. */
static bool read_time(const tl_reader *reader, const tl_table *table, size_t row, size_t column,
                      bool dated, tl_time *time)
{
    tl_moment moment;
    if (!tl_table_moment(table, row, column, &moment))
        return false;
    tl_where where = tl_table_where(table, row);
    const char *text = tl_table_text(table, row, column);
    if (moment.is_date != dated)
        return tl_reject(reader->error, where,
                         "\"%s\" is %s, but the first load's time is not. Use dates throughout, or "
                         "hours throughout.",
                         text, moment.is_date ? "a date" : "a number of hours");
    *time = moment.hours;
    return true;
}

static bool read_load(const tl_reader *reader, const tl_table *table, size_t row, bool dated,
                      lane_book *book, tl_logged_load *log, size_t *count)
{
    tl_where where = tl_table_where(table, row);
    tl_place origin, destination;
    tl_logged_load load = {.due = NAN, .revenue = NAN, .row = row};
    if (!tl_find_ends(reader, table, row, &origin, &destination) ||
        !read_time(reader, table, row, READY, dated, &load.ready) ||
        !read_optional(table, row, LOAD_REVENUE, MAX_REVENUE, &load.revenue))
        return false;
    if (!tl_table_is_blank(table, row, DUE) &&
        !read_time(reader, table, row, DUE, dated, &load.due))
        return false;
    if (load.due < load.ready)
        return tl_reject(reader->error, where,
                         "this load is due before it is ready. Correct one of the two times.");
    if (origin == TL_NO_PLACE)
        return true;

    tl_lane *lane = *slot_of(book, origin, destination);
    if (!lane)
        lane = add_lane(book, origin, destination, where);
    lane->count++;
    load.lane = (size_t)(lane - book->lanes);
    log[(*count)++] = load;
    return true;
}

static int compare_ready(const void *a, const void *b)
{
    const tl_logged_load *first = a, *second = b;
    if (first->ready != second->ready)
        return first->ready < second->ready ? -1 : 1;
    return (first->row > second->row) - (first->row < second->row);
}

/* Returns the weekday of time zero. Dates count from 1970-01-01, a Thursday. */
static int put_in_time_order(tl_logged_load *log, size_t count, bool dated)
{
    qsort(log, count, sizeof *log, compare_ready);
    tl_time start = dated ? floor(log[0].ready / TL_HOURS_PER_DAY) * TL_HOURS_PER_DAY : 0;
    for (size_t i = 0; i < count; i++) {
        log[i].ready -= start;
        log[i].due -= start;
    }
    return dated ? (int)((lround(start / TL_HOURS_PER_DAY) % 7 + 10) % 7) : 0;
}

static bool read_log(const tl_reader *reader, tl_freight *freight)
{
    static const tl_column columns[] = {
        {"origin", true, {"from"}},
        {"destination", true, {"to"}},
        [READY] = {.name = "ready", .required = true},
        [DUE] = {.name = "due"},
        [LOAD_REVENUE] = {.name = "revenue"},
    };
    const tl_table *table = tl_open_table(reader, "demand.loads", columns, TL_COUNT(columns));
    size_t rows = table ? tl_table_rows(table) : 0;
    tl_logged_load *log = tl_arena_array(reader->arena, tl_logged_load, rows);
    tl_moment first = {0};
    lane_book book;
    if (!table || !log || !open_book(reader, rows, &book) ||
        (rows > 0 && !tl_table_moment(table, 0, READY, &first)))
        return false;
    freight->log = log;
    for (size_t row = 0; row < rows; row++)
        if (!read_load(reader, table, row, first.is_date, &book, log, &freight->log_count))
            return false;
    if (freight->log_count == 0)
        return true;

    freight->start_weekday = put_in_time_order(log, freight->log_count, first.is_date);
    const tl_logged_load *last = &log[freight->log_count - 1];
    freight->span_hours = last->ready;
    if (last->ready > TL_MAX_HOURS)
        return tl_reject(reader->error, tl_table_where(table, last->row),
                         "this load is ready over 100 years after the start. Correct its time, or "
                         "that on line %d.",
                         tl_table_where(table, log[0].row).line);
    double weeks = fmax(1, (last->ready - log[0].ready) / TL_HOURS_PER_WEEK);
    for (size_t i = 0; i < book.count; i++)
        book.lanes[i].loads_per_week = (double)book.lanes[i].count / weeks;
    return close_book(reader, &book, freight);
}

bool tl_read_freight(const tl_reader *reader)
{
    tl_scenario *scenario = reader->scenario;
    bool has_lanes = tl_scenario_given(scenario, "demand.lanes");
    bool has_log = tl_scenario_given(scenario, "demand.loads");
    tl_where where = tl_scenario_where(scenario, "demand.loads");
    if (has_lanes && has_log)
        return tl_reject(reader->error, where,
                         "demand has both lanes and loads. Keep one; in a case, "
                         "`demand.lanes: null` clears the other.");
    if (!has_lanes && !has_log)
        return tl_reject(reader->error, where,
                         "there is no freight. Give demand.lanes, or demand.loads to replay.");
    if (has_log && !isnan(scenario->demand.total_loads_per_week))
        return tl_reject(reader->error, tl_scenario_where(scenario, "demand.total_loads_per_week"),
                         "demand.total_loads_per_week rescales lanes, not replayed loads. Remove "
                         "it.");
    return (has_log ? read_log : read_lanes)(reader, &scenario->demand.freight);
}
