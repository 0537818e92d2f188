/* For each row of a dense problem, the few columns that were cheapest, net of their duals, when
 * the row was last scanned. While duals only fall, no other column can come in below the row's
 * `cutoff`, so most questions about a row are answered without reading it again. */
#ifndef TL_MATCHING_SHORTLIST_H
#define TL_MATCHING_SHORTLIST_H

#include "models/optimizers/matching/scan.h"

enum {
    TL_SHORTLIST_LENGTH = 24
};

typedef struct {
    double cutoff;
    int count;
    int columns[TL_SHORTLIST_LENGTH];
    double costs[TL_SHORTLIST_LENGTH];
} tl_shortlist;

/* What a scan needs; both arrays have an item for each column. */
typedef struct {
    const tl_scan *scan;
    int columns;
    double *net;
    int *indices;
} tl_shortlister;

/* The row allows at least one column. `turn` picks among tied columns, so that rows which are
 * alike need not all list the same ones. */
void tl_shortlist_draw_up(const tl_shortlister *lister, const double *costs, const double *duals,
                          size_t turn, tl_shortlist *list);

#endif
