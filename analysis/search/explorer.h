/* The explorer proposes where a search looks next. It knows levels and scores, and no trucks.
 *
 * A space that fits the budget is tried in full. Any other starts with a Latin hypercube. After
 * that, points are drawn in turn from the box that the nearest tried points leave round a leader
 * (Xu, Nelson and Hong, 2013), which closes in like bisection, and by differential evolution (Storn
 * and Price, 1997), which follows ridges and constraints. Points are ranked by constrained
 * domination (Deb et al., 2002). Proposals are a function of the seed and the scores. */
#ifndef TL_SEARCH_EXPLORER_H
#define TL_SEARCH_EXPLORER_H

#include "models/scenario/search_brief.h"

typedef struct {
    uint64_t levels;
    bool ordered;
} tl_axis;

typedef struct {
    int standing;     /* 0 for feasible; more is worse */
    double shortfall; /* tells apart points of one standing above 0 */
    double losses[TL_MAX_GOALS];
} tl_score;

typedef struct {
    const tl_axis *axes;
    size_t axis_count, goal_count, budget;
    tl_stream stream;
    bool exhaustive;

    size_t count;
    uint64_t *levels; /* by point, then axis */
    tl_score *scores; /* by point; the caller's to fill in */

    size_t ranked;
    size_t *beaten_by; /* how many of the ranked points dominate this one */
    size_t *order;     /* the best first */
} tl_explorer;

bool tl_explorer_start(tl_explorer *explorer, const tl_axis *axes, size_t axis_count,
                       size_t goal_count, size_t budget, uint64_t seed, tl_arena *arena);

/* Adds points that are all new, and returns how many: 0 once the budget or the space is used up.
 * Score them before the next call. */
size_t tl_explorer_propose(tl_explorer *explorer);

/* After the last proposal: whether the point is feasible and no other dominates it. */
bool tl_explorer_on_front(const tl_explorer *explorer, size_t point);

#endif
