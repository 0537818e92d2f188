#include "analysis/operating/parts.h"

#define MOST_COLUMNS 16

static const struct {
    const char *name, *title;
    void (*list)(const tl_operation *run, json_t *rows);
    const char *columns[MOST_COLUMNS];
} tables[] = {
    {"routes",
     "Lanes and their routes, busiest first",
     tl_list_routes,
     {"origin", "destination", "loads_per_week", "route", "direct_distance", "route_distance",
      "relayed_share", "transit_hours"}},
    {"yards",
     "Drivers, tractors, trailers and slots at each yard",
     tl_list_yards,
     {"yard", "kind", "drivers", "tractors", "trailers", "slots", "most_parked", "loads_per_week"}},
    {"timetables",
     "Departures between relays, in local time",
     tl_list_timetables,
     {"from", "to", "day", "departs", "arrives", "trailers", "kind", "kept_share"}},
    {"rosters",
     "Rosters, and for drivers on call the shifts of the last whole week",
     tl_list_rosters,
     {"driver", "home", "work", "shifts", "usual_start", "steady_start_share", "shifts_per_week",
      "hours_per_week", "nights_away_per_week", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"}},
    {"corridors",
     "Corridors in the order in which to open them, with their predicted savings",
     tl_list_corridors,
     {"corridor", "order", "new_relays", "lanes", "loads_per_week", "saving_per_week",
      "saving_alone_per_week", "saving_so_far_per_week"}},
};

const char *tl_operating_table_name(size_t table)
{
    return table < TL_COUNT(tables) ? tables[table].name : NULL;
}

double tl_measured_weeks(const tl_operation *run)
{
    return (run->measured.end - run->measured.start) / TL_HOURS_PER_WEEK;
}

const char *tl_place_name(const tl_operation *run, tl_place place)
{
    return run->plan->network->map->places[place].name;
}

const char *tl_relay_names(const tl_operation *run, const tl_relay_route *route)
{
    const tl_relay_site *sites = run->plan->network->problem->sites;
    const char *names = "";
    for (uint32_t i = 0; i < route->site_count; i++)
        names = tl_words(run->scratch, "%s%s%s", names, i > 0 ? " > " : "",
                         tl_place_name(run, sites[route->sites[i]].place));
    return names;
}

const char *tl_weekday_name(double hour_of_week)
{
    static const char *const names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    return names[(int)(hour_of_week / TL_HOURS_PER_DAY) % 7];
}

const char *tl_hour_text(double hour, tl_arena *arena)
{
    long minutes = lround(60 * hour) % (24L * 60);
    return tl_words(arena, "%02ld:%02ld", minutes / 60, minutes % 60);
}

json_t *tl_rounded(double value, int decimals)
{
    double scale = pow(10, decimals);
    return tl_json_number(round(value * scale) / scale);
}

json_t *tl_operating_plan(const tl_operation *run, size_t most_rows)
{
    json_t *list = json_array();
    for (size_t t = 0; t < TL_COUNT(tables); t++) {
        json_t *columns = json_array(), *rows = json_array();
        for (size_t c = 0; c < MOST_COLUMNS && tables[t].columns[c]; c++)
            json_array_append_new(columns, json_string(tables[t].columns[c]));
        tables[t].list(run, rows);
        size_t count = json_array_size(rows);
        while (json_array_size(rows) > most_rows)
            json_array_remove(rows, json_array_size(rows) - 1);
        json_array_append_new(list, json_pack("{ss ss so so sI}", "name", tables[t].name, "title",
                                              tables[t].title, "columns", columns, "rows", rows,
                                              "row_count", (json_int_t)count));
    }
    if (run->scratch->error->status == TL_OK && json_array_size(list) == TL_COUNT(tables))
        return list;
    json_decref(list);
    tl_out_of_memory(run->scratch->error);
    return NULL;
}
