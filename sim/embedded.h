/* Files that are built into the program by tlsim_embed (cmake/Embed.cmake), so that it needs no
 * folder of its own at run time. */
#ifndef TL_SIM_EMBEDDED_H
#define TL_SIM_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *name; /* without its folder */
    const unsigned char *bytes;
    size_t size; /* a NUL follows, and is not counted */
} tl_embedded_file;

typedef struct {
    const tl_embedded_file *files;
    size_t count;
} tl_embedded_folder;

#endif
