/* A table's cells as numbers and moments, each read in the way that its column is written. */
#include "models/input/table_parts.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "models/input/cell_date.h"

/* A spreadsheet's number for 1 January 2000. As hours it would be four years. */
#define MIN_SERIAL 36526

typedef bool cell_parser(const char *cell, tl_decimal_mark mark, double *value);

typedef struct {
    const tl_table *table;
    const tl_table_column *column;
    const char *text;
    tl_where where;
    bool below_thousand; /* is all that the caller allows, as for a latitude */
} table_cell;

/* The first cell to show a style sets it. One that contradicts it is refused when it is read. */
static void settle_mark(const tl_table *table, size_t index, tl_table_column *column)
{
    for (size_t row = 0; row < tl_table_rows(table) && !column->mark; row++) {
        const char *text = tl_table_text(table, row, index);
        column->mark = tl_cell_mark(text);
        column->mark_row = row;
        if (!column->has_whole_numbers && strpbrk(text, "123456789") && !strpbrk(text, ".,"))
            column->has_whole_numbers = true;
    }
}

static void settle_date_order(const tl_table *table, size_t index, tl_table_column *column)
{
    column->date_orders = TL_ANY_ORDER;
    for (size_t row = 0; row < tl_table_rows(table); row++) {
        const char *text = tl_table_text(table, row, index);
        unsigned orders =
            strpbrk(text, "-/.") ? column->date_orders & tl_cell_date_orders(text) : 0;
        if (orders == 0 || orders == column->date_orders)
            continue;
        column->date_orders = orders;
        column->date_row = row;
        if ((orders & (orders - 1)) == 0)
            return;
    }
}

static bool has_only_serials(const tl_table *table, size_t index, tl_decimal_mark mark)
{
    bool any = false;
    for (size_t row = 0; row < tl_table_rows(table); row++) {
        const char *text = tl_table_text(table, row, index);
        double value = 0;
        if (tl_cell_is_blank(text))
            continue;
        if (!tl_cell_number(text, mark, &value) || value < MIN_SERIAL)
            return false;
        any = true;
    }
    return any;
}

void tl_table_settle_styles(tl_table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        tl_table_column *column = &table->columns[i];
        settle_mark(table, i, column);
        settle_date_order(table, i, column);
        column->has_only_serials =
            has_only_serials(table, i, column->mark ? column->mark : TL_MARK_POINT);
    }
}

/* For "1.234" or "1,234" in a column that shows no mark. The delimiter and the other columns each
 * may tell; where neither does, or they disagree, it stays unknown. */
static tl_decimal_mark mark_from_context(const table_cell *cell)
{
    const tl_table *table = cell->table;
    bool has_point = strchr(cell->text, '.') != NULL;
    if (cell->below_thousand)
        return has_point ? TL_MARK_POINT : TL_MARK_COMMA;
    char delimiter = table->grid.delimiter;
    if (has_point && (delimiter == ',' || table->is_inline))
        return TL_MARK_POINT;
    bool point = delimiter == ',';
    /* Semicolons go with decimal commas, but "1,250" beside "980" casts doubt on that. */
    bool comma = delimiter == ';' && !has_point && !cell->column->has_whole_numbers;
    for (size_t i = 0; i < table->column_count && !table->is_inline; i++) {
        point = point || table->columns[i].mark == TL_MARK_POINT;
        comma = comma || table->columns[i].mark == TL_MARK_COMMA;
    }
    if (point == comma)
        return TL_MARK_UNKNOWN;
    return point ? TL_MARK_POINT : TL_MARK_COMMA;
}

static table_cell cell_at(const tl_table *table, size_t row, size_t column)
{
    return (table_cell){table, &table->columns[column], tl_table_text(table, row, column),
                        tl_table_where(table, row), false};
}

static bool reject_cell(const table_cell *cell, const char *fault)
{
    return tl_reject(cell->table->error, cell->where, "%s \"%s\" %s", cell->column->wanted.name,
                     tl_excerpt_of(cell->text).text, fault);
}

static bool reject_unreadable(const table_cell *cell, const char *expected)
{
    const char *name = cell->column->wanted.name;
    if (cell->text[0] == '\0')
        return tl_reject(cell->table->error, cell->where,
                         "%s is empty. Fill in %s, or remove the row.", name, expected);
    return tl_reject(cell->table->error, cell->where,
                     "%s \"%s\" is not %s. Correct it, or remove the row.", name,
                     tl_excerpt_of(cell->text).text, expected);
}

