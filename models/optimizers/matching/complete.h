/* Solves a problem in which every row can be matched, by the means that suit it. */
#ifndef TL_MATCHING_COMPLETE_H
#define TL_MATCHING_COMPLETE_H

#include "models/optimizers/matching/paths.h"

/* `matching` comes with nothing matched and with column duals <= 0 to start from. Gives false
 * when memory runs out. */
bool tl_complete_solve(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                       const tl_scan *scan, tl_matching *matching);

/* Makes a start out of column duals that are right only relative to one another: those that look
 * least wanted, as many as must stay unmatched, become zero. Gives false when memory runs out. */
bool tl_complete_level_duals(tl_matching_workspace *workspace, tl_matching *matching);

#endif
