/* The times of each load. One bad cell costs its row, not the log. */
#include "analysis/import/survey.h"
#include "models/input/cell_date.h"
#include "models/input/time_of_day.h"

#define FIRST_YEAR_HOURS (10 * TL_HOURS_PER_YEAR) /* before 1980, a date stands for none */
#define ORDERS 3

tl_folded tl_window_edge(const char *cell, bool closing)
{
    tl_folded edge = {""};
    if (strlen(cell) >= sizeof edge.text)
        return edge;
    memcpy(edge.text, cell, strlen(cell) + 1);
    char *dash = strrchr(edge.text, '-');
    tl_time_of_day clock;
    if (!dash || !tl_parse_time_of_day(tl_skip_spaces(dash + 1), &clock) ||
        tl_cell_date_orders(cell))
        return edge;
    size_t length = (size_t)(dash - edge.text);
    while (length > 0 && edge.text[length - 1] == ' ')
        length--;
    edge.text[length] = '\0';
    if (!closing)
        return edge;
    /* Back over the opening time, and its AM or PM. */
    while (length > 0 && !tl_is_digit(edge.text[length - 1]))
        length--;
    while (length > 0 && edge.text[length - 1] != ' ')
        length--;
    const char *closes = tl_skip_spaces(cell + (dash - edge.text) + 1);
    memcpy(edge.text + length, closes, strlen(closes) + 1);
    return edge;
}

/* "14:30", "2:30 PM", "1430", "830", the hour alone, or a spreadsheet's share of a day. */
static bool read_clock(const char *cell, bool closing, double *hours)
{
    double number = 0;
    if (tl_cell_number(cell, TL_MARK_POINT, &number) ||
        tl_cell_number(cell, TL_MARK_COMMA, &number)) {
        bool is_whole = number == floor(number);
        if (number >= 0 && number < 1) {
            *hours = round(number * 86400) / 3600;
            return true;
        }
        if (is_whole && number > 0 && number <= 2400 && fmod(number, 100) < 60) {
            bool is_hour = strlen(cell) <= 2 && number <= 24;
            *hours = is_hour ? number : floor(number / 100) + fmod(number, 100) / 60;
            return true;
        }
    }
    /* Some databases put a day of their own before it. */
    const char *space = strchr(cell, ' ');
    if (space && space - cell >= (ptrdiff_t)strlen("1/1/1900") && strcspn(cell, ":") > 8)
        cell = space + 1;
    tl_time_of_day clock;
    tl_folded edge = tl_window_edge(cell, closing);
    if (!edge.text[0] || !tl_parse_time_of_day(edge.text, &clock) || !clock.exists)
        return false;
    *hours = clock.seconds / 3600;
    return true;
}

static tl_date_reading read_date(const char *cell, unsigned orders, bool closing, double *hours)
{
    tl_date_reading reading = tl_cell_date(cell, orders, hours);
    if (reading != TL_DATE_NONE)
        return reading;
    double serial = 0;
    if ((tl_cell_number(cell, TL_MARK_POINT, &serial) && tl_is_recent_serial(serial)) ||
        (tl_cell_number(cell, TL_MARK_COMMA, &serial) && tl_is_recent_serial(serial))) {
        *hours = tl_serial_hours(serial);
        return TL_DATE_READ;
    }
    return tl_cell_date(tl_window_edge(cell, closing).text, orders, hours);
}

/* The orders of day and month that the most cells of the column allow. It stops once one leads by
 * far. */
