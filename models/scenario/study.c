#include "models/scenario/study.h"

#include <inttypes.h>
#include <string.h>

#include "models/input/quantity.h"
#include "models/input/yaml.h"
#include "models/scenario/readers.h"
#include "models/scenario/settings.h"
#include "models/scenario/values.h"

#define MAX_CASES 10000

static const char *const map_keys[] = {"geography.places", "geography.exclude",
                                       "geography.distances", "geography.road_factor", NULL};
static const char *const freight_keys[] = {"demand.lanes", "demand.volume_column",
                                           "demand.total_loads_per_week", "demand.loads", NULL};

bool tl_blame_case(const tl_study *study, const tl_scenario *scenario, tl_error *error)
{
    if (study->case_count > 1)
        tl_error_append(error, " (In case \"%s\".)", scenario->case_name);
    return false;
}

/* Checked before the keys, so that a newer file is called newer and not wrong. */
static bool check_version(const tl_node *root, tl_error *error)
{
    const tl_node *version = tl_node_get(root, "version");
    uint64_t number = 0;
    if (!version || !tl_parse_count(version->text, &number) || number <= TL_SCENARIO_VERSION)
        return true;
    return tl_reject(error, version->where,
                     "this scenario has version %" PRIu64 ", and this tlsim reads up to version "
                     "%d. Use a newer tlsim.",
                     number, TL_SCENARIO_VERSION);
}

static const tl_settings *read_source(const tl_study *study, tl_arena *arena)
{
    const tl_node *root = tl_yaml_read(study->source, arena);
    if (!root || !check_version(root, arena->error))
        return NULL;
    if (root->kind != TL_NODE_MAP) {
        tl_reject(arena->error, ((tl_where){study->source->path, 1}),
                  "this is %s, not a scenario of `key: value` lines. `tlsim init` writes an "
                  "example.",
                  root->kind == TL_NODE_NULL ? "empty" : "a list or plain text");
        return NULL;
    }
    const tl_settings *none = tl_settings_none(study->source->path, arena);
    return none ? tl_settings_layer(none, root, arena) : NULL;
}

static const tl_settings *apply_override(const tl_settings *below, const tl_override *override,
                                         tl_arena *arena)
{
    tl_where where = {.file = override->source};
    const tl_node *key = tl_node_text(arena, override->path, where);
    const tl_node *value = key ? tl_yaml_read_value(override->value, where, arena) : NULL;
    const tl_node *mapping = value ? tl_node_with(arena, NULL, key, value) : NULL;
    return mapping ? tl_settings_layer(below, mapping, arena) : NULL;
}

static bool add_note(tl_study *study, const char *text, tl_arena *arena)
{
    tl_note **end = &study->notes;
    while (*end)
        end = &(*end)->next;
    *end = text ? tl_arena_array(arena, tl_note, 1) : NULL;
    if (*end)
        (*end)->text = text;
    return *end != NULL;
}

/* The file is layer 1; what lies between it and the case came from the command line. */
static bool check_case_keys(const tl_settings *base, const tl_scenario *scenario, tl_study *study,
                            tl_arena *arena)
{
    for (size_t k = 0; k < tl_key_count; k++) {
        const tl_key *key = &tl_keys[k];
        if (!tl_settings_changed(scenario->settings, key))
            continue;
        if (key->whole_study)
            return tl_reject(arena->error, scenario->settings->by_key[k].where,
                             "a case cannot change %s, or the cases could not be compared. Set it "
                             "for the whole scenario.",
                             key->path);
        if (base->by_key[k].layer > 1 &&
            !add_note(study,
                      tl_arena_printf(arena, "case \"%s\" sets %s itself, so it ignores %s",
                                      scenario->case_name, key->path, base->by_key[k].where.file),
                      arena))
            return false;
    }
    return true;
}

static bool lay_case(const tl_settings *base, const tl_node *name, const tl_node *changes,
                     tl_scenario *scenario, tl_study *study, tl_arena *arena)
{
    scenario->case_name = name->text;
    if (name->text[0] == '\0')
        return tl_reject(arena->error, name->where, "a case has no name. Give it one.");
    if (changes->kind != TL_NODE_MAP && changes->kind != TL_NODE_NULL)
        return tl_reject(
            arena->error, name->where,
            "a case lists the keys that it changes, as in `%s: {network.mode: relay}`.",
            name->text);
    scenario->settings = tl_settings_layer(base, changes, arena);
    return scenario->settings && check_case_keys(base, scenario, study, arena);
}

