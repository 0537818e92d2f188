#include "analysis/store/reader.h"

#include <stdio.h>
#include <string.h>

#include "analysis/history.h"
#include "analysis/store/dataset.h"
#include "analysis/store/fleet_figures.h"
#include "analysis/store/header.h"
#include "analysis/store/inspection.h"
#include "analysis/store/journal.h"
#include "analysis/store/rows.h"
#include "models/scenario/keys.h"
#include "sim/stream.h"

static uint64_t get_count(const tl_h5 *h5, hid_t object, const char *name)
{
    uint64_t count = 0;
    tl_h5_get_number(h5, object, name, H5T_NATIVE_UINT64, &count);
    return count;
}

static bool reject_damaged(const tl_h5 *h5, const char *fault)
{
    return tl_reject(h5->arena->error, (tl_where){.file = h5->path},
                     "the file is damaged: %s. Run the scenario again.", fault);
}

/* One of the owner's may be short, for replications may have been added since. */
static bool is_metric(const tl_h5 *h5, hid_t object, const char *name, uint64_t replications)
{
    hssize_t count = tl_h5_ok(h5) ? tl_h5_number_count(object) : -1;
    if (!tl_metric_find(name))
        return count >= 0 && (uint64_t)count <= replications;
    return tl_h5_checked(h5, count == (hssize_t)replications ? 0 : -1, name) == 0;
}

static void read_metrics(const tl_h5 *h5, hid_t case_group, tl_case_results *results)
{
    hid_t group = tl_h5_open(h5, case_group, "metrics");
    size_t count = 0;
    const char **names = tl_h5_members_with(h5, group, "description", &count);
    tl_metric_values *metrics = tl_arena_array(h5->arena, tl_metric_values, count);
    for (size_t m = 0; metrics && m < count; m++) {
        hid_t dataset = tl_h5_open(h5, group, names[m]);
        if (is_metric(h5, dataset, names[m], results->replications))
            metrics[results->metric_count++] = (tl_metric_values){
                .name = names[m],
                .unit = tl_h5_get_label(h5, dataset, "unit"),
                .description = tl_h5_get_label(h5, dataset, "description"),
                .values = tl_h5_read_doubles(h5, dataset, results->replications),
            };
        tl_h5_close(h5, dataset);
    }
    results->metrics = metrics;
    tl_h5_close(h5, group);
}

typedef struct {
    const tl_h5 *h5;
    TL_VECTOR(tl_factor) factors;
} factor_list;

/* A key or a section, and not a note of the file's owner. */
static bool can_be_swept(const char *name)
{
    bool known = false;
    for (size_t k = 0; k < tl_key_count() && !known; k++)
        known = !tl_key_at(k)->whole_study && (tl_path_is_under(tl_key_at(k)->path, name) ||
                                               tl_path_is_under(name, tl_key_at(k)->path));
    return known;
}

static herr_t add_factor(hid_t group, const char *name, const H5A_info_t *info, void *context)
{
    (void)info;
    factor_list *list = context;
    if (!can_be_swept(name))
        return 0;
    tl_factor factor = {tl_arena_printf(list->h5->arena, "%s", name),
                        tl_h5_get_text(list->h5, group, name)};
    return tl_vector_push(&list->factors, factor) || tl_out_of_memory(list->h5->arena->error) ? 0
                                                                                              : -1;
}

static void read_factors(const tl_h5 *h5, hid_t case_group, tl_case_results *results)
{
    results->family = tl_h5_get_text(h5, case_group, "family");
    hid_t group = tl_h5_open(h5, case_group, "factors");
    factor_list list = {.h5 = h5};
    if (H5Aiterate2(group, H5_INDEX_NAME, H5_ITER_INC, NULL, add_factor, &list) < 0)
        reject_damaged(h5, "a case's factors cannot be read");
    results->factor_count = list.factors.count;
    results->factors =
        tl_arena_copy(h5->arena, list.factors.items, list.factors.count * sizeof(tl_factor));
    tl_vector_free(&list.factors);
    tl_h5_close(h5, group);
}

static bool have_same_factors(const tl_case_results *a, const tl_case_results *b)
{
    bool same = !a->family == !b->family && a->factor_count == b->factor_count;
    for (size_t f = 0; same && f < a->factor_count; f++)
        same = strcmp(a->factors[f].path, b->factors[f].path) == 0;
    return same;
}

static void get_goal(const tl_h5 *h5, hid_t group, const char *name, double *goal)
{
    if (tl_h5_has(h5, group, name))
        tl_h5_get_number(h5, group, name, H5T_NATIVE_DOUBLE, goal);
}

