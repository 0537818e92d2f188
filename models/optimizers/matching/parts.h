/* Solves a problem in which some rows must stay unmatched, as the two parts of crowding.h. */
#ifndef TL_MATCHING_PARTS_H
#define TL_MATCHING_PARTS_H

#include "models/optimizers/matching/crowding.h"
#include "models/optimizers/matching/paths.h"

/* `matching` comes with nothing matched and with column duals <= 0 to start from, and leaves with
 * the duals that assignment.h promises. Gives false when memory runs out. */
bool tl_parts_solve(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                    const tl_crowding *crowding, const tl_scan *scan, tl_matching *matching);

#endif
