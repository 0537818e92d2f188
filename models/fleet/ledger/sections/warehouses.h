#ifndef TL_TOTALS_WAREHOUSES_H
#define TL_TOTALS_WAREHOUSES_H

typedef struct {
    double unused;
} tl_warehouses_totals;

#endif
