/* Writes nodes as a person would: in blocks, with short runs of plain values on one line. */
#include "models/input/yaml.h"

#include <string.h>
#include <yaml.h>

#include "models/input/text.h"
#include "sim/vector.h"

#define MAX_FLOW_WIDTH 80

typedef TL_VECTOR(char) text_buffer;

static int collect(void *data, unsigned char *bytes, size_t size)
{
    text_buffer *buffer = data;
    if (size == 0)
        return 1;
    if (!tl_vector_reserve(buffer, buffer->count + size))
        return 0;
    memcpy(buffer->items + buffer->count, bytes, size);
    buffer->count += size;
    return 1;
}

static bool fits_on_a_line(const tl_node *node)
{
    size_t width = 0;
    for (size_t i = 0; i < node->count && width <= MAX_FLOW_WIDTH; i++) {
        if (node->items[i]->count > 0)
            return false;
        width += strlen(node->items[i]->text) + strlen(", ");
        if (node->kind == TL_NODE_MAP)
            width += strlen(node->keys[i]->text) + strlen(": ");
    }
    return width <= MAX_FLOW_WIDTH;
}

/* libyaml quotes what would break the syntax, but not what would change its meaning. */
static bool emit_scalar(yaml_emitter_t *emitter, const tl_node *node)
{
    const char *text = node->kind == TL_NODE_NULL ? "null" : node->text;
    bool quoted =
        node->kind == TL_NODE_TEXT && (tl_yaml_means_null(text) || strcmp(text, "<<") == 0 ||
                                       strchr(text, '\n') || tl_space_length(text) > 0);
    yaml_event_t event;
    return yaml_scalar_event_initialize(
               &event, NULL, NULL, (const yaml_char_t *)text, (int)strlen(text), 1, 1,
               quoted ? YAML_DOUBLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE) &&
           yaml_emitter_emit(emitter, &event);
}

static bool emit_node(yaml_emitter_t *emitter, const tl_node *node, bool may_flow)
{
    bool is_map = node->kind == TL_NODE_MAP;
    if (!is_map && node->kind != TL_NODE_LIST)
        return emit_scalar(emitter, node);

    bool flow = may_flow && fits_on_a_line(node);
    yaml_event_t event;
    bool ok = is_map ? yaml_mapping_start_event_initialize(&event, NULL, NULL, 1,
                                                           flow ? YAML_FLOW_MAPPING_STYLE
                                                                : YAML_BLOCK_MAPPING_STYLE)
                     : yaml_sequence_start_event_initialize(&event, NULL, NULL, 1,
                                                            flow ? YAML_FLOW_SEQUENCE_STYLE
                                                                 : YAML_BLOCK_SEQUENCE_STYLE);
    ok = ok && yaml_emitter_emit(emitter, &event);
    for (size_t i = 0; ok && i < node->count; i++)
        ok = (!is_map || emit_scalar(emitter, node->keys[i])) &&
             emit_node(emitter, node->items[i], true);
    return ok &&
           (is_map ? yaml_mapping_end_event_initialize(&event)
                   : yaml_sequence_end_event_initialize(&event)) &&
           yaml_emitter_emit(emitter, &event);
}

static bool emit_document(yaml_emitter_t *emitter, const tl_node *root)
{
    yaml_event_t event;
    return yaml_emitter_open(emitter) &&
           yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1) &&
           yaml_emitter_emit(emitter, &event) && emit_node(emitter, root, false) &&
           yaml_document_end_event_initialize(&event, 1) && yaml_emitter_emit(emitter, &event) &&
           yaml_emitter_close(emitter);
}

const char *tl_yaml_write(const tl_node *root, tl_arena *arena)
{
    yaml_emitter_t emitter;
    if (!yaml_emitter_initialize(&emitter)) {
        tl_out_of_memory(arena->error);
        return NULL;
    }
    text_buffer buffer = {0};
    yaml_emitter_set_output(&emitter, collect, &buffer);
    yaml_emitter_set_unicode(&emitter, 1);
    yaml_emitter_set_width(&emitter, -1);
    const char *text = NULL;
    if (emit_document(&emitter, root))
        text = tl_arena_copy(arena, buffer.items, buffer.count);
    else
        tl_fail(arena->error, "cannot write YAML: a text is not UTF-8, or memory ran out");
    yaml_emitter_delete(&emitter);
    tl_vector_free(&buffer);
    return text;
}
