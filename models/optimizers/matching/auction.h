/* A start for a hard dense problem: nearly optimal duals, and the few arcs that are likely to
 * matter. It is only a guess, so no error of its own can reach the solution.
 *
 * Bertsekas (1988), "The auction algorithm: a distributed relaxation method for the assignment
 * problem". */
#ifndef TL_MATCHING_AUCTION_H
#define TL_MATCHING_AUCTION_H

#include "models/optimizers/matching/scan.h"

typedef enum {
    TL_AUCTION_CLOSED,
    TL_AUCTION_GAVE_UP, /* bidding went on too long; the duals mean nothing */
    TL_AUCTION_OUT_OF_MEMORY,
} tl_auction_outcome;

/* Every row can be matched. Lowers the columns' `duals`, which come out right only relative to one
 * another. `scale` > 0 is a guess at how far they must move. `core`, in the workspace, is a sparse
 * part of the problem in which every row can still be matched. */
tl_auction_outcome tl_auction_run(tl_matching_workspace *workspace,
                                  const tl_assignment_problem *problem, const tl_scan *scan,
                                  double scale, double *duals, tl_assignment_problem *core);

#endif
