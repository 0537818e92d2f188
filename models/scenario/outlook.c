/* Reads network.design.scenarios. A row gives a scenario's factor on all lanes, or its volume on
 * one lane, which the factor then leaves alone. */
#include "models/scenario/outlook.h"

#include <math.h>

#include "models/input/text.h"
#include "models/scenario/readers.h"
#include "sim/index.h"
#include "sim/vector.h"

#define KEY "network.design.scenarios"
#define MAX_VOLUMES 2e8 /* scenarios times lanes */
#define MAX_LOADS_PER_WEEK 1e7
#define MAX_FACTOR 1e6
#define PROBABILITY_SLACK 0.011 /* forgives thirds written as 0.33 */

enum {
    ORIGIN,
    DESTINATION,
    SCENARIO,
    LOADS,
    FACTOR,
    PROBABILITY,
    GROUP
};

static const tl_column columns[] = {
    [ORIGIN] = {"origin", false, {"from"}},
    [DESTINATION] = {"destination", false, {"to"}},
    [SCENARIO] = {.name = "scenario", .required = true},
    [LOADS] = {.name = "loads_per_week"},
    [FACTOR] = {.name = "factor"},
    [PROBABILITY] = {.name = "probability"},
    [GROUP] = {.name = "group"},
};

/* NaN stands for what no row has said yet. */
typedef struct {
    const char *name;
    tl_where where;
    double factor, probability, group;
    double *pair_loads; /* by the first lane between two places */
} draft;

typedef struct {
    const tl_reader *reader;
    const tl_table *table;
    const tl_freight *freight;
    tl_names *names, *groups;
    tl_index first_lanes; /* by pair of places, into pair_forecasts */
    double *pair_forecasts;
    draft *drafts;
    size_t count;
} outlook_reader;

static double **pair_of(outlook_reader *in, tl_place origin, tl_place destination)
{
    return (double **)tl_index_at(&in->first_lanes, (uint64_t)origin << 32U | destination);
}

static bool index_lanes(outlook_reader *in)
{
    size_t count = in->freight->lane_count;
    in->pair_forecasts = tl_arena_array(in->reader->scratch, double, count);
    if (!in->pair_forecasts || !tl_index_create(&in->first_lanes, count + 1, in->reader->scratch))
        return false;
    for (size_t i = 0; i < count; i++) {
        const tl_lane *lane = &in->freight->lanes[i];
        double **pair = pair_of(in, lane->origin, lane->destination);
        *pair = *pair ? *pair : &in->pair_forecasts[i];
        **pair += lane->loads_per_week;
    }
    return true;
}

static draft *draft_for(outlook_reader *in, size_t row)
{
    const tl_reader *reader = in->reader;
    const char *name = tl_table_text(in->table, row, SCENARIO);
    tl_where where = tl_table_where(in->table, row);
    size_t lanes = in->freight->lane_count, number = tl_names_add(in->names, name);
    if (name[0] == '\0')
        tl_reject(reader->error, where, "this row names no scenario. Give it a name or a number.");
    if (number == in->count && (double)(number + 1) * (double)lanes > MAX_VOLUMES)
        tl_reject(reader->error, where, "%zu scenarios of %zu lanes are too many. Keep fewer.",
                  number + 1, lanes);
    if (reader->error->status != TL_OK)
        return NULL;
    draft *scenario = &in->drafts[number];
    if (number < in->count)
        return scenario;
    *scenario = (draft){tl_arena_printf(reader->arena, "%s", name),    where, NAN, NAN, NAN,
                        tl_arena_array(reader->scratch, double, lanes)};
    for (size_t i = 0; scenario->pair_loads && i < lanes; i++)
        scenario->pair_loads[i] = NAN;
    in->count++;
    return scenario->name && scenario->pair_loads ? scenario : NULL;
}

static bool settle(const outlook_reader *in, size_t row, size_t column, double value, double *kept)
{
    if (!isnan(*kept) && *kept != value)
        return tl_reject(in->reader->error, tl_table_where(in->table, row),
                         "an earlier row gives scenario \"%s\" another %s. Make them agree.",
                         tl_excerpt_of(tl_table_text(in->table, row, SCENARIO)).text,
                         columns[column].name);
    *kept = value;
    return true;
}

static bool read_shared(const outlook_reader *in, size_t row, size_t column, double max,
                        double *kept)
{
    double value;
    return tl_table_is_blank(in->table, row, column) ||
           (tl_table_number(in->table, row, column, 0, max, &value) &&
            settle(in, row, column, value, kept));
}

static bool read_volume(outlook_reader *in, size_t row, draft *scenario)
{
    tl_place origin, destination;
    double loads;
    if (!tl_find_ends(in->reader, in->table, row, &origin, &destination) ||
        !tl_table_number(in->table, row, LOADS, 0, MAX_LOADS_PER_WEEK, &loads))
        return false;
    if (origin == TL_NO_PLACE)
        return true;
    const tl_place_info *places = in->reader->scenario->geography.map->places;
    const double *pair = *pair_of(in, origin, destination);
    tl_where where = tl_table_where(in->table, row);
    if (!pair)
        return tl_reject(in->reader->error, where,
                         "the freight has no lane from \"%s\" to \"%s\". Add it under `demand`, "
                         "with a volume above 0.",
                         places[origin].id, places[destination].id);
    double *kept = &scenario->pair_loads[pair - in->pair_forecasts];
    if (!isnan(*kept))
        return tl_reject(in->reader->error, where,
                         "scenario \"%s\" lists the lane from \"%s\" to \"%s\" twice. Keep one.",
                         tl_excerpt_of(scenario->name).text, places[origin].id,
                         places[destination].id);
    *kept = loads;
    return true;
}

