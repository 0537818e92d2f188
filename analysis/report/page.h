/* A page: one HTML file that holds a JSON document and the scripts that draw it, and asks the
 * network for nothing. The folder page/ has its parts; main.js there says which document gives
 * which sections. Texts in the document stay text, whatever they hold. */
#ifndef TL_REPORT_PAGE_H
#define TL_REPORT_PAGE_H

#include <jansson.h>

#include "sim/arena.h"

/* Frees the document. NULL stands for one that could not be built. */
bool tl_write_page(const char *path, bool replace, json_t *document, tl_arena *arena);

#endif
