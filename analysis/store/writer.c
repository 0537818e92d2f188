#include "analysis/store/writer.h"

#include <inttypes.h>
#include <stdio.h>

#include "analysis/store/plan_tables.h"
#include "models/scenario/resolved.h"

static void set_count(const tl_h5 *h5, hid_t object, const char *name, uint64_t count)
{
    tl_h5_set_number(h5, object, name, H5T_NATIVE_INT32, &(int32_t){(int32_t)count});
}

static void write_inputs(const tl_h5 *h5, hid_t file, const tl_study *study)
{
    hid_t inputs = tl_h5_create_group(h5, file, "inputs");
    for (const tl_file *input = study->tables.first; input; input = input->next) {
        hid_t dataset = tl_h5_write_array(h5, inputs, tl_h5_name(input->name, h5->arena),
                                          H5T_NATIVE_UINT8, input->bytes, input->size);
        tl_h5_set_text(h5, dataset, "name", input->name);
        tl_h5_close(h5, dataset);
    }
    tl_h5_close(h5, inputs);
}

static void write_factors(const tl_h5 *h5, hid_t case_group, const tl_scenario *scenario)
{
    tl_h5_set_text(h5, case_group, "family", scenario->family);
    hid_t group = tl_h5_create_group(h5, case_group, "factors");
    for (size_t f = 0; f < scenario->factor_count; f++)
        tl_h5_set_text(h5, group, scenario->factors[f].path, scenario->factors[f].value);
    tl_h5_close(h5, group);
}

static void write_case(const tl_h5 *h5, hid_t file, const char *path, size_t index,
                       const tl_plan *plan)
{
    static const char *const surfaces[] = {
        [TL_ON_PLANE] = "x,y", [TL_ON_GLOBE] = "lon,lat", [TL_UNLOCATED] = "none"};
    tl_arena scratch = {.error = h5->arena->error};
    hid_t group = tl_h5_create_group(h5, file, path);
    tl_h5_set_text(h5, group, "name", plan->scenario->case_name);
    set_count(h5, group, "index", index);
    tl_h5_set_text(h5, group, "coordinates", surfaces[plan->network->map->surface]);
    tl_h5_write_text(h5, group, "scenario", tl_scenario_as_yaml(plan->scenario, &scratch));
    if (plan->scenario->family)
        write_factors(h5, group, plan->scenario);
    if (plan->scenario->run.warmup_unsettled)
        set_count(h5, group, "warmup_unsettled", 1);
    tl_write_plan_tables(h5, group, plan, &scratch);
    tl_h5_close(h5, tl_h5_create_group(h5, group, "replications"));
    tl_h5_close(h5, group);
    tl_arena_free(&scratch);
}

bool tl_writer_open(tl_writer *writer, const char *path, bool replace, const tl_study *study,
                    const tl_plan *plans, tl_arena *arena)
{
    *writer = (tl_writer){.h5 = {.path = path, .arena = arena}};
    const tl_h5 *h5 = &writer->h5;
    writer->case_paths = tl_arena_array(arena, const char *, study->case_count);
    if (!writer->case_paths || !tl_draft_begin(&writer->draft, path, replace, arena))
        return false;

    hid_t file = writer->file = tl_h5_create_file(h5, writer->draft.path);
    set_count(h5, file, "format_version", TL_FORMAT_VERSION);
    tl_h5_set_text(h5, file, "tlsim_version", TLSIM_VERSION);
    tl_h5_set_number(h5, file, "seed", H5T_NATIVE_UINT64, &study->cases[0].run.seed);
    tl_h5_set_text(h5, file, "name", study->cases[0].name);
    write_inputs(h5, file, study);
    tl_h5_close(h5, tl_h5_create_group(h5, file, "cases"));
    for (size_t c = 0; c < study->case_count; c++) {
        const char *name = tl_h5_name(study->cases[c].case_name, arena);
        writer->case_paths[c] = name ? tl_arena_printf(arena, "cases/%s", name) : NULL;
        write_case(h5, file, writer->case_paths[c], c, &plans[c]);
    }
    return tl_h5_ok(h5);
}

static void write_trace(const tl_h5 *h5, hid_t group, const tl_trace *trace)
{
    tl_h5_write_table(h5, group, &tl_load_layout, trace->loads.items, trace->loads.count);
    tl_h5_write_table(h5, group, &tl_leg_layout, trace->legs.items, trace->legs.count);
    tl_h5_write_table(h5, group, &tl_driver_layout, trace->drivers.items, trace->drivers.count);
    tl_h5_write_table(h5, group, &tl_duty_layout, trace->duty.items, trace->duty.count);
}

bool tl_writer_add_replication(tl_writer *writer, size_t case_index, const tl_plan *plan,
                               uint64_t replication, const tl_outcome *outcome)
{
    const tl_h5 *h5 = &writer->h5;
    char name[48];
    snprintf(name, sizeof name, "replications/%" PRIu64, replication);
    tl_h5_silence();
    hid_t case_group = tl_h5_open(h5, writer->file, writer->case_paths[case_index]);
    hid_t group = tl_h5_create_group(h5, case_group, name);
    tl_h5_write_table(h5, group, &tl_week_layout, outcome->weeks.items, outcome->weeks.count);
    tl_h5_write_table(h5, group, &tl_pool_layout, outcome->pools, plan->network->pool_count);
    if (outcome->trace.on)
        write_trace(h5, group, &outcome->trace);
    tl_h5_close(h5, group);
    tl_h5_close(h5, case_group);
    return tl_h5_ok(h5);
}

bool tl_writer_add_metrics(tl_writer *writer, size_t case_index, const tl_case_results *results)
{
    const tl_h5 *h5 = &writer->h5;
    hid_t group = tl_h5_open(h5, writer->file, writer->case_paths[case_index]);
    tl_h5_set_text(h5, group, "network", results->network);
    tl_h5_set_text(h5, group, "policy", results->policy);
    tl_h5_set_number(h5, group, "warmup_hours", H5T_NATIVE_DOUBLE, &results->warmup_hours);
    set_count(h5, group, "replications", results->replications);
    if (results->drivers_needed > 0)
        set_count(h5, group, "drivers_needed", results->drivers_needed);

    hid_t metrics = tl_h5_create_group(h5, group, "metrics");
    for (size_t m = 0; m < results->metric_count; m++) {
        const tl_metric_values *metric = &results->metrics[m];
        hid_t dataset = tl_h5_write_array(h5, metrics, metric->name, H5T_NATIVE_DOUBLE,
                                          metric->values, results->replications);
        tl_h5_set_text(h5, dataset, "unit", metric->unit);
        tl_h5_set_text(h5, dataset, "description", metric->description);
        tl_h5_close(h5, dataset);
    }
    tl_h5_close(h5, metrics);
    tl_h5_close(h5, group);
    return tl_h5_ok(h5);
}

bool tl_writer_close(tl_writer *writer)
{
    tl_h5_close(&writer->h5, writer->file);
    return tl_draft_end(&writer->draft, writer->h5.arena->error);
}
