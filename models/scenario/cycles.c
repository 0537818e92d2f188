/* What in a scenario follows the clock and the calendar. */
#include "models/scenario/fleets.h"
#include "models/scenario/sites.h"

bool tl_has_opening_hours(const tl_scenario *scenario)
{
    const tl_sites *sites = scenario->geography.sites;
    return (sites && sites->has_opening_hours) ||
           tl_scenario_uses(scenario, "demand.appointments") ||
           scenario->demand.freight.has_logged_appointments ||
           tl_scenario_given(scenario, "demand.opening_hours") ||
           tl_scenario_given(scenario, "network.opening_hours");
}

bool tl_has_weekly_cycle(const tl_scenario *scenario)
{
    for (size_t fleet = 0; fleet < tl_fleet_count(scenario); fleet++) {
        const tl_fleet_section *terms = tl_fleet_terms(scenario, fleet);
        if (terms->home_time.weekly || terms->shifts.days_on > 0)
            return true;
    }
    return tl_scenario_given(scenario, "demand.profile.weekday") ||
           scenario->demand.freight.log_count > 0 || tl_has_opening_hours(scenario);
}
