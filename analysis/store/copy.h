/* Copies a group from one results file to another. Compressed tables cross as they are.
 *
 * HDF5 1.10's own H5Ocopy crashes on a full disk, and on a group with many text attributes. */
#ifndef TL_STORE_COPY_H
#define TL_STORE_COPY_H

#include "analysis/store/h5.h"

/* Gives `copy` the attributes of `original` and all that is under it, but for the member named
 * `except`, which may be NULL. */
void tl_h5_copy_group(const tl_h5 *from, hid_t original, const tl_h5 *to, hid_t copy,
                      const char *except);

#endif
