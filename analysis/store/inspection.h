/* Is it safe to hand this file to HDF5, which can crash or loop on a damaged one?
 *
 * A file with a seal is judged by that. One without, because an early tlsim wrote it or its owner
 * has edited it, is first read by a child process with limits on time and memory. */
#ifndef TL_STORE_INSPECTION_H
#define TL_STORE_INSPECTION_H

#include "sim/error.h"

/* Refuses a missing, damaged, foreign or newer file as bad input. The tables of the replications
 * are most of a file, so a caller who will not read them may leave them out. */
bool tl_inspect_results(const char *path, bool with_replications, tl_error *error);

#endif
