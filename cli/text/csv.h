/* Lines of CSV (RFC 4180, with plain line feeds) that pandas, R and spreadsheets read alike. */
#ifndef TLSIM_CSV_H
#define TLSIM_CSV_H

#include <stdio.h>

#include "analysis/store/rows.h"

/* Numbers read back exactly, and NaN is an empty cell. Text that a spreadsheet would take for a
 * formula gets an apostrophe before it. */
void cli_write_csv(FILE *out, const tl_stored_cell *cells, size_t count);

#endif
