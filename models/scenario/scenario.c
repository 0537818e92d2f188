#include "models/scenario/scenario.h"

#include <assert.h>
#include <math.h>

#include "models/scenario/settings.h"

const tl_node *tl_scenario_given(const tl_scenario *scenario, const char *path)
{
    const tl_key *key = tl_key_find(path);
    assert(key);
    return scenario->settings->by_key[key - tl_keys].value;
}

bool tl_scenario_uses(const tl_scenario *scenario, const char *section)
{
    for (size_t k = 0; k < tl_key_count; k++)
        if (scenario->settings->by_key[k].value && tl_path_is_under(tl_keys[k].path, section))
            return true;
    return false;
}

bool tl_scenario_omits(const tl_scenario *scenario, const char *path)
{
    const char *section = tl_section_of(path);
    return section && !tl_scenario_uses(scenario, section);
}

tl_where tl_scenario_where(const tl_scenario *scenario, const char *path)
{
    for (size_t k = 0; k < tl_key_count; k++)
        if (scenario->settings->by_key[k].value && tl_path_is_under(tl_keys[k].path, path))
            return scenario->settings->by_key[k].where;
    return (tl_where){.file = scenario->settings->file};
}

bool tl_scenarios_agree(const tl_scenario *a, const tl_scenario *b, const char *const *paths)
{
    for (size_t k = 0; k < tl_key_count; k++) {
        const tl_node *first = a->settings->by_key[k].value;
        const tl_node *second = b->settings->by_key[k].value;
        for (const char *const *path = paths; *path && first != second; path++)
            if (tl_path_is_under(tl_keys[k].path, *path) && !tl_node_equal(first, second))
                return false;
    }
    return true;
}

const char *tl_distance_unit(const tl_scenario *scenario)
{
    return scenario->units == TL_KM ? "km" : "miles";
}

double tl_units_per_mile(const tl_scenario *scenario)
{
    return scenario->units == TL_KM ? TL_KM_PER_MILE : 1;
}

double tl_place_value(const tl_place_list *list, size_t column, size_t i, double otherwise)
{
    const double *values = list->values[column];
    return values && !isnan(values[i]) ? values[i] : otherwise;
}
