#include <string.h>

#include "analysis/operating/operating_plan.h"
#include "analysis/store/csv.h"
#include "analysis/warmup.h"
#include "api/planning.h"
#include "models/command/page.h"
#include "models/fleet/ledger/metrics.h"
#include "models/output/draft.h"
#include "models/output/folder.h"
#include "models/planning/sizing/goals.h"

/* Enough for timetables and slots, and few enough to trace in memory. */
#define MOST_MEASURED_WEEKS 13
#define MOST_COLUMNS 16
#define ROWS_ON_PAGE 200

/* Without a name, the first that uses relays, or else the first. */
static tl_scenario *choose_case(const tl_call *call, const tl_study *study)
{
    if (call->operand_count > 1)
        return tl_case_named(study, call->operands[1], call->arena);
    for (size_t c = 0; c < study->case_count; c++)
        if (study->cases[c].network.mode != TL_POINT_TO_POINT)
            return &study->cases[c];
    return study->cases;
}

static double metric_of(const tl_outcome *outcome, const char *name)
{
    for (size_t m = 0; m < tl_metric_count(); m++)
        if (strcmp(tl_metric_at(m)->name, name) == 0)
            return outcome->metrics[m];
    return NAN;
}

static tl_scenario cut_short(tl_scenario scenario)
{
    tl_run_section *run = &scenario.run;
    if (isfinite(run->length_hours))
        run->length_hours = fmin(run->length_hours, MOST_MEASURED_WEEKS * TL_HOURS_PER_WEEK);
    return scenario;
}

static double first_cost_per_load(tl_plan plan, tl_error *error)
{
    tl_scenario scenario = cut_short(*plan.scenario);
    plan.scenario = &scenario;
    tl_outcome outcome;
    double cost = tl_replicate(&plan, (tl_seed){scenario.run.seed, 1}, false, &outcome, error)
                      ? metric_of(&outcome, "net_cost_per_load")
                      : NAN;
    tl_outcome_free(&outcome);
    return cost;
}

/* The case's first replication. `direct` may be NULL. */
static json_t *answer_for(const tl_plan *planned, const tl_plan *direct, tl_arena *arena)
{
    static const char *const headlines[] = {"drivers",       "tractors",      "relays",
                                            "cost_per_week", "on_time_share", "empty_share"};
    tl_scenario scenario = cut_short(*planned->scenario);
    tl_plan plan = *planned;
    plan.scenario = &scenario;
    const tl_run_section *run = &scenario.run;
    double direct_cost = direct ? first_cost_per_load(*direct, arena->error) : NAN;
    tl_outcome outcome;
    json_t *answer = NULL;
    if (tl_replicate(&plan, (tl_seed){run->seed, 1}, true, &outcome, arena->error)) {
        tl_period measured = {run->warmup_hours,
                              run->warmup_hours + metric_of(&outcome, "run_hours")};
        tl_operation operation = {&plan, &outcome.trace, measured, arena,
                                  direct_cost - metric_of(&outcome, "net_cost_per_load")};
        answer = json_pack("{ss ss? ss sf so}", "case", scenario.case_name, "direct_case",
                           direct ? direct->scenario->case_name : NULL, "currency",
                           scenario.costs.currency, "measured_hours", measured.end - measured.start,
                           "tables", tl_operating_plan(&operation, SIZE_MAX));
        for (size_t i = 0; answer && i < TL_COUNT(headlines); i++)
            json_object_set_new(answer, headlines[i],
                                tl_json_number(metric_of(&outcome, headlines[i])));
    }
    tl_outcome_free(&outcome);
    return answer;
}

static void write_row(FILE *out, const json_t *row)
{
    tl_stored_cell cells[MOST_COLUMNS];
    size_t count = json_array_size(row);
    for (size_t c = 0; c < count; c++) {
        const json_t *cell = json_array_get(row, c);
        cells[c] = (tl_stored_cell){json_string_value(cell),
                                    json_is_number(cell) ? json_number_value(cell) : NAN};
    }
    tl_write_csv(out, cells, count);
}

