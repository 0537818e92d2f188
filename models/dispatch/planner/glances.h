/* A quick estimate of what each of many pairs would cost, so that few need be priced.
 *
 * It counts the empty move, waiting, lateness and getting home, by regions and in single precision.
 * It knows nothing of doors, preferences or what a driver may haul. */
#ifndef TL_PLANNER_GLANCES_H
#define TL_PLANNER_GLANCES_H

#include "models/dispatch/planner/prices.h"

#define TL_MOST_GLANCES 32

/* Of a region's trucks or rows, those that were seen and may score below a bar. A score is a pair's
 * cost less the dual of what was found. The sample differs from plan to plan. */
typedef struct {
    int seen, count;
    int found[TL_MOST_GLANCES];
    float scores[TL_MOST_GLANCES];
} tl_sample;

/* Once a plan, before any sample. Gives false when memory runs out. */
bool tl_list_glances(const tl_world *world, tl_planner *self);

void tl_sample_trucks(const tl_planner *self, int row, tl_region region, double bar,
                      tl_sample *sample);
void tl_sample_rows(const tl_world *world, const tl_planner *self, int truck, tl_region region,
                    double bar, tl_sample *sample);

/* Takes the best out of the sample, or gives TL_UNMATCHED if none is below the bar. */
static inline int tl_take_best(tl_sample *sample, double bar)
{
    int best = 0;
    float least = INFINITY;
    for (int i = 0; i < sample->count; i++) {
        best = sample->scores[i] < least ? i : best;
        least = sample->scores[i] < least ? sample->scores[i] : least;
    }
    if (!(least < bar))
        return TL_UNMATCHED;
    int found = sample->found[best];
    sample->count--;
    sample->scores[best] = sample->scores[sample->count];
    sample->found[best] = sample->found[sample->count];
    return found;
}

#endif
