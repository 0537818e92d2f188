#include "analysis/store/writer.h"

#include <math.h>

#include "analysis/history.h"
#include "analysis/store/copy.h"
#include "analysis/store/plan_tables.h"
#include "analysis/store/rows.h"
#include "analysis/store/seal.h"
#include "models/fleet/policy.h"
#include "models/scenario/keys.h"
#include "models/scenario/resolved.h"

bool tl_writer_open(tl_writer *writer, const char *path, bool replace, const char *base,
                    const tl_header *header, const tl_origin *origin, tl_arena *arena)
{
    *writer = (tl_writer){.h5 = {.path = path, .arena = arena}};
    const tl_h5 *h5 = &writer->h5;
    if (!tl_draft_begin(&writer->draft, path, replace, arena) ||
        (base && !tl_draft_copy(&writer->draft, base, arena->error)))
        return false;
    writer->file =
        base ? tl_h5_amend_file(h5, writer->draft.path) : tl_h5_create_file(h5, writer->draft.path);
    if (!tl_h5_ok(h5))
        return false;
    tl_header_write(h5, writer->file, header);
    if (origin)
        tl_origin_write(h5, writer->file, origin);
    writer->cases = tl_h5_create_group(h5, writer->file, "cases");
    return tl_h5_ok(h5);
}

static void write_factors(const tl_h5 *h5, hid_t case_group, const tl_scenario *scenario)
{
    tl_h5_set_text_if_absent(h5, case_group, "family", scenario->family);
    hid_t group = tl_h5_create_group(h5, case_group, "factors");
    for (size_t f = 0; f < scenario->factor_count; f++)
        tl_h5_set_text_if_absent(h5, group, scenario->factors[f].path, scenario->factors[f].value);
    tl_h5_close(h5, group);
}

static bool has_own_prices(const tl_scenario *scenario)
{
    return !isnan(scenario->network.design.local_per_distance) ||
           !isnan(scenario->network.design.lane_per_distance) ||
           !isnan(scenario->network.design.direct_per_distance);
}

static void set_goal(const tl_h5 *h5, hid_t group, const char *name, double goal)
{
    if (goal > 0)
        tl_h5_set_number(h5, group, name, H5T_NATIVE_DOUBLE, &goal);
}

void tl_writer_begin_case(tl_writer *writer, size_t index, const tl_plan *plan, uint32_t digest)
{
    const tl_h5 *h5 = &writer->h5;
    const tl_scenario *scenario = plan->scenario;
    tl_arena scratch = {.error = h5->arena->error};
    hid_t group = tl_h5_create_group(h5, writer->cases, tl_h5_name(scenario->case_name, &scratch));
    tl_h5_set_text_if_absent(h5, group, "name", scenario->case_name);
    tl_h5_set_count(h5, group, "index", index);
    tl_h5_set_text_if_absent(h5, group, "coordinates",
                             tl_surface_name(plan->network->map->surface));
    tl_h5_set_text_if_absent(h5, group, "network",
                             tl_key_find("network.mode")->choices[scenario->network.mode]);
    tl_h5_set_text_if_absent(h5, group, "policy", plan->policy->name);
    tl_h5_set_number(h5, group, "warmup_hours", H5T_NATIVE_DOUBLE, &scenario->run.warmup_hours);
    tl_h5_set_number(h5, group, "plan_digest", H5T_NATIVE_UINT32, &digest);
    tl_h5_write_text(h5, group, "scenario", tl_scenario_as_yaml(scenario, &scratch));
    if (scenario->family)
        write_factors(h5, group, scenario);
    tl_h5_set_flag(h5, group, "warmup_unsettled", scenario->run.warmup_unsettled);
    tl_h5_set_flag(h5, group, "design_has_own_prices",
                   plan->network->design && has_own_prices(scenario));
    tl_h5_set_flag(h5, group, "has_opening_hours", tl_has_opening_hours(scenario));
    if (scenario->demand.freight.start_weekday != 0)
        tl_h5_set_count(h5, group, "start_weekday", (size_t)scenario->demand.freight.start_weekday);
    if (plan->shortfall)
        tl_h5_set_text_if_absent(h5, group, "shortfall", plan->shortfall);
    if (plan->dear_goal)
        tl_h5_set_text_if_absent(h5, group, "dear_goal", plan->dear_goal);
    set_goal(h5, group, "target_wait_hours", tl_target_wait_of(scenario));
    set_goal(h5, group, "on_time_goal", tl_on_time_goal_of(scenario));
    set_goal(h5, group, "kept_home_goal", tl_kept_home_goal_of(scenario));
    set_goal(h5, group, "trailer_ready_goal", tl_trailer_ready_goal_of(scenario));
    tl_history_write(h5, group, &scenario->history);
    tl_write_plan_tables(h5, group, plan, &scratch);
    writer->case_group = group;
    writer->replications = tl_h5_create_group(h5, group, "replications");
    tl_arena_free(&scratch);
}

