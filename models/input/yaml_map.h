/* What YAML asks of a mapping and libyaml leaves to us: keys that differ, and `<<` merges. */
#ifndef TL_INPUT_YAML_MAP_H
#define TL_INPUT_YAML_MAP_H

#include "models/input/node.h"

typedef struct {
    const tl_node *key; /* NULL for a merge, and in a list */
    const tl_node *value;
} tl_yaml_entry;

/* Fills in the map's keys and items. A key written in the map wins over a merged one, and an
 * earlier merge over a later. Costs O(n log n). */
bool tl_yaml_fill_map(tl_node *map, const tl_yaml_entry *entries, size_t count, tl_arena *arena);

#endif
