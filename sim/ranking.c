#include "sim/ranking.h"

#include <stdlib.h>

static int heaviest_first(const void *a, const void *b)
{
    const tl_ranked *first = a, *second = b;
    if (first->weight != second->weight)
        return first->weight > second->weight ? -1 : 1;
    return (first->index > second->index) - (first->index < second->index);
}

void tl_rank(tl_ranked *items, size_t count)
{
    qsort(items, count, sizeof *items, heaviest_first);
}
