#include "models/scenario/search_brief.h"

#include <inttypes.h>
#include <string.h>

#include "models/input/names.h"
#include "models/input/quantity.h"
#include "models/input/text.h"
#include "models/scenario/values.h"
#include "sim/vector.h"

#define OPTIMIZE "experiment.optimize"
#define SELECT OPTIMIZE ".select"
#define MAX_BUDGET 10000
#define MAX_REPLICATIONS 100000

static const char *const optimize_words[] = {
    "vary", "minimize", "maximize", "subject_to", "budget", "select", "confirm_replications"};
static const char *const select_words[] = {"minimize",           "maximize",        "subject_to",
                                           "indifference",       "confidence",      "shortlist",
                                           "first_replications", "max_replications"};
static const char *const limit_words[] = {"at_least", "at_most"};

static bool check_words(const tl_node *map, const char *owner, const char *const *words,
                        size_t count, tl_error *error)
{
    const tl_node *unknown = NULL;
    for (size_t i = 0; map->kind == TL_NODE_MAP && i < map->count && !unknown; i++) {
        unknown = map->keys[i];
        for (size_t w = 0; w < count && unknown; w++)
            unknown = strcmp(unknown->text, words[w]) == 0 ? NULL : unknown;
    }
    if (map->kind != TL_NODE_MAP)
        tl_reject(error, map->where, "%s must be a mapping of `key: value` pairs.", owner);
    else if (unknown)
        tl_reject(error, unknown->where, "unknown key \"%s\" in %s.",
                  tl_excerpt_of(unknown->text).text, owner);
    else
        return true;
    if (unknown && tl_suggest(words, count, unknown->text, error))
        return false;
    for (size_t w = 0; w < count; w++)
        tl_error_append(error, "%s %s", w == 0 ? " The keys here are:" : ",", words[w]);
    tl_error_append(error, ".");
    return false;
}

/* The value under the last word of `path`. NULL also for a null, so that --set can clear it. */
static const tl_node *given(const tl_node *map, const char *path)
{
    const tl_node *node = tl_node_get(map, strrchr(path, '.') + 1);
    return node && node->kind != TL_NODE_NULL ? node : NULL;
}

static bool read_count(const tl_node *map, const char *path, double min, double max,
                       uint64_t *count, tl_error *error)
{
    const tl_key key = {.path = path, .type = TL_KEY_COUNT, .min = min, .max = max};
    return !given(map, path) || tl_read_value(&key, given(map, path), count, error);
}

/* A number, a percentage or a duration. */
static bool read_amount(const tl_node *node, const char *path, tl_arena *arena, tl_limit *amount)
{
    size_t length = strlen(node->text);
    if (length > 0 && node->text[length - 1] == '%') {
        length--;
        const char *digits = tl_trim(node->text, &length);
        const char *share = tl_arena_printf(arena, "%.*se-2", (int)length, digits);
        amount->written = TL_BOUND_PERCENT;
        if (share && tl_parse_number(share, &amount->bound))
            return true;
    } else if (tl_parse_duration(node->text, &amount->bound)) {
        amount->written =
            tl_parse_number(node->text, &amount->bound) ? TL_BOUND_PLAIN : TL_BOUND_DURATION;
        return true;
    }
    return tl_reject(arena->error, node->where,
                     "%s must be a number, a percentage or a duration, not \"%s\".", path,
                     tl_excerpt_of(node->text).text);
}

static bool read_goals(const tl_node *map, tl_goal *goals, size_t room, size_t *count,
                       tl_error *error)
{
    for (size_t i = 0; i < map->count; i++) {
        const tl_node *node = map->items[i];
        bool maximize = strcmp(map->keys[i]->text, "maximize") == 0;
        if ((!maximize && strcmp(map->keys[i]->text, "minimize") != 0) ||
            node->kind == TL_NODE_NULL)
            continue;
        for (size_t j = 0; j < (node->kind == TL_NODE_LIST ? node->count : 1); j++) {
            const tl_node *name = node->kind == TL_NODE_LIST ? node->items[j] : node;
            if (name->kind != TL_NODE_TEXT)
                return tl_reject(error, name->where, "%s takes a metric's name, or a list of them.",
                                 map->keys[i]->text);
            if (*count == room)
                return tl_reject(error, name->where,
                                 "this is one objective too many: at most %zu "
                                 "can stand here.",
                                 room);
            for (size_t g = 0; g < *count; g++)
                if (strcmp(goals[g].metric, name->text) == 0)
                    return tl_reject(error, name->where, "%s is an objective twice. Keep one.",
                                     name->text);
            goals[(*count)++] = (tl_goal){name->text, name->where, maximize};
        }
    }
    return true;
}

