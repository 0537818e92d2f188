/* Reads a table of a results file into rows of a layout, by the names of its columns. */
#ifndef TL_STORE_TABLE_H
#define TL_STORE_TABLE_H

#include "analysis/store/h5.h"
#include "models/fleet/ledger/records.h"

/* The rows are in the arena of `h5`. A table that the file lacks has none, and a field that it
 * lacks is 0 or "". Numbers of rows in other tables are not checked. */
void *tl_read_table(const tl_h5 *h5, hid_t parent, const tl_layout *layout, size_t *count);

#endif
