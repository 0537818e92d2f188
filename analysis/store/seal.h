/* A seal: a checksum of a whole results file, in 20 bytes after the end that HDF5 knows of.
 *
 * Readers of HDF5 ignore it. A program that changes the file through HDF5 cuts it off, so a seal
 * that is there and does not fit means damage. Costs one pass over the file. */
#ifndef TL_STORE_SEAL_H
#define TL_STORE_SEAL_H

#include "sim/error.h"

typedef enum {
    TL_SEAL_ABSENT,
    TL_SEAL_WHOLE,
    TL_SEAL_BROKEN,
    TL_SEAL_UNREADABLE, /* errno says why */
} tl_seal_state;

/* For a file that HDF5 has closed. Sets errno on a failure. */
bool tl_seal(const char *path);

tl_seal_state tl_seal_check(const char *path);

#endif
