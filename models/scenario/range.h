/* Ranges: the values that a sweep or a search may give a key, as numbered levels.
 *
 * A range is a list, or `{from, to, step}`. Without a step, a whole number goes up by 1 and any
 * other is continuous: it has a thousand levels or more, so that every value is short to write. */
#ifndef TL_SCENARIO_RANGE_H
#define TL_SCENARIO_RANGE_H

#include "models/input/node.h"
#include "sim/stream.h"

typedef struct {
    const char *path;
    const char *name; /* the path without its section, if that tells it from the others */
    tl_where where;
    uint64_t levels;
    bool ordered; /* neighbouring levels are alike */
    bool continuous;

    const tl_node *list; /* or else: */
    double from, to, step;
    const char *unit; /* of a duration, or "" */
} tl_range;

typedef struct {
    const tl_range *items;
    size_t count;
} tl_ranges;

/* Reads a mapping of keys, dotted or nested, to ranges. `owner` is its own key, for messages. */
bool tl_read_ranges(const tl_node *mapping, const char *owner, tl_arena *arena, tl_ranges *ranges);

/* A level's value, as YAML on one line. */
const char *tl_range_text(const tl_range *range, uint64_t level, tl_arena *arena);

/* The mapping that gives each range's key the value of its level. */
const tl_node *tl_ranges_at(const tl_ranges *ranges, const uint64_t *levels, tl_arena *arena);

/* One column of a Latin hypercube (McKay, Beckman and Conover, 1979): a level from each of `count`
 * equal parts of the range, in random order, written to every `stride`-th place of `column`. */
void tl_latin_levels(uint64_t levels, size_t count, tl_stream *stream, uint64_t *column,
                     size_t stride);

#endif
