/* The search behind every exact method: one tree over the master problem, with cuts at its nodes.
 *
 * The root is cut at a core point that trails the master's optimum, which stops the optimum from
 * leaping between corners. A design that the cuts cannot dismiss is costed exactly and then
 * excluded, so the answer is exact however loose the cuts are.
 *
 * Fischetti, Ljubic and Sinnl (2017), "Redesigning Benders decomposition for large-scale facility
 * location". */
#ifndef TL_TWO_STAGE_BRANCH_AND_CUT_H
#define TL_TWO_STAGE_BRANCH_AND_CUT_H

#include "models/optimizers/siting/two_stage/separation.h"

bool tl_branch_and_cut(tl_two_stage_search *search, tl_cut_plan plan);

#endif
