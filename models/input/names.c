#include "models/input/names.h"

#include <stdint.h>
#include <string.h>

#include "models/input/text.h"

typedef struct {
    const char *key; /* NULL in a free slot */
    size_t number;
} slot;

/* Two hash tables with linear probing, each at most half full. */
struct tl_names {
    tl_arena *arena;
    const char **names;
    size_t count;
    size_t slot_count; /* a power of two */
    slot *exact;
    slot *folded; /* the number is TL_NOT_FOUND where several names fold alike */
};

/* The key's slot, or the free one where it belongs. The hash is FNV-1a. */
static slot *slot_of(slot *slots, size_t slot_count, const char *key)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (const char *c = key; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 0x100000001B3U;
    size_t i = (size_t)(hash ^ (hash >> 32U)) & (slot_count - 1);
    while (slots[i].key && strcmp(slots[i].key, key) != 0)
        i = (i + 1) & (slot_count - 1);
    return &slots[i];
}

static bool make_room(tl_names *names, size_t capacity)
{
    size_t slot_count = 8;
    while (slot_count / 2 < capacity && slot_count <= SIZE_MAX / 2)
        slot_count *= 2;
    const char **list = tl_arena_array(names->arena, const char *, slot_count / 2);
    slot *exact = tl_arena_array(names->arena, slot, slot_count);
    slot *folded = tl_arena_array(names->arena, slot, slot_count);
    if (!list || !exact || !folded)
        return false;
    for (size_t i = 0; i < names->slot_count; i++) {
        if (names->exact[i].key) {
            *slot_of(exact, slot_count, names->exact[i].key) = names->exact[i];
            list[names->exact[i].number] = names->exact[i].key;
        }
        if (names->folded[i].key)
            *slot_of(folded, slot_count, names->folded[i].key) = names->folded[i];
    }
    *names = (tl_names){names->arena, list, names->count, slot_count, exact, folded};
    return true;
}

tl_names *tl_names_create(tl_arena *arena, size_t capacity)
{
    tl_names *names = tl_arena_array(arena, tl_names, 1);
    if (!names)
        return NULL;
    names->arena = arena;
    return make_room(names, capacity) ? names : NULL;
}

static bool add_folded(tl_names *names, const char *name, size_t number)
{
    tl_folded folded;
    if (!tl_fold(name, TL_FOLD_NAME, &folded))
        return true;
    slot *entry = slot_of(names->folded, names->slot_count, folded.text);
    if (entry->key)
        entry->number = TL_NOT_FOUND;
    else
        *entry = (slot){tl_arena_copy(names->arena, folded.text, strlen(folded.text)), number};
    return entry->key != NULL;
}

size_t tl_names_add(tl_names *names, const char *name)
{
    const slot *known = slot_of(names->exact, names->slot_count, name);
    if (known->key)
        return known->number;
    if (names->count == names->slot_count / 2 && !make_room(names, names->count + 1))
        return TL_NOT_FOUND;
    if (!add_folded(names, name, names->count))
        return TL_NOT_FOUND;
    *slot_of(names->exact, names->slot_count, name) = (slot){name, names->count};
    names->names[names->count] = name;
    return names->count++;
}

size_t tl_names_find(const tl_names *names, const char *name)
{
    const slot *entry = slot_of(names->exact, names->slot_count, name);
    tl_folded folded;
    if (!entry->key && tl_fold(name, TL_FOLD_NAME, &folded))
        entry = slot_of(names->folded, names->slot_count, folded.text);
    return entry->key ? entry->number : TL_NOT_FOUND;
}

bool tl_names_suggest(const tl_names *names, const char *wrong, tl_error *error)
{
    return tl_suggest(names->names, names->count, wrong, error);
}
