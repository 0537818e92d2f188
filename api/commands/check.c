#include <inttypes.h>

#include "analysis/running/precision.h"
#include "analysis/summary.h"
#include "api/planning.h"
#include "models/fleet/ledger/costs.h"
#include "models/fleet/ledger/fleet_books.h"
#include "models/fleet/policy.h"
#include "models/fleet/strength.h"
#include "models/scenario/extension.h"
#include "models/scenario/keys.h"
#include "models/scenario/resolved.h"
#include "sim/vector.h"

static const char *choice_of(const char *path, int choice)
{
    return tl_key_find(path)->choices[choice];
}

static double mean_haul(const tl_freight *freight)
{
    double distance = 0;
    for (size_t i = 0; i < freight->lane_count; i++)
        distance += freight->lanes[i].forecast_loads_per_week * freight->lanes[i].distance;
    return tl_ratio(distance, freight->loads_per_week);
}

static double relayed_share(const tl_plan *plan)
{
    double relayed = 0;
    for (size_t i = 0; i < plan->network->link_count; i++)
        if (plan->network->links[i].kind == TL_LEG_PICKUP)
            relayed += plan->network->links[i].loads_per_week;
    return tl_ratio(relayed, plan->scenario->demand.freight.loads_per_week);
}

static void print_freight(FILE *out, const tl_scenario *scenario)
{
    static const char *const surfaces[] = {[TL_ON_PLANE] = "by x, y",
                                           [TL_ON_GLOBE] = "by lat, lon",
                                           [TL_UNLOCATED] = "without coordinates"};
    const tl_geography *map = scenario->geography.map;
    const tl_freight *freight = &scenario->demand.freight;
    const char *unit = tl_distance_unit(scenario);
    fprintf(out, "  places    %zu %s; %zu road distances given, road factor %g, %g %s an hour\n",
            map->place_count, surfaces[map->surface], map->road_count, map->road_factor,
            scenario->geography.speed, unit);
    fprintf(out, "  freight   ");
    if (freight->log)
        fprintf(out, "%zu replayed load%s on ", freight->log_count,
                tl_plural((double)freight->log_count));
    fprintf(out, "%zu lane%s, %s loads a week, mean haul %s %s", freight->lane_count,
            tl_plural((double)freight->lane_count), tl_number_text(freight->loads_per_week, 1).text,
            tl_number_text(mean_haul(freight), 0).text, unit);
    if (isfinite(freight->span_hours))
        fprintf(out, ", ending after about %s", tl_duration_text(freight->span_hours).text);
    fprintf(out, "\n  handling  %.2f h to load and %.2f h to unload, on average\n",
            tl_distribution_mean(&scenario->demand.loading_time),
            tl_distribution_mean(&scenario->demand.unloading_time));
}

static bool print_pools(FILE *out, const tl_plan *plan, tl_arena *arena)
{
    char *text = NULL;
    size_t size = 0;
    FILE *list = open_memstream(&text, &size);
    for (size_t i = 0; list && i < plan->network->pool_count; i++)
        fprintf(list, "%s%s: %zu", i > 0 ? ", " : "", plan->network->pools[i].name,
                plan->roster.pool_drivers[i]);
    bool listed = list && fclose(list) == 0;
    tl_paragraph(out, "  pools     ", "%s", listed ? text : "");
    free(text);
    return listed || tl_out_of_memory(arena->error);
}