static bool reject_contradiction(const table_cell *cell, const char *what, size_t other_row)
{
    const tl_grid_row *other = &cell->table->grid.rows[other_row];
    return tl_reject(cell->table->error, cell->where,
                     "%s \"%s\" has another %s than \"%s\" on line %d. Write the whole column in "
                     "one way.",
                     cell->column->wanted.name, tl_excerpt_of(cell->text).text, what,
                     tl_excerpt_of(tl_grid_cell(other, cell->column->position)).text,
                     other->where.line);
}

static bool read_figure(const table_cell *cell, cell_parser *parse, const char *expected,
                        double *value)
{
    tl_decimal_mark mark = cell->column->mark;
    if (!mark && !strpbrk(cell->text, ".,"))
        mark = TL_MARK_POINT;
    if (!mark)
        mark = mark_from_context(cell);
    if (mark && parse(cell->text, mark, value))
        return true;

    double ignored;
    if (!parse(cell->text, TL_MARK_POINT, &ignored) && !parse(cell->text, TL_MARK_COMMA, &ignored))
        return reject_unreadable(cell, expected);
    if (mark)
        return reject_contradiction(cell, "decimal mark", cell->column->mark_row);
    return reject_cell(cell, "is ambiguous: its mark may set off decimals or thousands. For "
                             "thousands leave the mark out; for decimals add a 0 at the end.");
}

static bool check_range(const table_cell *cell, double value, double min, double max)
{
    if (value >= min && value <= max)
        return true;
    tl_error *error = cell->table->error;
    if (error->status != TL_OK)
        return false;
    reject_cell(cell, "must");
    bool means_positive = min > 0 && min <= DBL_MIN;
    if (value < min && min == 0)
        tl_error_append(error, " not be negative. Use 0 or more.");
    else if (value < min && means_positive)
        tl_error_append(error, " be greater than 0.");
    else if (max >= DBL_MAX)
        tl_error_append(error, " be at least %.15g.", min);
    else if (min <= -DBL_MAX || means_positive)
        tl_error_append(error, " be at most %.15g.", max);
    else
        tl_error_append(error, " be from %.15g to %.15g.", min, max);
    return false;
}

bool tl_table_number(const tl_table *table, size_t row, size_t column, double min, double max,
                     double *value)
{
    table_cell cell = cell_at(table, row, column);
    cell.below_thousand = min > -1000 && max < 1000;
    return read_figure(&cell, tl_cell_number, "a number", value) &&
           check_range(&cell, *value, min, max);
}

static bool read_serial(const table_cell *cell, tl_moment *moment)
{
    double serial = 0;
    if (!read_figure(cell, tl_cell_number, "a date", &serial))
        return false;
    *moment = (tl_moment){.is_date = true, .hours = tl_serial_hours(serial)};
    return tl_is_recent_serial(serial) ||
           reject_cell(cell, "looks like a program's own number for a date. Format the column as "
                             "dates; or, if these are hours from the start, add \" h\".");
}

bool tl_table_moment(const tl_table *table, size_t row, size_t column, tl_moment *moment)
{
    table_cell cell = cell_at(table, row, column);
    tl_date_reading reading = tl_cell_date(cell.text, cell.column->date_orders, &moment->hours);
    moment->is_date = reading != TL_DATE_NONE;
    if (reading == TL_DATE_READ)
        return true;
    if (reading == TL_DATE_NONE && cell.column->has_only_serials)
        return read_serial(&cell, moment);
    if (reading == TL_DATE_NONE)
        return read_figure(&cell, tl_cell_duration,
                           "a date (such as 2024-03-05 14:30) or a time from the start (36 h)",
                           &moment->hours) &&
               check_range(&cell, moment->hours, 0, INFINITY);
    if (reading == TL_DATE_AMBIGUOUS)
        return reject_cell(&cell, "is ambiguous: nothing in the column shows which number is the "
                                  "day and which the month. Write the dates as YYYY-MM-DD.");
    if (tl_cell_date_orders(cell.text) != 0)
        return reject_contradiction(&cell, "order of day and month", cell.column->date_row);
    return reject_cell(&cell, "is not a real date and time in the years 1900 to 2199. Correct it.");
}
