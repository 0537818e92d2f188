/* Reads a table of a results file row by row, whatever its columns, in constant memory. */
#ifndef TL_STORE_ROWS_H
#define TL_STORE_ROWS_H

#include "analysis/store/h5.h"

typedef struct {
    const char *text; /* NULL for a number */
    double number;
} tl_stored_cell;

typedef struct {
    const char *const *names;
    size_t column_count;
    const tl_stored_cell *cells; /* they last for one visit */
    size_t index;
} tl_stored_row;

/* Visits the table once without cells, for its columns, and then once a row, until an error. */
bool tl_visit_rows(const tl_h5 *h5, hid_t parent, const char *name,
                   void (*visit)(void *context, const tl_stored_row *row), void *context);

typedef struct {
    const char **items;
    size_t count;
} tl_stored_texts;

/* One column of text, such as the ids of the places, in the arena of `h5`. */
tl_stored_texts tl_read_texts(const tl_h5 *h5, hid_t parent, const char *name, const char *column);

/* The text in the row that a cell numbers, or "" if there is no such row. */
const char *tl_text_numbered(tl_stored_texts texts, tl_stored_cell cell);

/* The group of the case with this name. Close it afterwards. */
hid_t tl_open_case(const tl_h5 *h5, hid_t file, const char *name);

#endif
