#include "models/input/yaml_map.h"

#include <string.h>

#include "models/input/text.h"
#include "sim/vector.h"

typedef struct {
    const tl_node *key;
    const tl_node *value;
    bool merged;
    size_t position;
} candidate;

typedef TL_VECTOR(candidate) candidates;

static bool add(candidates *all, const tl_node *key, const tl_node *value, bool merged,
                tl_error *error)
{
    candidate next = {key, value, merged, all->count};
    return tl_vector_push(all, next) || tl_out_of_memory(error);
}

static bool add_merged(candidates *all, const tl_node *source, tl_where where, tl_error *error)
{
    bool several = source->kind == TL_NODE_LIST;
    for (size_t i = 0; i < (several ? source->count : 1); i++) {
        const tl_node *map = several ? source->items[i] : source;
        if (map->kind != TL_NODE_MAP)
            return tl_reject(error, where,
                             "<< merges a mapping or a list of mappings, as in \"<<: *base\".");
        for (size_t k = 0; k < map->count; k++)
            if (!add(all, map->keys[k], map->items[k], true, error))
                return false;
    }
    return true;
}

static int by_key_then_precedence(const void *left, const void *right)
{
    const candidate *a = left;
    const candidate *b = right;
    int order = strcmp(a->key->text, b->key->text);
    if (order == 0)
        order = a->merged - b->merged;
    return order != 0 ? order : (a->position > b->position) - (a->position < b->position);
}

static bool reject_duplicate(const tl_node *first, const tl_node *second, tl_error *error)
{
    if (first->where.line == second->where.line)
        return tl_reject(error, second->where, "the key \"%s\" stands twice. Keep one.",
                         tl_excerpt_of(second->text).text);
    return tl_reject(error, second->where,
                     "the key \"%s\" stands twice, here and on line %d. Keep one, or join "
                     "the two.",
                     tl_excerpt_of(second->text).text, first->where.line);
}

static bool keep_winners(tl_node *map, candidates *all, tl_arena *arena)
{
    const tl_node **keys = tl_arena_array(arena, const tl_node *, all->count);
    const tl_node **items = tl_arena_array(arena, const tl_node *, all->count);
    if (!keys || !items)
        return false;
    if (all->count > 1)
        qsort(all->items, all->count, sizeof *all->items, by_key_then_precedence);
    for (size_t i = 0; i < all->count; i++) {
        const candidate *next = &all->items[i];
        if (i == 0 || strcmp(next[-1].key->text, next->key->text) != 0) {
            keys[next->position] = next->key;
            items[next->position] = next->value;
        } else if (!next->merged) {
            return reject_duplicate(next[-1].key, next->key, arena->error);
        }
    }
    for (size_t i = 0; i < all->count; i++) {
        if (keys[i]) {
            keys[map->count] = keys[i];
            items[map->count++] = items[i];
        }
    }
    map->keys = keys;
    map->items = items;
    return true;
}

bool tl_yaml_fill_map(tl_node *map, const tl_yaml_entry *entries, size_t count, tl_arena *arena)
{
    candidates all = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = entries[i].key ? add(&all, entries[i].key, entries[i].value, false, arena->error)
                            : add_merged(&all, entries[i].value, map->where, arena->error);
    ok = ok && keep_winners(map, &all, arena);
    tl_vector_free(&all);
    return ok;
}
