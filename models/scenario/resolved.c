#include "models/scenario/resolved.h"

#include <math.h>
#include <string.h>

#include "models/input/quantity.h"
#include "models/input/yaml.h"
#include "models/scenario/settings.h"

/* The shortest spelling that reads back as the same number. */
static const char *exact_text(double value, tl_arena *arena)
{
    const char *text = NULL;
    double read = NAN;
    for (int digits = 15; digits <= 17 && read != value; digits++) {
        text = tl_arena_printf(arena, "%.*g", digits, value);
        if (!text || !tl_parse_number(text, &read))
            break;
    }
    return text;
}

/* The value of a key that was not written, or NULL if the key is simply off. */
static const char *default_text(const tl_scenario *scenario, const tl_key *key, tl_arena *arena)
{
    /* A section may derive such a field from other keys, and would refuse to be given both. */
    if (tl_section_of(key->path) && !key->fallback)
        return NULL;
    const void *field = (const char *)scenario + key->offset;
    if (key->type == TL_KEY_TEXT)
        return *(const char *const *)field;
    if (key->type == TL_KEY_FLAG)
        return *(const bool *)field ? "true" : "false";
    if (key->type != TL_KEY_NUMBER && key->type != TL_KEY_DURATION)
        return key->fallback;
    double value = *(const double *)field;
    if (isnan(value) || (!key->fallback && value == key->off))
        return key->word;
    return exact_text(value, arena);
}

static const tl_node *with_path(const tl_node *map, const char *path, const tl_node *value,
                                tl_arena *arena)
{
    size_t length = strcspn(path, ".");
    const char *name = tl_arena_copy(arena, path, length);
    const tl_node *key = name ? tl_node_text(arena, name, TL_NOWHERE) : NULL;
    if (key && path[length] == '.')
        value = with_path(tl_node_get(map, name), path + length + 1, value, arena);
    return key && value ? tl_node_with(arena, map, key, value) : NULL;
}

const char *tl_scenario_as_yaml(const tl_scenario *scenario, tl_arena *arena)
{
    const tl_node *root = NULL;
    for (size_t k = 0; k < tl_key_count; k++) {
        const tl_key *key = &tl_keys[k];
        const tl_node *value = scenario->settings->by_key[k].value;
        const char *text = value ? NULL : default_text(scenario, key, arena);
        if (text)
            value = tl_node_text(arena, text, TL_NOWHERE);
        if (value && !tl_path_is_under(key->path, "experiment") &&
            !tl_scenario_omits(scenario, key->path))
            root = with_path(root, key->path, value, arena);
    }
    return arena->error->status == TL_OK ? tl_yaml_write(root, arena) : NULL;
}
