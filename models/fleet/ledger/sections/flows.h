#ifndef TL_TOTALS_FLOWS_H
#define TL_TOTALS_FLOWS_H

typedef struct {
    double unused;
} tl_flows_totals;

#endif
