/* The year of dates that are written without one. It decides only their weekdays and their order.
 */
#include "analysis/import/parts.h"

#define SAMPLE_LOADS 1000
#define DAYS 366
#define LEAST_PAUSE_DAYS 21 /* a log without such a pause is taken to start in January */
#define LAST_YEAR_TRIED 2026
#define YEARS_TRIED 14
#define SATURDAY 5
#define HOURS_A_YEAR (365.25 * TL_HOURS_PER_DAY)

typedef struct {
    const char *cells[SAMPLE_LOADS];
    size_t count;
    unsigned orders;
} date_sample;

static double new_year(int year)
{
    double hours = 0;
    tl_log_date("Jan 1", TL_ANY_ORDER, false, year, &hours);
    return hours;
}

/* In the first year, from `year` on, that puts it after `earliest`. */
static tl_date_reading read_after(const char *cell, unsigned orders, bool closing, int year,
                                  double earliest, double *hours)
{
    tl_date_reading reading = tl_log_date(cell, orders, closing, year, hours);
    if (year > 0 &&
        (reading == TL_DATE_IMPOSSIBLE || (reading == TL_DATE_READ && *hours < earliest)))
        reading = tl_log_date(cell, orders, closing, year + 1, hours);
    return reading;
}

tl_date_reading tl_log_dated(const tl_importer *log, const tl_log_load *load, tl_log_field field,
                             const char *cell, unsigned orders, double *hours)
{
    double pickup = TL_LOG_TIME(load, TL_LOG_PICKUP);
    if (field == TL_LOG_PICKUP || isnan(pickup))
        return read_after(cell, orders, false, log->year, log->year_starts, hours);
    double earliest = pickup - HOURS_A_YEAR / 2;
    return read_after(cell, orders, field == TL_LOG_DUE, 1970 + (int)(earliest / HOURS_A_YEAR),
                      earliest, hours);
}

/* The day of the year in the middle of the longest pause between pickups, or 0. */
static int first_day(const date_sample *sample)
{
    bool is_busy[DAYS] = {false};
    for (size_t i = 0; i < sample->count; i++) {
        double hours = 0;
        if (tl_log_date(sample->cells[i], sample->orders, false, TL_A_LEAP_YEAR, &hours) ==
            TL_DATE_READ)
            is_busy[(int)((hours - new_year(TL_A_LEAP_YEAR)) / TL_HOURS_PER_DAY + DAYS) % DAYS] =
                true;
    }
    int first = 0, longest = LEAST_PAUSE_DAYS;
    for (int day = 0, pause = 0; day < 2 * DAYS; day++) {
        if (is_busy[day % DAYS] && pause > longest) {
            longest = pause;
            first = day % DAYS > pause ? day % DAYS - pause / 2 : 0;
        }
        pause = is_busy[day % DAYS] ? 0 : pause + 1;
    }
    return first;
}

/* Whether the day is the one that the cell names, as in "Mon 12/2"; or else a working day. */
static bool suits_weekday(const char *cell, size_t weekday)
{
    int named = tl_take_weekday(&cell);
    return named >= 0 ? (size_t)named == weekday : weekday < SATURDAY;
}

static size_t count_days_off(const date_sample *sample, int year, int day)
{
    double earliest = new_year(year) + day * TL_HOURS_PER_DAY, hours = 0;
    size_t count = 0;
    for (size_t i = 0; i < sample->count; i++)
        count += read_after(sample->cells[i], sample->orders, false, year, earliest, &hours) !=
                     TL_DATE_READ ||
                 !suits_weekday(sample->cells[i], tl_weekday_of(hours));
    return count;
}

static int likeliest_year(const date_sample *sample, int day)
{
    int best = 0;
    size_t least = SIZE_MAX;
    for (int year = LAST_YEAR_TRIED; year > LAST_YEAR_TRIED - YEARS_TRIED; year--) {
        size_t days_off = count_days_off(sample, year, day);
        best = days_off < least ? year : best;
        least = days_off < least ? days_off : least;
    }
    return best;
}

void tl_log_find_year(tl_importer *log, unsigned orders)
{
    date_sample sample = {.orders = orders};
    size_t filled = 0;
    for (size_t i = 0; i < log->out->rows; i += 1 + log->out->rows / SAMPLE_LOADS) {
        const char *cell = tl_log_cell(log, log->first[i].row, TL_LOG_PICKUP, TL_PART_MAIN);
        filled += cell[0] != '\0';
        if (tl_lacks_year(cell))
            sample.cells[sample.count++] = cell;
    }
    if (2 * sample.count <= filled)
        return;
    int day = first_day(&sample);
    log->year = log->request->year ? log->request->year : likeliest_year(&sample, day);
    log->year_starts = new_year(log->year) + day * TL_HOURS_PER_DAY;
    if (!log->request->year)
        tl_log_warn(log,
                    "the dates have no year. They are taken to start in %d, which suits their "
                    "weekdays best. Give the right one with --year.",
                    log->year);
}