static const char *file_stem(const char *path, tl_arena *arena)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(name, '.');
    return tl_arena_copy(arena, name, dot && dot > name ? (size_t)(dot - name) : strlen(name));
}

static bool read_tables(const tl_reader *reader, const tl_scenario *earlier)
{
    tl_scenario *scenario = reader->scenario;
    const tl_scenario *same_map = NULL, *same_freight = NULL;
    for (; earlier < scenario && !same_freight; earlier++)
        if (tl_scenarios_agree(earlier, scenario, map_keys)) {
            same_map = earlier;
            same_freight = tl_scenarios_agree(earlier, scenario, freight_keys) ? earlier : NULL;
        }
    if (same_map) {
        scenario->geography.map = same_map->geography.map;
        scenario->geography.gazetteer = same_map->geography.gazetteer;
    }
    if (same_freight)
        scenario->demand.freight = same_freight->demand.freight;
    return (same_map || tl_read_geography(reader)) && (same_freight || tl_read_freight(reader));
}

static bool read_case(tl_study *study, tl_scenario *scenario, tl_arena *arena)
{
    if (!tl_read_values(scenario, arena->error))
        return false;
    if (!scenario->name)
        scenario->name = file_stem(study->source->path, arena);

    tl_arena scratch = {.error = arena->error};
    tl_reader reader = {scenario, &study->tables, arena, &scratch, arena->error};
    bool read =
        scenario->name && read_tables(&reader, study->cases) && tl_complete_scenario(&reader);
    tl_arena_free(&scratch);
    return read;
}

static bool read_cases(const tl_settings *base, tl_study *study, tl_arena *arena)
{
    const tl_key *key = tl_key_find("experiment.cases");
    const tl_setting *listed = &base->by_key[key - tl_keys];
    if (listed->value && !tl_read_value(key, listed->value, NULL, arena->error))
        return false;
    size_t named = listed->value ? listed->value->count : 0;
    if (named > MAX_CASES)
        return tl_reject(arena->error, listed->where, "there are %zu cases; the limit is %d.",
                         named, MAX_CASES);

    study->case_count = named > 0 ? named : 1;
    tl_scenario *cases = tl_arena_array(arena, tl_scenario, study->case_count);
    if (!cases)
        return false;
    study->cases = cases;
    cases[0] = (tl_scenario){.case_name = "base", .settings = base};
    for (size_t c = 0; c < named; c++)
        if (!lay_case(base, listed->value->keys[c], listed->value->items[c], &cases[c], study,
                      arena))
            return false;
    /* A fault in the first case is most likely one of the whole file. */
    for (size_t c = 0; c < study->case_count; c++)
        if (!read_case(study, &cases[c], arena))
            return c > 0 && tl_blame_case(study, &cases[c], arena->error);
    return true;
}

static bool read_study(tl_study *study, const tl_override *overrides, size_t override_count,
                       tl_arena *arena)
{
    tl_override *kept = tl_arena_array(arena, tl_override, override_count);
    const tl_settings *base = kept ? read_source(study, arena) : NULL;
    for (size_t i = 0; base && i < override_count; i++) {
        kept[i] = overrides[i];
        base = apply_override(base, &overrides[i], arena);
    }
    study->overrides = kept;
    study->override_count = override_count;
    return base && read_cases(base, study, arena);
}

bool tl_study_read(const char *path, const tl_override *overrides, size_t override_count,
                   tl_arena *arena, tl_study *study)
{
    tl_files own = {.arena = arena, .folder = ""};
    const char *slash = strrchr(path, '/');
    const char *folder = tl_arena_copy(arena, path, slash ? (size_t)(slash - path) + 1 : 0);
    *study = (tl_study){.source = tl_files_read(&own, path, TL_NOWHERE),
                        .tables = {.arena = arena, .folder = folder}};
    return folder && study->source && read_study(study, overrides, override_count, arena);
}

bool tl_study_read_stored(const tl_file *source, const tl_file *tables,
                          const tl_override *overrides, size_t override_count, tl_arena *arena,
                          tl_study *study)
{
    *study = (tl_study){.source = source, .tables = {.arena = arena, .folder = "", .sealed = true}};
    tl_file **link = &study->tables.first;
    for (const tl_file *table = tables; table; table = table->next) {
        *link = tl_arena_copy(arena, table, sizeof *table);
        if (!*link)
            return false;
        link = &(*link)->next;
    }
    return read_study(study, overrides, override_count, arena);
}