static void read_case(const tl_h5 *h5, hid_t group, tl_case_results *results)
{
    results->name = tl_h5_get_text(h5, group, "name");
    results->network = tl_h5_get_text(h5, group, "network");
    results->policy = tl_h5_get_text(h5, group, "policy");
    tl_h5_get_number(h5, group, "warmup_hours", H5T_NATIVE_DOUBLE, &results->warmup_hours);
    results->replications = get_count(h5, group, "replications");
    if (results->replications > TL_MAX_STORED_REPLICATIONS)
        reject_damaged(h5, "a case has too many replications");
    if (tl_h5_has(h5, group, "drivers_needed"))
        results->drivers_needed = get_count(h5, group, "drivers_needed");
    if (tl_h5_has(h5, group, "tractors_needed"))
        results->tractors_needed = get_count(h5, group, "tractors_needed");
    if (tl_h5_has(h5, group, "trailers_needed"))
        results->trailers_needed = get_count(h5, group, "trailers_needed");
    if (tl_h5_has(h5, group, "unhauled_lanes"))
        results->unhauled_lanes = tl_h5_get_text(h5, group, "unhauled_lanes");
    if (tl_h5_has(h5, group, "shortfall"))
        results->shortfall = tl_h5_get_text(h5, group, "shortfall");
    if (tl_h5_has(h5, group, "dear_goal"))
        results->dear_goal = tl_h5_get_text(h5, group, "dear_goal");
    get_goal(h5, group, "target_wait_hours", &results->target_wait_hours);
    get_goal(h5, group, "on_time_goal", &results->on_time_goal);
    get_goal(h5, group, "kept_home_goal", &results->kept_home_goal);
    get_goal(h5, group, "trailer_ready_goal", &results->trailer_ready_goal);
    results->has_opening_hours = tl_h5_has(h5, group, "has_opening_hours");
    results->warmup_unsettled = tl_h5_has(h5, group, "warmup_unsettled");
    results->design_has_own_prices = tl_h5_has(h5, group, "design_has_own_prices");
    if (tl_h5_has(h5, group, "family"))
        read_factors(h5, group, results);
    const char *coordinates = tl_h5_get_text(h5, group, "coordinates");
    results->on_globe = coordinates && strcmp(coordinates, "lon,lat") == 0;
    results->history = tl_history_read(h5, group);
    read_metrics(h5, group, results);
}

static void apply_header(const tl_header *header, tl_case_results *results, tl_arena *arena)
{
    tl_shard shard = header->shard;
    results->file = (tl_shortcomings){
        .shard = shard.index,
        .shards = shard.count,
        .replications_planned =
            header->unfinished ? tl_shard_size(shard, header->replications_planned) : 0,
        .precision_missed = header->precision_missed,
    };
    uint64_t *numbers = tl_arena_array(arena, uint64_t, results->replications);
    for (uint64_t r = 0; numbers && r < results->replications; r++)
        numbers[r] = tl_shard_replication(shard, r);
    results->numbers = numbers;
}

static bool is_named_after_link(const tl_h5 *h5, hid_t case_group, const char *link)
{
    const char *due = tl_h5_name(tl_h5_get_text(h5, case_group, "name"), h5->arena);
    return due && strcmp(due, link) == 0;
}

/* The links of the cases, by index. A copy that the owner has made of one is passed over. */
static const char **find_cases(const tl_h5 *h5, hid_t group, size_t *count)
{
    size_t found = 0;
    const char **names = tl_h5_members_with(h5, group, "plan_digest", &found);
    const char **links = tl_arena_array(h5->arena, const char *, found);
    for (size_t n = 0; links && n < found; n++) {
        hid_t case_group = tl_h5_open(h5, group, names[n]);
        uint64_t index = get_count(h5, case_group, "index");
        if (index < found && (!links[index] || is_named_after_link(h5, case_group, names[n])))
            links[index] = names[n];
        *count = index < *count ? *count : (index < found ? index : found) + 1;
        tl_h5_close(h5, case_group);
    }
    for (size_t c = 0; links && c < *count; c++)
        if (c == found || !links[c])
            reject_damaged(h5, "a case is missing");
    if (*count == 0)
        reject_damaged(h5, "it has no cases");
    return links;
}

/* They come from the replications' tables, which a summary does not otherwise inspect. */
static void read_fleets(const tl_h5 *h5, hid_t group, const char **links, tl_case_results *cases,
                        size_t count)
{
    bool is_inspected = false;
    for (size_t c = 0; c < count && tl_h5_ok(h5); c++) {
        hid_t case_group = tl_h5_open(h5, group, links[c]);
        if (H5Lexists(case_group, "fleets", H5P_DEFAULT) > 0) {
            is_inspected = is_inspected || tl_inspect_results(h5->path, true, h5->arena->error);
            if (is_inspected)
                tl_read_fleet_figures(h5, case_group, &cases[c]);
        }
        tl_h5_close(h5, case_group);
    }
}