/* The optional features that are on, each by the key or section that switches it. */
static json_t *features_of(const tl_scenario *scenario)
{
    const tl_demand_section *demand = &scenario->demand;
    const tl_fleet_section *fleet = &scenario->fleet;
    const tl_network_section *network = &scenario->network;
    bool us = fleet->hours_of_service == TL_RULES_US, relays = network->mode != TL_POINT_TO_POINT;
    double minded = 0;
    for (int thing = 0; thing < TL_MINDS_COUNT; thing++)
        minded += fleet->preferences.weights[thing];
    const struct {
        const char *key;
        bool on;
    } features[] = {
        {"geography.travel_time_spread", scenario->geography.travel_time_spread > 0},
        {"geography.time_zones", scenario->geography.zones},
        {"demand.profile.hour", tl_scenario_given(scenario, "demand.profile.hour")},
        {"demand.profile.weekday", tl_scenario_given(scenario, "demand.profile.weekday")},
        {"demand.profile.season", tl_scenario_given(scenario, "demand.profile.season")},
        {"demand.lead_time", demand->lead_hours > 0},
        {"demand.detention", demand->detention.share > 0},
        {"demand.opening_hours", demand->opening_hours},
        {"demand.appointments",
         demand->appointments.pickup_share > 0 || demand->appointments.delivery_share > 0},
        {"demand.revenue", demand->revenue.per_load > 0 || demand->revenue.per_distance > 0},
        {"demand.pickup_window", isfinite(demand->pickup_window_hours)},
        {"demand.delivery_window", isfinite(demand->delivery_window_hours)},
        {"demand.max_wait", isfinite(demand->max_wait_hours)},
        {"market", !isnan(scenario->market.rate_per_distance)},
        {"fleet.sleeper_split", us && fleet->sleeper_split},
        {"fleet.short_haul", us && relays && fleet->short_haul},
        {"fleet.waiting_on_duty", us && relays && fleet->waiting_on_duty},
        {"fleet.working_time", fleet->hours_of_service == TL_RULES_EU && fleet->working_time},
        {"fleet.team_share", fleet->team_share > 0},
        {"fleet.when_idle", fleet->when_idle == TL_IDLE_GO_HOME},
        {"fleet.home_time",
         tl_scenario_given(scenario, "fleet.home_time.length") || fleet->home_time.weekly},
        {"fleet.shifts", fleet->shifts.days_on > 0},
        {"fleets", scenario->fleets.count > 0},
        {"fleet.preferences", minded > 0},
        {"fleet.breakdowns", isfinite(fleet->breakdowns.every_distance)},
        {"fleet.maintenance", isfinite(fleet->maintenance.every_distance)},
        {"network.return_wait", relays && network->return_wait_hours > 0},
        {"network.trailer_wait", relays && network->trailer_wait_hours > 0},
        {"network.opening_hours", relays && network->opening_hours},
        {"network.trailer_slots", relays && isfinite(network->trailer_slots)},
        {"network.switch_to_direct", network->mode == TL_HYBRID && network->switch_to_direct},
        {"network.design.scenarios", relays && network->design.outlook},
        {"network.design.every", relays && isfinite(network->design.every_hours)},
        {"dispatch.decline_unprofitable", scenario->dispatch.decline_unprofitable},
        {"turnover", scenario->turnover.annual_rate > 0},
        {"turnover.effects", tl_effect_count(&scenario->turnover) > 0},
    };
    json_t *keys = json_array();
    for (size_t i = 0; i < TL_COUNT(features); i++)
        if (features[i].on)
            json_array_append_new(keys, json_string(features[i].key));
    for (const tl_extension *each = NULL; (each = tl_next_extension(TL_READING_ORDER, each));)
        if (tl_scenario_uses(scenario, each->name))
            json_array_append_new(keys, json_string(each->name));
    return keys;
}

static bool print_features(FILE *out, const tl_scenario *scenario, tl_arena *arena)
{
    json_t *keys = features_of(scenario);
    const char *text = "none";
    for (size_t i = 0; text && i < json_array_size(keys); i++)
        text = tl_arena_printf(arena, "%s%s%s", i > 0 ? text : "", i > 0 ? ", " : "",
                               json_string_value(json_array_get(keys, i)));
    json_decref(keys);
    tl_paragraph(out, "  features  ", "%s", text ? text : "");
    return text != NULL;
}

/* By name, for the named ones. */
static json_t *fleets_of(const tl_plan *plan)
{
    const tl_fleets_section *named = &plan->scenario->fleets;
    json_t *fleets = json_object();
    for (size_t f = 0; f < named->count; f++) {
        tl_fleet_strength size = tl_strength_of(plan, f);
        json_object_set_new(fleets, named->rows[f].name,
                            json_pack("{sI sI sb}", "drivers", (json_int_t)size.drivers, "tractors",
                                      (json_int_t)size.tractors, "has_work",
                                      !tl_stands_idle(plan, f)));
    }
    return fleets;
}

static void print_fleets(FILE *out, const tl_plan *plan)
{
    const tl_fleets_section *named = &plan->scenario->fleets;
    for (size_t f = 0; f < named->count; f++) {
        tl_fleet_strength size = tl_strength_of(plan, f);
        tl_paragraph(
            out, f == 0 ? "  fleets    " : "            ", "%s: %zu driver%s, %zu tractor%s%s",
            named->rows[f].name, size.drivers, tl_plural((double)size.drivers), size.tractors,
            tl_plural((double)size.tractors),
            size.drivers > 0 && tl_stands_idle(plan, f) ? ", but no freight that it may haul" : "");
    }
}

static bool print_case(FILE *out, const tl_plan *plan, tl_arena *arena)
{
    const tl_scenario *scenario = plan->scenario;
    const tl_run_section *run = &scenario->run;
    tl_print(out, "\nCase %s\n", scenario->case_name);
    print_freight(out, scenario);
    fprintf(out, "  network   %s", choice_of("network.mode", scenario->network.mode));
    if (plan->network->problem)
        fprintf(out, ": %zu of %zu sites open, %s%% of loads relayed", plan->network->relay_count,
                plan->network->problem->site_count,
                tl_number_text(100 * relayed_share(plan), 0).text);
    fprintf(out, "\n  fleet     %zu driver%s%s, %zu tractor%s, hours of service: %s, policy: %s\n",
            plan->roster.drivers, tl_plural((double)plan->roster.drivers),
            scenario->fleet.drivers == 0 ? " (auto)" : "", plan->roster.tractors,
            tl_plural((double)plan->roster.tractors),
            choice_of("fleet.hours_of_service", scenario->fleet.hours_of_service),
            plan->policy->name);
    print_fleets(out, plan);
    if (plan->shortfall)
        tl_paragraph(out, "  warning   ", "%s", plan->shortfall);
    if (plan->dear_goal)
        tl_paragraph(out, "  warning   ", "%s", plan->dear_goal);
    bool printed = print_pools(out, plan, arena) && print_features(out, scenario, arena);
    fprintf(out, "  run       %" PRIu64 " replication%s, %s, ", run->replications,
            tl_plural((double)run->replications),
            isinf(run->length_hours) ? "until all is delivered"
                                     : tl_duration_text(run->length_hours).text);
    fprintf(out, "warm-up: %s\n",
            run->warmup_hours > 0 ? tl_duration_text(run->warmup_hours).text : "none");
    return printed;
}

