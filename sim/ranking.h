/* Ranks things by a weight, in an order that is the same with every C library. */
#ifndef TL_SIM_RANKING_H
#define TL_SIM_RANKING_H

#include <stddef.h>

typedef struct {
    double weight;
    size_t index;
} tl_ranked;

/* The heaviest first, and of equals the lowest index. */
void tl_rank(tl_ranked *items, size_t count);

#endif