static bool read_limits(const tl_node *map, const char *path, tl_search_brief *brief,
                        tl_arena *arena)
{
    const tl_node *limits = given(map, path);
    if (limits && limits->kind != TL_NODE_MAP)
        return tl_reject(arena->error, limits->where,
                         "%s gives metrics their limits, as in {on_time_share: {at_least: 95%%}}.",
                         path);
    for (size_t i = 0; limits && i < limits->count; i++) {
        const tl_node *name = limits->keys[i], *bounds = limits->items[i];
        const char *owner = tl_arena_printf(arena, "%s.%s", path, name->text);
        if (bounds->kind == TL_NODE_NULL)
            continue;
        if (!owner || !check_words(bounds, owner, limit_words, TL_COUNT(limit_words), arena->error))
            return false;
        for (size_t b = 0; b < bounds->count; b++) {
            if (brief->limit_count == TL_MAX_LIMITS)
                return tl_reject(arena->error, name->where, "there can be at most %d constraints.",
                                 TL_MAX_LIMITS);
            tl_limit *limit = &brief->limits[brief->limit_count++];
            *limit = (tl_limit){.metric = name->text,
                                .where = name->where,
                                .at_least = strcmp(bounds->keys[b]->text, "at_least") == 0};
            if (!read_amount(bounds->items[b], owner, arena, limit))
                return false;
        }
    }
    return true;
}

static bool read_guarantee(const tl_node *select, tl_search_brief *brief, tl_arena *arena)
{
    tl_limit amount = {0};
    const tl_node *node = given(select, SELECT ".indifference");
    if (node) {
        if (!read_amount(node, SELECT ".indifference", arena, &amount))
            return false;
        if (amount.bound <= 0)
            return tl_reject(arena->error, node->where,
                             "indifference must be above 0: it is the smallest difference that "
                             "matters to you.");
        brief->indifference = amount.bound;
        brief->relative_indifference = amount.written == TL_BOUND_PERCENT;
    }
    node = given(select, SELECT ".confidence");
    if (!node)
        return true;
    if (!read_amount(node, SELECT ".confidence", arena, &amount))
        return false;
    brief->confidence = amount.bound;
    return (amount.bound > 0.5 && amount.bound <= 0.9999) ||
           tl_reject(arena->error, node->where,
                     "confidence must be above 50%% and at most 99.99%%, such as 95%% or 0.95.");
}

static bool read_selection(const tl_node *select, tl_search_brief *brief, tl_arena *arena)
{
    tl_error *error = arena->error;
    size_t goals = 0;
    if (!check_words(select, SELECT, select_words, TL_COUNT(select_words), error) ||
        !read_goals(select, &brief->select_by, 1, &goals, error) ||
        !read_limits(select, SELECT ".subject_to", brief, arena) ||
        !read_guarantee(select, brief, arena) ||
        !read_count(select, SELECT ".shortlist", 1, 1000, &brief->shortlist, error) ||
        !read_count(select, SELECT ".first_replications", 2, MAX_REPLICATIONS,
                    &brief->first_replications, error) ||
        !read_count(select, SELECT ".max_replications", 2, MAX_REPLICATIONS,
                    &brief->max_replications, error))
        return false;
    if (!brief->select_by.metric)
        return tl_reject(error, select->where,
                         "with several objectives, `select` needs one metric to choose by, as in "
                         "`minimize: cost_per_load`.");
    return brief->first_replications <= brief->max_replications ||
           tl_reject(error, select->where,
                     "first_replications is %" PRIu64 ", but max_replications only %" PRIu64
                     ". Raise that.",
                     brief->first_replications, brief->max_replications);
}

const tl_search_brief *tl_read_search_brief(const tl_node *mapping, tl_arena *arena)
{
    static const tl_search_brief defaults = {
        .budget = 100,
        .indifference = 0.01,
        .relative_indifference = true,
        .confidence = 0.95,
        .shortlist = 10,
        .first_replications = 10,
        .max_replications = 100,
    };
    tl_error *error = arena->error;
    tl_search_brief *brief = tl_arena_copy(arena, &defaults, sizeof defaults);
    const tl_node *vary = given(mapping, OPTIMIZE ".vary"), *select = given(mapping, SELECT);
    if (!brief ||
        !check_words(mapping, OPTIMIZE, optimize_words, TL_COUNT(optimize_words), error) ||
        (vary && vary->kind == TL_NODE_MAP &&
         !tl_read_ranges(vary, OPTIMIZE ".vary", arena, &brief->ranges)) ||
        !read_goals(mapping, brief->goals, TL_MAX_GOALS, &brief->goal_count, error) ||
        !read_limits(mapping, OPTIMIZE ".subject_to", brief, arena) ||
        !read_count(mapping, OPTIMIZE ".budget", 1, MAX_BUDGET, &brief->budget, error) ||
        !read_count(mapping, OPTIMIZE ".confirm_replications", 2, MAX_REPLICATIONS,
                    &brief->confirm_replications, error))
        return NULL;
    if (brief->ranges.count == 0 || brief->goal_count == 0) {
        tl_reject(error, mapping->where, OPTIMIZE " needs %s.",
                  brief->ranges.count == 0
                      ? "keys to search, as in `vary: {fleet.drivers: {from: 10, to: 50}}`"
                      : "an objective, as in `minimize: cost_per_load`");
        return NULL;
    }
    brief->search_limit_count = brief->limit_count;
    if (brief->goal_count == 1)
        brief->select_by = brief->goals[0];
    return !select || read_selection(select, brief, arena) ? brief : NULL;
}