static json_t *case_json(const tl_plan *plan, tl_arena *arena)
{
    const tl_scenario *scenario = plan->scenario;
    const tl_network *network = plan->network;
    const tl_freight *freight = &scenario->demand.freight;
    json_t *relays = json_array(), *pools = json_object();
    for (size_t i = 0; i < network->relay_count; i++)
        json_array_append_new(relays, json_string(network->map->places[network->relays[i]].id));
    for (size_t i = 0; i < network->pool_count; i++)
        json_object_set_new(pools, network->pools[i].name,
                            json_integer((json_int_t)plan->roster.pool_drivers[i]));
    json_t *document = json_pack(
        "{ss sI sI so so ss ss so so sI sI so so so ss}", "name", scenario->case_name, "places",
        (json_int_t)scenario->geography.map->place_count, "lanes", (json_int_t)freight->lane_count,
        "loads_per_week", tl_json_number(freight->loads_per_week), "length_of_haul",
        tl_json_number(mean_haul(freight)), "network",
        choice_of("network.mode", scenario->network.mode), "policy", plan->policy->name, "relays",
        relays, "relayed_share", tl_json_number(relayed_share(plan)), "drivers",
        (json_int_t)plan->roster.drivers, "tractors", (json_int_t)plan->roster.tractors, "pools",
        pools, "fleets", fleets_of(plan), "features", features_of(scenario), "scenario",
        tl_scenario_as_yaml(scenario, arena));
    if (document && plan->shortfall)
        json_object_set_new(document, "shortfall", tl_json_text(plan->shortfall));
    if (document && plan->dear_goal)
        json_object_set_new(document, "dear_goal", tl_json_text(plan->dear_goal));
    return document;
}

/* For each table that has any: its file, its sheet and the columns that nothing reads. */
static json_t *ignored_columns(const tl_study *study)
{
    json_t *tables = json_array();
    for (const tl_header_use *use = study->tables.headers; use; use = use->next) {
        json_t *columns = json_array();
        for (size_t i = 0; i < use->count; i++)
            if (use->ignored[i])
                json_array_append_new(columns, tl_json_text(use->ignored[i]));
        if (json_array_size(columns) > 0)
            json_array_append_new(
                tables, json_pack("{so ss* sO}", "file", tl_json_text(use->file->name), "sheet",
                                  use->sheet[0] ? use->sheet : NULL, "columns", columns));
        json_decref(columns);
    }
    return tables;
}

static void print_ignored_columns(FILE *out, const tl_study *study)
{
    json_t *tables = ignored_columns(study);
    for (size_t t = 0; t < json_array_size(tables); t++) {
        const json_t *table = json_array_get(tables, t);
        const json_t *columns = json_object_get(table, "columns");
        const char *sheet = json_string_value(json_object_get(table, "sheet"));
        tl_print(out, "Columns ignored in %s%s%s",
                 json_string_value(json_object_get(table, "file")), sheet ? "#" : "",
                 sheet ? sheet : "");
        for (size_t i = 0; i < json_array_size(columns); i++)
            tl_print(out, "%s \"%s\"", i == 0 ? ":" : ",",
                     json_string_value(json_array_get(columns, i)));
        fputc('\n', out);
    }
    json_decref(tables);
}

static bool check(const tl_call *call)
{
    tl_study study;
    tl_precision precision;
    if (!tl_given_study(call, call->operands[0], &study) ||
        !tl_precision_read(&study, call->arena, &precision))
        return false;
    const tl_plan *plans = tl_plan_given_study(call, &study);
    if (!plans)
        return false;
    if (!call->out) {
        json_t *cases = json_array();
        for (size_t c = 0; c < study.case_count; c++)
            json_array_append_new(cases, case_json(&plans[c], call->arena));
        return tl_reply_with(call, json_pack("{ss so so}", "name", study.cases[0].name, "cases",
                                             cases, "ignored_columns", ignored_columns(&study)));
    }
    tl_print(call->out, "%s: %zu case%s, ready to run.\n", study.cases[0].name, study.case_count,
             tl_plural((double)study.case_count));
    print_ignored_columns(call->out, &study);
    for (size_t c = 0; c < study.case_count; c++)
        if (!print_case(call->out, &plans[c], call->arena))
            return false;
    return true;
}

static const tl_option options[] = {TL_OPTIONS_SCENARIO, {0}};

const tl_command tl_command_check = {
    .name = "check",
    .operands = "SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .help = "check a scenario, and say what was understood",
    .options = options,
    .run = check,
};
