#ifndef TL_TOTALS_RENEWALS_H
#define TL_TOTALS_RENEWALS_H

typedef struct {
    double unused;
} tl_renewals_totals;

#endif