static unsigned orders_of(const tl_importer *log, tl_log_field field)
{
    size_t votes[ORDERS] = {0};
    unsigned leaders = TL_ANY_ORDER;
    size_t decided_for = 0;
    for (tl_log_load *load = log->first; load < log->end; load++) {
        const char *cell = tl_log_cell(log, load->row, field, TL_PART_MAIN);
        if (cell[0] == '\0' || strspn(cell, "0123456789") > 2)
            continue;
        unsigned orders = tl_cell_date_orders(tl_window_edge(cell, false).text);
        size_t most = 0;
        for (unsigned k = 0; k < ORDERS; k++) {
            votes[k] += orders >> k & 1U;
            most = votes[k] > most ? votes[k] : most;
        }
        leaders = 0;
        for (unsigned k = 0; k < ORDERS; k++)
            leaders |= votes[k] == most ? TL_BIT(k) : 0;
        decided_for += (leaders & (leaders - 1)) == 0 && orders == leaders;
        if (decided_for > 1000)
            break;
    }
    return leaders;
}

static bool read_time(tl_importer *log, tl_log_load *load, tl_log_field field, unsigned orders)
{
    const char *cell = tl_log_cell(log, load->row, field, TL_PART_MAIN);
    const char *clock = tl_log_cell(log, load->row, field, TL_PART_CLOCK);
    if (tl_cell_is_blank(cell)) {
        if (field == TL_LOG_PICKUP)
            tl_log_skip(load, TL_SKIP_NO_PICKUP);
        return true;
    }
    double hours = 0, time_of_day = 0;
    tl_date_reading reading = read_date(cell, orders, field == TL_LOG_DUE, &hours);
    if (reading == TL_DATE_AMBIGUOUS)
        return tl_reject(log->error, load->row->where,
                         "nothing in the log shows whether \"%s\" has the day or the month first. "
                         "Say which: --dates dmy, or --dates mdy.",
                         tl_excerpt_of(cell).text);
    if (reading != TL_DATE_READ || hours < FIRST_YEAR_HOURS) {
        if (field == TL_LOG_PICKUP)
            tl_log_skip(load, TL_SKIP_BAD_PICKUP);
        tl_log_flag(load, TL_ODD_TIME);
        return true;
    }
    if (read_clock(clock, field == TL_LOG_DUE, &time_of_day))
        hours += time_of_day - fmod(hours, TL_HOURS_PER_DAY);
    else if (!tl_cell_is_blank(clock))
        tl_log_flag(load, TL_ODD_TIME);
    TL_LOG_TIME(load, field) = hours;
    return true;
}

static bool read_field(tl_importer *log, tl_log_field field, unsigned orders)
{
    size_t dated = 0, timed = 0;
    for (tl_log_load *load = log->first; load < log->end; load++) {
        if (!load->verdict && !read_time(log, load, field, orders))
            return false;
        dated += TL_LOG_TIME(load, field) > 0;
        timed += fmod(TL_LOG_TIME(load, field), TL_HOURS_PER_DAY) > 0;
    }
    log->has_clock[field] = 2 * timed > dated;
    /* What is due on a day is due by its end. */
    for (tl_log_load *load = log->first; load < log->end; load++)
        if (field == TL_LOG_DUE && !log->has_clock[field] &&
            fmod(TL_LOG_TIME(load, field), TL_HOURS_PER_DAY) == 0)
            TL_LOG_TIME(load, field) += TL_HOURS_PER_DAY - 1.0 / 60;
    return true;
}

bool tl_log_read_times(tl_importer *log)
{
    unsigned own[TL_LOG_FIELDS] = {0}, shared = TL_ANY_ORDER;
    for (tl_log_field field = TL_LOG_PICKUP; field <= TL_LOG_DUE; field++) {
        own[field] = log->request->date_order ? log->request->date_order : orders_of(log, field);
        shared &= own[field];
    }
    for (tl_log_field field = TL_LOG_PICKUP; field <= TL_LOG_DUE; field++)
        if (tl_log_has(log, field) && !read_field(log, field, shared ? shared : own[field]))
            return false;
    for (tl_log_load *load = log->first; load < log->end; load++)
        if (tl_log_hours_between(log, load, TL_LOG_PICKUP, TL_LOG_DELIVERY) < 0)
            tl_log_skip(load, TL_SKIP_DELIVERED_FIRST);
    return true;
}
