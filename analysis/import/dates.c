/* The times of each load. One bad cell costs its row, not the log. */
#include "analysis/import/survey.h"

#define FIRST_YEAR_HOURS (10 * TL_HOURS_PER_YEAR) /* before 1980, a date stands for none */
#define ORDERS 3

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
        unsigned orders = tl_log_date_orders(cell);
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

/* A dispatcher writes each day once, in order, and leaves the cells below it empty or merged. */
static bool has_each_date_once(const tl_importer *log, unsigned orders)
{
    size_t days = 0;
    double latest = 0;
    for (tl_log_load *load = log->first; load < log->end; load++) {
        const char *cell = tl_log_cell(log, load->row, TL_LOG_PICKUP, TL_PART_MAIN);
        double hours = 0;
        if (cell[0] == '\0' && days > 0)
            continue;
        if (tl_log_dated(log, load, TL_LOG_PICKUP, cell, orders, &hours) != TL_DATE_READ ||
            hours <= latest || fmod(hours, TL_HOURS_PER_DAY) != 0)
            return false;
        latest = hours;
        days++;
    }
    return days > 1 && 2 * log->out->rows > 3 * days;
}

static bool read_time(tl_importer *log, tl_log_load *load, tl_log_field field, const char *cell,
                      unsigned orders)
{
    const char *clock = tl_log_cell(log, load->row, field, TL_PART_CLOCK);
    if (tl_cell_is_blank(cell)) {
        if (field == TL_LOG_PICKUP)
            tl_log_skip(load, TL_SKIP_NO_PICKUP);
        return true;
    }
    double hours = 0, time_of_day = 0;
    tl_date_reading reading = tl_log_dated(log, load, field, cell, orders, &hours);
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
    if (tl_read_clock(clock, field == TL_LOG_DUE, &time_of_day))
        hours += time_of_day - fmod(hours, TL_HOURS_PER_DAY);
    else if (!tl_cell_is_blank(clock))
        tl_log_flag(load, TL_ODD_TIME);
    TL_LOG_TIME(load, field) = hours;
    return true;
}

static bool read_field(tl_importer *log, tl_log_field field, unsigned orders)
{
    size_t dated = 0, timed = 0;
    bool runs_on = field == TL_LOG_PICKUP && has_each_date_once(log, orders);
    const char *date = "";
    for (tl_log_load *load = log->first; load < log->end; load++) {
        const char *cell = tl_log_cell(log, load->row, field, TL_PART_MAIN);
        if (runs_on && cell[0] == '\0')
            tl_log_flag(load, TL_ODD_DATE_ABOVE);
        else
            date = cell;
        if (!load->verdict && !read_time(log, load, field, date, orders))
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
    tl_log_find_year(log, shared ? shared : own[TL_LOG_PICKUP]);
    for (tl_log_field field = TL_LOG_PICKUP; field <= TL_LOG_DUE; field++)
        if (tl_log_has(log, field) && !read_field(log, field, shared ? shared : own[field]))
            return false;
    for (tl_log_load *load = log->first; load < log->end; load++)
        if (tl_log_hours_between(log, load, TL_LOG_PICKUP, TL_LOG_DELIVERY) < 0)
            tl_log_skip(load, TL_SKIP_DELIVERED_FIRST);
    return true;
}
