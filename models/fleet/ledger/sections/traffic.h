#ifndef TL_TOTALS_TRAFFIC_H
#define TL_TOTALS_TRAFFIC_H

typedef struct {
    double unused;
} tl_traffic_totals;

#endif