static bool read_row(outlook_reader *in, size_t row)
{
    const tl_table *table = in->table;
    draft *scenario = draft_for(in, row);
    if (!scenario || !read_shared(in, row, FACTOR, MAX_FACTOR, &scenario->factor) ||
        !read_shared(in, row, PROBABILITY, 1, &scenario->probability))
        return false;
    const char *group = tl_table_text(table, row, GROUP);
    if (group[0] != '\0' &&
        !settle(in, row, GROUP, (double)tl_names_add(in->groups, group), &scenario->group))
        return false;
    bool names_lane = tl_table_text(table, row, ORIGIN)[0] != '\0' ||
                      tl_table_text(table, row, DESTINATION)[0] != '\0';
    bool has_loads = !tl_table_is_blank(table, row, LOADS);
    if (names_lane && has_loads)
        return read_volume(in, row, scenario);
    return (!names_lane && !has_loads && !tl_table_is_blank(table, row, FACTOR)) ||
           tl_reject(in->reader->error, tl_table_where(table, row),
                     "give this row either a `factor` on all lanes, or one lane's `origin`, "
                     "`destination` and `loads_per_week`.");
}

static bool check_all_or_none(const outlook_reader *in)
{
    const draft *first = &in->drafts[0];
    for (const draft *other = first; other < in->drafts + in->count; other++) {
        bool by_group = isnan(other->group) != isnan(first->group);
        if (by_group || isnan(other->probability) != isnan(first->probability))
            return tl_reject(in->reader->error, other->where,
                             "only one of the scenarios \"%s\" and \"%s\" has a %s. Give one to "
                             "every scenario, or to none.",
                             tl_excerpt_of(first->name).text, tl_excerpt_of(other->name).text,
                             columns[by_group ? GROUP : PROBABILITY].name);
    }
    return true;
}

/* Lanes between the same two places share that pair's volume as they share its freight. */
static const double *lane_loads(outlook_reader *in, const draft *scenario)
{
    double *loads = tl_arena_array(in->reader->arena, double, in->freight->lane_count);
    double factor = isnan(scenario->factor) ? 1 : scenario->factor;
    for (size_t i = 0; loads && i < in->freight->lane_count; i++) {
        const tl_lane *lane = &in->freight->lanes[i];
        const double *pair = *pair_of(in, lane->origin, lane->destination);
        double given = scenario->pair_loads[pair - in->pair_forecasts];
        loads[i] = isnan(given) ? factor * lane->forecast_loads_per_week
                                : given * (lane->loads_per_week / *pair);
    }
    return loads;
}

static bool publish(outlook_reader *in)
{
    const tl_reader *reader = in->reader;
    double total = 0;
    for (size_t s = 0; s < in->count; s++)
        total += in->drafts[s].probability;
    if (fabs(total - 1) > PROBABILITY_SLACK)
        return tl_reject(reader->error, tl_table_header_where(in->table),
                         "the probabilities of the scenarios add up to %g. Make them add up to 1.",
                         total);
    tl_outlook *outlook = tl_arena_array(reader->arena, tl_outlook, 1);
    tl_relay_scenario *scenarios = tl_arena_array(reader->arena, tl_relay_scenario, in->count);
    const char **names = tl_arena_array(reader->arena, const char *, in->count);
    if (!outlook || !scenarios || !names)
        return false;
    *outlook = (tl_outlook){scenarios, names, in->count, !isnan(in->drafts[0].group)};
    for (size_t s = 0; s < in->count; s++) {
        const draft *scenario = &in->drafts[s];
        names[s] = scenario->name;
        scenarios[s] = (tl_relay_scenario){
            .probability = isnan(total) ? 1 / (double)in->count : scenario->probability / total,
            .group = outlook->has_groups ? (size_t)scenario->group : 0,
            .loads_per_week = lane_loads(in, scenario),
        };
    }
    reader->scenario->network.design.outlook = outlook;
    return reader->error->status == TL_OK;
}

bool tl_read_outlook(const tl_reader *reader)
{
    if (!tl_scenario_given(reader->scenario, KEY))
        return true;
    const tl_table *table = tl_open_table(reader, KEY, columns, TL_COUNT(columns));
    if (!table)
        return false;
    size_t rows = tl_table_rows(table);
    if (rows == 0)
        return tl_reject(reader->error, tl_scenario_where(reader->scenario, KEY),
                         KEY " has no rows. List a scenario, or remove the key.");
    outlook_reader in = {
        .reader = reader,
        .table = table,
        .freight = &reader->scenario->demand.freight,
        .names = tl_names_create(reader->scratch, 1),
        .groups = tl_names_create(reader->scratch, 1),
        .drafts = tl_arena_array(reader->scratch, draft, rows),
    };
    if (!in.names || !in.groups || !in.drafts || !index_lanes(&in))
        return false;
    for (size_t row = 0; row < rows; row++)
        if (!read_row(&in, row))
            return false;
    return check_all_or_none(&in) && publish(&in);
}
