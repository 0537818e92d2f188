/* Which rows compete for too few columns?
 *
 * A row is crowded if some largest matching leaves it out, and a column if a crowded row may take
 * it. Every largest matching gives each crowded column a crowded row, and each other row one of
 * the other columns. So the problem falls into two parts, each with one side that is matched in
 * full, and no penalty for an unmatched row ever has to be added to a cost.
 *
 * Dulmage and Mendelsohn (1958), "Coverings of bipartite graphs". */
#ifndef TL_MATCHING_CROWDING_H
#define TL_MATCHING_CROWDING_H

#include "models/optimizers/matching/assignment.h"

typedef struct {
    bool any;
    bool *rows, *columns;
} tl_crowding;

/* Gives false when memory runs out. */
/* `start` gives each row its column in some matching, or TL_UNMATCHED. */
bool tl_crowding_find(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                      const int *start, tl_crowding *crowding);

#endif
