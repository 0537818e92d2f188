#ifndef TL_TOTALS_AIR_CARGO_H
#define TL_TOTALS_AIR_CARGO_H

typedef struct {
    double unused;
} tl_air_cargo_totals;

#endif
