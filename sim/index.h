/* An index: a hash table of fixed capacity from 64-bit keys to pointers. */
#ifndef TL_SIM_INDEX_H
#define TL_SIM_INDEX_H

#include <stdint.h>

#include "sim/arena.h"

typedef struct {
    struct tl_index_entry *entries;
    size_t size;
} tl_index;

bool tl_index_create(tl_index *index, size_t capacity, tl_arena *arena);

/* The key's value, which is NULL until the caller sets it. At most `capacity` may be set. */
void **tl_index_at(tl_index *index, uint64_t key);

#endif