static const char *text_in(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static double number_in(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static const char *path_of(const tl_call *call, const char *table)
{
    const char *folder = tl_given(call, "output");
    bool needs_slash = *folder && folder[strlen(folder) - 1] != '/';
    return tl_words(call->arena, "%s%s%s.csv", folder, needs_slash ? "/" : "", table);
}

static bool lay_out(const tl_call *call, const json_t *table, tl_file *file)
{
    char *bytes = NULL;
    FILE *out = open_memstream(&bytes, &file->size);
    const json_t *rows = json_object_get(table, "rows");
    if (out)
        write_row(out, json_object_get(table, "columns"));
    for (size_t r = 0; out && r < json_array_size(rows); r++)
        write_row(out, json_array_get(rows, r));
    file->path = file->name = path_of(call, text_in(table, "name"));
    file->bytes = out && fclose(out) == 0 ? tl_arena_copy(call->arena, bytes, file->size) : NULL;
    free(bytes);
    return file->bytes || tl_out_of_memory(call->arena->error);
}

/* Moves the tables from the answer to files, and lists those in it. */
static bool write_tables(const tl_call *call, json_t *answer)
{
    const json_t *tables = json_object_get(answer, "tables");
    size_t count = json_array_size(tables);
    tl_file *files = tl_arena_array(call->arena, tl_file, count);
    json_t *paths = json_array();
    json_object_set_new(answer, "files", paths);
    for (size_t t = 0; files && t < count; t++) {
        if (!lay_out(call, json_array_get(tables, t), &files[t]))
            return false;
        files[t].next = t + 1 < count ? &files[t + 1] : NULL;
        json_array_append_new(paths, tl_json_text(files[t].path));
    }
    return files &&
           tl_write_folder(tl_given(call, "output"), files, tl_given(call, "force"), call->arena);
}

static const json_t *first_corridor(const json_t *tables)
{
    const json_t *corridors = json_array_get(tables, json_array_size(tables) - 1);
    return json_array_get(json_object_get(corridors, "rows"), 0);
}

static void print_corridor(FILE *out, const json_t *answer)
{
    const json_t *first = json_object_get(answer, "first_corridor");
    if (!json_is_object(first)) {
        fputs("\nThis case relays no lane, so there is no corridor to open.\n", out);
        return;
    }
    double saving = number_in(first, "saving_per_week");
    tl_paragraph(out, "\n",
                 saving > 0 ? "Open %s first. The design predicts that it saves %s %s a week "
                              "against hauling everything direct."
                            : "No corridor pays by itself. The best is %s, which the design "
                              "predicts to cost %s %s a week more than hauling everything direct.",
                 text_in(first, "corridor"), tl_number_text(fabs(saving), 0).text,
                 text_in(answer, "currency"));
    if (text_in(answer, "direct_case"))
        tl_paragraph(
            out, "",
            "The savings of all corridors add up to the simulated difference from case %s.",
            text_in(answer, "direct_case"));
    else
        tl_paragraph(out, "",
                     "That is an estimate. To check it, run a direct case beside a hybrid one with "
                     "these relays.");
}

static void print_text(FILE *out, const json_t *answer, const json_t *tables)
{
    tl_paragraph(out, "",
                 "Case %s: %s drivers, %s tractors and %s relays. In one replication of %s it cost "
                 "%s %s a week, with %s%% of loads on time and %s%% of distance empty.",
                 text_in(answer, "case"), tl_number_text(number_in(answer, "drivers"), 0).text,
                 tl_number_text(number_in(answer, "tractors"), 0).text,
                 tl_number_text(number_in(answer, "relays"), 0).text,
                 tl_duration_text(number_in(answer, "measured_hours")).text,
                 tl_number_text(number_in(answer, "cost_per_week"), 0).text,
                 text_in(answer, "currency"),
                 tl_number_text(100 * number_in(answer, "on_time_share"), 1).text,
                 tl_number_text(100 * number_in(answer, "empty_share"), 1).text);
    print_corridor(out, answer);
    fputc('\n', out);
    for (size_t t = 0; t < json_array_size(tables); t++) {
        const json_t *table = json_array_get(tables, t);
        double rows = number_in(table, "row_count");
        tl_print(out, "Wrote %s row%s to %s\n", tl_number_text(rows, 0).text, tl_plural(rows),
                 json_string_value(json_array_get(json_object_get(answer, "files"), t)));
    }
}

static bool reply(const tl_call *call, const tl_study *study, json_t *answer)
{
    json_t *tables = json_incref(json_object_get(answer, "tables"));
    const json_t *first = first_corridor(tables);
    json_object_del(answer, "tables");
    json_object_set_new(answer, "first_corridor",
                        first ? json_pack("{sO sO}", "corridor", json_array_get(first, 0),
                                          "saving_per_week", json_array_get(first, 5))
                              : json_null());
    if (call->out)
        print_text(call->out, answer, tables);
    for (size_t t = 0; t < json_array_size(tables); t++)
        for (json_t *rows = json_object_get(json_array_get(tables, t), "rows");
             json_array_size(rows) > ROWS_ON_PAGE;)
            json_array_remove(rows, json_array_size(rows) - 1);
    return tl_reply_with_page(call, "plan", study, answer, json_pack("{so}", "tables", tables));
}

/* Before the work, which takes a while. */
static bool check_targets(const tl_call *call, const tl_study *study)
{
    tl_error *error = call->arena->error;
    if (!tl_given(call, "output"))
        return tl_reject(error, TL_NOWHERE, "say where to write the tables, with -o FOLDER.");
    for (size_t t = 0; tl_operating_table_name(t); t++) {
        const char *path = path_of(call, tl_operating_table_name(t));
        if (!tl_check_not_in_study(path, study, error) ||
            !tl_draft_check(path, tl_given(call, "force"), error))
            return false;
    }
    return tl_check_report(call, tl_given(call, "report"), study);
}

static bool is_sized_to_service(const tl_scenario *scenario)
{
    for (size_t fleet = 0; fleet < tl_fleet_count(scenario); fleet++)
        if (tl_fleet_terms(scenario, fleet)->drivers > 0)
            return false;
    return !tl_scenario_given(scenario, "fleet.pools") && tl_has_service_goals(scenario);
}

static bool vary_to_direct(tl_study *study, const tl_scenario *own, tl_arena *arena,
                           tl_scenario *direct)
{
    const tl_node *change =
        tl_node_with(arena, NULL, tl_node_text(arena, "network.mode", TL_NOWHERE),
                     tl_node_text(arena, "point_to_point", TL_NOWHERE));
    const char *name = tl_words(arena, "%s, network.mode=point_to_point", own->case_name);
    return arena->error->status == TL_OK &&
           tl_study_vary(study, (size_t)(own - study->cases), change, name, arena, direct);
}

/* The case, and if possible a direct one: what relays save is far surer against a run of that than
 * against the design's estimate. Where the study has none, a fleet that is sized to a service makes
 * a fair one, unless the scenario rules it out, as when no fleet may haul direct. */
static const tl_plan *plan_cases(const tl_call *call, tl_study *study, const tl_scenario *own,
                                 bool *has_direct)
{
    const tl_scenario *given = tl_direct_case(study, own);
    tl_study chosen = *study;
    chosen.cases = tl_arena_array(call->arena, tl_scenario, 2);
    if (!chosen.cases)
        return NULL;
    chosen.cases[0] = *own;
    chosen.cases[1] = given ? *given : *own;
    chosen.case_count = 2;
    *has_direct = true;
    if (given)
        return tl_plan_given_study(call, &chosen);
    if (own->network.mode == TL_RELAY && is_sized_to_service(own)) {
        const tl_plan *both = vary_to_direct(study, own, call->arena, &chosen.cases[1])
                                  ? tl_plan_given_study(call, &chosen)
                                  : NULL;
        if (both || call->arena->error->status != TL_BAD_INPUT)
            return both;
        tl_error_clear(call->arena->error);
    }
    chosen.case_count = 1;
    *has_direct = false;
    return tl_plan_given_study(call, &chosen);
}

static bool plan(const tl_call *call)
{
    tl_study study;
    if (!tl_given_study(call, call->operands[0], &study) || !check_targets(call, &study))
        return false;
    const tl_scenario *own = choose_case(call, &study);
    bool has_direct = false;
    const tl_plan *planned = own ? plan_cases(call, &study, own, &has_direct) : NULL;
    if (!planned)
        return false;
    tl_begin_activity(call, "Running the plan");
    json_t *answer = answer_for(planned, has_direct ? &planned[1] : NULL, call->arena);
    tl_end_activity(call);
    if (answer && write_tables(call, answer))
        return reply(call, &study, answer);
    json_decref(answer);
    return tl_out_of_memory(call->arena->error);
}

static const tl_option options[] = {
    {"output", 'o', "FOLDER", "where to write the tables"},
    TL_OPTION_SET,
    TL_OPTION_PLUGIN,
    {"seed", 0, "N", "short for --set run.seed=N"},
    {"threads", 0, "N", "by default one a core; the plan does not depend on it"},
    TL_OPTION_REPORT,
    {"force", 0, NULL, "replace files that exist"},
    {0},
};

const tl_command tl_command_plan = {
    .name = "plan",
    .operands = "SCENARIO [CASE]",
    .min_operands = 1,
    .max_operands = 2,
    .help = "write a case's operating plan: routes, yards, timetables, rosters and corridors",
    .options = options,
    .run = plan,
};