static void note_buying(tl_case_results *cases, size_t count)
{
    bool buys = false;
    for (size_t c = 0; c < count; c++)
        buys = buys || tl_estimate_of(&cases[c], "spot_loads").mean > 0;
    for (size_t c = 0; c < count; c++)
        cases[c].study_buys = buys;
}

static void read_cases(const tl_h5 *h5, hid_t file, const tl_header *header, tl_results *results)
{
    hid_t group = tl_h5_open(h5, file, "cases");
    const char **links = find_cases(h5, group, &results->case_count);
    tl_case_results *cases = tl_arena_array(h5->arena, tl_case_results, results->case_count);
    for (size_t c = 0; cases && c < results->case_count && tl_h5_ok(h5); c++) {
        hid_t case_group = tl_h5_open(h5, group, links[c]);
        read_case(h5, case_group, &cases[c]);
        tl_h5_close(h5, case_group);
    }
    for (size_t c = 1; cases && c < results->case_count && tl_h5_ok(h5); c++)
        if (!have_same_factors(&cases[c], cases))
            reject_damaged(h5, "its cases do not come from one sweep");
    for (size_t c = 0; cases && c < results->case_count && tl_h5_ok(h5); c++)
        apply_header(header, &cases[c], h5->arena);
    if (cases)
        read_fleets(h5, group, links, cases, results->case_count);
    if (cases && tl_h5_ok(h5))
        note_buying(cases, results->case_count);
    results->cases = cases;
    tl_h5_close(h5, group);
}

static bool read_results(const char *path, bool with_replications, tl_arena *arena,
                         tl_results *results)
{
    *results = (tl_results){0};
    if (!tl_inspect_results(path, with_replications, arena->error))
        return false;
    const tl_h5 h5 = {.path = path, .reading = true, .arena = arena};
    hid_t file = tl_h5_open_file(&h5);
    tl_header header;
    tl_header_read(&h5, file, &header);
    results->name = header.name;
    results->seed = header.seed;
    read_cases(&h5, file, &header, results);
    if (!with_replications && !header.unfinished && tl_h5_ok(&h5) && tl_journal_exists(path))
        tl_warn(arena->error, (tl_where){.file = path},
                "warning: a later run into this file has not finished, and is not "
                "shown. " TL_JOURNAL_CURE);
    tl_h5_close(&h5, file);
    return tl_h5_ok(&h5);
}

bool tl_results_read(const char *path, tl_arena *arena, tl_results *results)
{
    return read_results(path, false, arena, results);
}

bool tl_results_read_for_tables(const char *path, tl_arena *arena, tl_results *results)
{
    return read_results(path, true, arena, results);
}

typedef struct {
    tl_stored_texts places;
    uint64_t digest;
} lane_digest;

static void add_lane(void *context, const tl_stored_row *row)
{
    lane_digest *lanes = context;
    uint64_t key = 0;
    for (size_t c = 0; row->cells && c < row->column_count; c++) {
        char volume[32];
        snprintf(volume, sizeof volume, "%.12g", row->cells[c].number);
        if (strcmp(row->names[c], "origin") == 0 || strcmp(row->names[c], "destination") == 0)
            key = tl_stream_key(key, tl_text_numbered(lanes->places, row->cells[c]));
        else if (strcmp(row->names[c], "loads_per_week") == 0)
            key = tl_stream_key(key, volume);
    }
    lanes->digest += key;
}

const uint64_t *tl_read_lane_digests(const char *path, const tl_results *results, tl_arena *arena)
{
    uint64_t *digests = tl_arena_array(arena, uint64_t, results->case_count);
    tl_arena scratch = {.error = arena->error};
    const tl_h5 h5 = {.path = path, .reading = true, .arena = &scratch};
    hid_t file = tl_h5_open_file(&h5);
    for (size_t c = 0; digests && c < results->case_count; c++) {
        hid_t group = tl_open_case(&h5, file, results->cases[c].name);
        lane_digest lanes = {.places = tl_read_texts(&h5, group, "places", "id")};
        tl_visit_rows(&h5, group, "lanes", add_lane, &lanes);
        digests[c] = lanes.digest;
        tl_h5_close(&h5, group);
        tl_arena_free(&scratch);
    }
    tl_h5_close(&h5, file);
    return tl_h5_ok(&h5) ? digests : NULL;
}
