#include "sim/index.h"

struct tl_index_entry {
    uint64_t key;
    void *value;
};

bool tl_index_create(tl_index *index, size_t capacity, tl_arena *arena)
{
    index->size = 2 * capacity + 1;
    index->entries = tl_arena_array(arena, struct tl_index_entry, index->size);
    return index->entries != NULL;
}

void **tl_index_at(tl_index *index, uint64_t key)
{
    uint64_t mixed = (key ^ key >> 29U) * 0x9e3779b97f4a7c15U;
    size_t at = (size_t)(mixed >> 16U) % index->size;
    while (index->entries[at].value && index->entries[at].key != key)
        at = (at + 1) % index->size;
    index->entries[at].key = key;
    return &index->entries[at].value;
}
