#ifndef TL_TOTALS_TERMINALS_H
#define TL_TOTALS_TERMINALS_H

typedef struct {
    double unused;
} tl_terminals_totals;

#endif
