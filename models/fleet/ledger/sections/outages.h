#ifndef TL_TOTALS_OUTAGES_H
#define TL_TOTALS_OUTAGES_H

typedef struct {
    double unused;
} tl_outages_totals;

#endif