void tl_writer_reopen_case(tl_writer *writer, const char *name)
{
    writer->case_group = tl_open_case(&writer->h5, writer->file, name);
    writer->replications = tl_h5_open(&writer->h5, writer->case_group, "replications");
}

void tl_writer_add_replication(tl_writer *writer, const tl_packet *packet,
                               const tl_scenario *scenario)
{
    const tl_h5 *h5 = &writer->h5;
    uint32_t replication = tl_packet_head_of(packet)->job.replication;
    hid_t group = tl_h5_create_group(h5, writer->replications, tl_h5_numeral(replication).text);
    tl_packet_write_tables(packet, scenario, h5, group);
    tl_h5_close(h5, group);
}

void tl_writer_copy_replication(tl_writer *writer, const tl_archive *archive, tl_job job)
{
    const tl_h5 *from = &archive->h5;
    tl_h5_numeral_text name = tl_h5_numeral(job.replication);
    hid_t case_group = tl_archive_case(archive, job.case_index);
    hid_t replications = tl_h5_open(from, case_group, "replications");
    hid_t original = tl_h5_open(from, replications, name.text);
    hid_t copy = tl_h5_create_group(&writer->h5, writer->replications, name.text);
    for (size_t t = 0; tl_packet_layout(t); t++)
        if (tl_packet_has_table(t, archive->header.traced) &&
            (t < TL_FIRST_TABLES || tl_h5_exists(from, original, tl_packet_layout(t)->name)))
            tl_h5_copy_table(from, original, &writer->h5, copy, tl_packet_layout(t)->name);
    tl_h5_close(&writer->h5, copy);
    tl_h5_close(from, original);
    tl_h5_close(from, replications);
    tl_h5_close(from, case_group);
}

bool tl_writer_end_case(tl_writer *writer, const tl_case_results *results)
{
    const tl_h5 *h5 = &writer->h5;
    hid_t group = writer->case_group;
    tl_h5_set_count(h5, group, "replications", results->replications);
    tl_h5_set_flag(h5, group, "drivers_needed", results->drivers_needed);
    tl_h5_set_flag(h5, group, "tractors_needed", results->tractors_needed);
    tl_h5_set_flag(h5, group, "trailers_needed", results->trailers_needed);
    tl_h5_unset(h5, group, "unhauled_lanes");
    if (results->unhauled_lanes)
        tl_h5_set_text(h5, group, "unhauled_lanes", results->unhauled_lanes);

    hid_t metrics = tl_h5_create_group(h5, group, "metrics");
    for (size_t m = 0; m < results->metric_count; m++) {
        const tl_metric_values *metric = &results->metrics[m];
        hid_t dataset = tl_h5_write_array(h5, metrics, metric->name, H5T_NATIVE_DOUBLE,
                                          metric->values, results->replications);
        tl_h5_set_text_if_absent(h5, dataset, "unit", metric->unit);
        tl_h5_set_text_if_absent(h5, dataset, "description", metric->description);
        tl_h5_close(h5, dataset);
    }
    tl_h5_close(h5, metrics);
    tl_h5_close(h5, writer->replications);
    tl_h5_close(h5, group);
    return tl_h5_ok(h5);
}

bool tl_writer_close(tl_writer *writer)
{
    tl_h5_close(&writer->h5, writer->cases);
    tl_h5_close(&writer->h5, writer->file);
    if (tl_h5_ok(&writer->h5) && !tl_seal(writer->draft.path))
        tl_h5_checked(&writer->h5, -1, "/");
    return tl_draft_end(&writer->draft, writer->h5.arena->error);
}
