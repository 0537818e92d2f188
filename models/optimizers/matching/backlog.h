/* A start for a sparse problem with a backlog: every row has a column of its own to wait in, and
 * more rows want a shared column than there are such columns.
 *
 * Searches from the rows would fill the shared columns and then keep displacing their holders. It
 * is far quicker to let every row wait, and to search once from each shared column. */
#ifndef TL_MATCHING_BACKLOG_H
#define TL_MATCHING_BACKLOG_H

#include "models/optimizers/matching/paths.h"

/* If the problem has a backlog, replaces `matching` by that start and sets `start_size` to its
 * largest dual in size. Gives false when memory runs out. */
bool tl_backlog_start(tl_matching_workspace *workspace, const tl_assignment_problem *sparse,
                      tl_matching *matching, double *start_size);

#endif
