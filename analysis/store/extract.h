/* Writes a study's origin out as files, all directly inside one folder.
 *
 * A table whose name has a folder in it, such as "../data/lanes.csv", gets a plain name. The
 * scenario and the overrides are then rewritten to match, which drops the scenario's comments. */
#ifndef TL_STORE_EXTRACT_H
#define TL_STORE_EXTRACT_H

#include "analysis/store/origin.h"

/* Makes the folder if need be, and writes nothing if a file is in the way. `written` is the origin
 * as it now lies on the disk. */
bool tl_extract(const tl_origin *origin, const char *folder, bool replace, tl_arena *arena,
                tl_origin *written);

#endif
