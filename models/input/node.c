#include "models/input/node.h"

#include <string.h>

/* The key's position, or the map's count. */
static size_t position_of(const tl_node *map, const char *key)
{
    size_t i = 0;
    while (i < map->count && strcmp(map->keys[i]->text, key) != 0)
        i++;
    return i;
}

const tl_node *tl_node_get(const tl_node *map, const char *key)
{
    if (!map || map->kind != TL_NODE_MAP)
        return NULL;
    size_t position = position_of(map, key);
    return position < map->count ? map->items[position] : NULL;
}

const tl_node *tl_node_text(tl_arena *arena, const char *text, tl_where where)
{
    tl_node *node = tl_arena_array(arena, tl_node, 1);
    const char *copy = text ? tl_arena_copy(arena, text, strlen(text)) : NULL;
    if (!node || !copy)
        return NULL;
    *node = (tl_node){.kind = TL_NODE_TEXT, .where = where, .text = copy};
    return node;
}

const tl_node *tl_node_with(tl_arena *arena, const tl_node *map, const tl_node *key,
                            const tl_node *value)
{
    if (!key || !value)
        return NULL;
    const tl_node empty = {.kind = TL_NODE_MAP, .where = key->where, .text = ""};
    if (!map || map->kind != TL_NODE_MAP)
        map = &empty;

    tl_node *copy = tl_arena_copy(arena, map, sizeof *map);
    const tl_node **keys = tl_arena_array(arena, const tl_node *, map->count + 1);
    const tl_node **items = tl_arena_array(arena, const tl_node *, map->count + 1);
    if (!copy || !keys || !items)
        return NULL;
    for (size_t i = 0; i < map->count; i++) {
        keys[i] = map->keys[i];
        items[i] = map->items[i];
    }
    size_t position = position_of(map, key->text);
    keys[position] = key;
    items[position] = value;
    copy->count += position == map->count;
    copy->keys = keys;
    copy->items = items;
    return copy;
}

bool tl_node_equal(const tl_node *a, const tl_node *b)
{
    if (a == b)
        return true;
    if (!a || !b || a->kind != b->kind || a->count != b->count)
        return false;
    if (a->kind == TL_NODE_TEXT)
        return strcmp(a->text, b->text) == 0;
    for (size_t i = 0; i < a->count; i++) {
        bool moved = a->kind == TL_NODE_MAP && strcmp(a->keys[i]->text, b->keys[i]->text) != 0;
        if (!tl_node_equal(a->items[i], moved ? tl_node_get(b, a->keys[i]->text) : b->items[i]))
            return false;
    }
    return true;
}
