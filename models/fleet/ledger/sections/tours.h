#ifndef TL_TOTALS_TOURS_H
#define TL_TOTALS_TOURS_H

typedef struct {
    double unused;
} tl_tours_totals;

#endif
