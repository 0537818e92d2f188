#include <math.h>
#include <string.h>

#include "models/scenario/keys.h"
#include "models/scenario/readers.h"
#include "sim/vector.h"

#define NAME(section) #section,
#define READER(section) tl_read_##section,

const char *const tl_section_names[] = {TL_SECTIONS(NAME) NULL};

const char *tl_section_of(const char *path)
{
    const char *const *name = tl_section_names;
    while (*name && !tl_path_is_under(path, *name))
        name++;
    return *name;
}

bool tl_study_uses(const tl_scenario *scenario, const char *section)
{
    for (size_t s = 0; tl_section_names[s]; s++)
        if (strcmp(tl_section_names[s], section) == 0)
            return scenario->study_sections >> s & 1U;
    return false;
}

void tl_bring_freight(const tl_reader *reader, double span_hours)
{
    double *span = &reader->scenario->demand.section_span_hours;
    *span = fmax(*span, span_hours);
}

static void warn_of_unpaid_freight(const tl_reader *reader)
{
    static const char *const unpaid[] = {"tours", "warehouses", "terminals", "air_cargo"};
    const tl_scenario *scenario = reader->scenario;
    bool has_revenue =
        scenario->demand.revenue.per_load > 0 || scenario->demand.revenue.per_distance > 0;
    for (size_t s = 0; has_revenue && s < TL_COUNT(unpaid); s++)
        if (tl_scenario_uses(scenario, unpaid[s]))
            tl_warn(reader->error, tl_scenario_where(scenario, "demand.revenue"),
                    "the freight of `%s` earns no revenue, but its cost counts against the profit.",
                    unpaid[s]);
}

bool tl_read_sections(const tl_reader *reader)
{
    static bool (*const readers[])(const tl_reader *) = {TL_SECTIONS(READER)};
    tl_scenario *scenario = reader->scenario;
    scenario->demand.section_span_hours = NAN;
    for (size_t s = 0; tl_section_names[s]; s++) {
        if (!tl_scenario_uses(scenario, tl_section_names[s]))
            continue;
        scenario->study_sections |= 1U << s;
        if (!readers[s](reader))
            return false;
    }
    warn_of_unpaid_freight(reader);
    return !isnan(scenario->demand.section_span_hours) ||
           tl_scenario_given(scenario, "demand.lanes") ||
           tl_scenario_given(scenario, "demand.loads") ||
           tl_reject(reader->error, tl_scenario_where(scenario, "demand.loads"),
                     "there is no freight. Give demand.lanes, or demand.loads to replay.");
}
