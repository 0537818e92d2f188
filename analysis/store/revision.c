#include "analysis/store/revision.h"

#include <math.h>
#include <string.h>

#include "models/fleet/ledger/records.h"

static bool is_word(const tl_scenario *scenario, const char *key, const char *word)
{
    const tl_node *value = tl_scenario_given(scenario, key);
    return value && value->kind == TL_NODE_TEXT && strcmp(value->text, word) == 0;
}

static bool optimizes(const tl_scenario *scenario, const char *metric)
{
    (void)metric;
    return is_word(scenario, "dispatch.policy", "assignment") ||
           is_word(scenario, "dispatch.policy", "lookahead") ||
           is_word(scenario, "dispatch.policy", "stable");
}

static bool limits_waiting(const tl_scenario *scenario, const char *metric)
{
    (void)metric;
    return isfinite(scenario->demand.max_wait_hours);
}

/* Unpaid hours reach other figures through the quits that they cause. */
static bool counts_waiting(const tl_scenario *scenario, const char *metric)
{
    return strcmp(metric, "unpaid_hours_per_week") == 0 ||
           scenario->turnover.effects[TL_LIVED_UNPAID_HOURS] != 0;
}

static bool sizes_pools(const tl_scenario *scenario, const char *metric)
{
    (void)metric;
    return scenario->network.mode != TL_POINT_TO_POINT;
}

static bool has_eu_weeks(const tl_scenario *scenario, const char *metric)
{
    (void)metric;
    return scenario->fleet.hours_of_service == TL_RULES_EU &&
           scenario->demand.freight.start_weekday != 0;
}

static bool cuts_weeks(const tl_scenario *scenario, const char *metric)
{
    return strcmp(metric, "backlog_growth") == 0 && tl_has_weekly_cycle(scenario);
}

const tl_correction tl_corrections[] = {
    {2,
     "`assignment`, `lookahead` and `stable` weigh notice of loads, old loads and prices rightly, "
     "and use no short lists in a pool of over 2,500 drivers",
     optimizes},
    {2, "no load is picked up after demand.max_wait", limits_waiting},
    {2, "all waiting that no wage covers, as for a load back, is counted as unpaid",
     counts_waiting},
    {2, "relay pools with the same work get the same number of drivers", sizes_pools},
    {2, "the weeks of the EU rules start on Monday, also in a dated log", has_eu_weeks},
    {2, "the growth of the backlog compares the same weekdays", cuts_weeks},
};
const size_t tl_correction_count = TL_COUNT(tl_corrections);

static const struct {
    uint32_t revision;
    const char *name;
} added_metrics[] = {
    {2, "loads_unhauled"},
    {2, "oldest_wait_hours"},
    {2, "profit_per_week"},
    {2, "revenue_per_week"},
    {2, "revenue_per_tractor_week"},
    {2, "operating_ratio"},
    {2, "empty_share_floor"},
    {2, "net_cost_per_load"},
    {2, "spot_loads"},
    {2, "spot_revenue"},
    {0}, /* ends the list */
};

bool tl_revision_has_metric(uint32_t revision, const char *metric)
{
    for (size_t m = 0; added_metrics[m].name; m++)
        if (strcmp(added_metrics[m].name, metric) == 0)
            return added_metrics[m].revision <= revision;
    return true;
}

static const struct {
    const char *key, *value;
} former_defaults[] = {
    {"dispatch.weights.wait", "5"},
    {"dispatch.weights.late", "25"},
};

bool tl_was_default(const char *key, const char *value)
{
    for (size_t d = 0; d < TL_COUNT(former_defaults); d++)
        if (strcmp(former_defaults[d].key, key) == 0 &&
            strcmp(former_defaults[d].value, value) == 0)
            return true;
    return false;
}
