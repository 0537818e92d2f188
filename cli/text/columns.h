/* A table for a terminal, built column by column. It has two lines of headings. */
#ifndef TLSIM_COLUMNS_H
#define TLSIM_COLUMNS_H

#include "analysis/results.h"

typedef struct cli_column {
    const char *heading, *unit;
    const char **cells; /* NULL for an empty one */
    bool left_aligned;
    struct cli_column *next;
} cli_column;

/* Starts as `{.rows = rows, .arena = arena}`. After an error, nothing is printed. */
typedef struct {
    size_t rows;
    tl_arena *arena;
    cli_column *first;
} cli_table;

/* Returns the cells to fill in, or NULL. */
const char **cli_add_column(cli_table *table, const char *heading, const char *unit,
                            bool left_aligned);

/* For a scenario key's values. Its heading is the key's path, broken before the last word. */
const char **cli_add_key_column(cli_table *table, const char *path);

/* The metric's mean and interval in each of `cases`, which has one case a row. */
void cli_add_metric_column(cli_table *table, const tl_case_results *cases, const char *metric);

/* The width of the first `count` columns. */
int cli_table_width(const cli_table *table, size_t count);

/* Prints panels that fit the terminal, each of which starts with the first `fixed` columns. Returns
 * how many of the other columns were shown. */
size_t cli_print_table(const cli_table *table, size_t fixed, size_t max_panels);

#endif
