#include "models/optimizers/matching/shortlist.h"

#include <float.h>
#include <math.h>

/* With this many group minima below the cutoff, a list comes out some three quarters full. */
enum {
    CUTOFF_RANK = 13
};

static void set_entry(tl_shortlist *list, int at, const double *costs, int column)
{
    list->columns[at] = column;
    list->costs[at] = costs[column];
}

/* Keeps the cheapest of too many candidates, by insertion. */
static void keep_cheapest(const tl_shortlister *lister, int candidates, const double *costs,
                          size_t turn, tl_shortlist *list)
{
    const double *net = lister->net;
    int kept[TL_SHORTLIST_LENGTH], count = 0;
    int next = (int)(turn * TL_SHORTLIST_LENGTH % (size_t)candidates);
    double worst = INFINITY;
    for (int k = 0; k < candidates; k++, next = next + 1 < candidates ? next + 1 : 0) {
        int column = lister->indices[next];
        if (net[column] >= worst)
            continue;
        int at = count < TL_SHORTLIST_LENGTH ? count++ : count - 1;
        for (; at > 0 && net[column] < net[kept[at - 1]]; at--)
            kept[at] = kept[at - 1];
        kept[at] = column;
        if (count == TL_SHORTLIST_LENGTH)
            worst = net[kept[count - 1]];
    }
    for (int k = 0; k < count; k++)
        set_entry(list, k, costs, kept[k]);
    list->count = count;
    list->cutoff = worst;
}

void tl_shortlist_draw_up(const tl_shortlister *lister, const double *costs, const double *duals,
                          size_t turn, tl_shortlist *list)
{
    double least[TL_SCAN_GROUPS];
    lister->scan->net_costs(costs, duals, lister->net, least, lister->columns);
    list->cutoff = lister->scan->ranked(least, CUTOFF_RANK);
    double limit = list->cutoff < DBL_MAX ? list->cutoff : DBL_MAX; /* lists nothing forbidden */
    list->count = lister->scan->list_within(lister->net, limit, lister->indices, lister->columns);
    if (list->count > TL_SHORTLIST_LENGTH)
        keep_cheapest(lister, list->count, costs, turn, list);
    else
        for (int k = 0; k < list->count; k++)
            set_entry(list, k, costs, lister->indices[k]);
}
