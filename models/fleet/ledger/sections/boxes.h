#ifndef TL_TOTALS_BOXES_H
#define TL_TOTALS_BOXES_H

typedef struct {
    double unused;
} tl_boxes_totals;

#endif
