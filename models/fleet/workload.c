#include "models/fleet/workload.h"

#include <math.h>

#include "models/fleet/duty.h"

static double mean_distance(const tl_network_link *link)
{
    return link->loads_per_week > 0 ? link->distance_per_week / link->loads_per_week : 0;
}

/* Turns a week that are loaded both ways. Two opposite loads pair up if they come within a window
 * of each other, so thin flows give a * b * window and dense ones the lesser flow; x / (1 + x)
 * joins these limits. */
static double paired_turns(const tl_scenario *scenario, const tl_network_link *link)
{
    if (!link->back)
        return 0;
    const tl_network_section *network = &scenario->network;
    double drive_hours = mean_distance(link) / scenario->geography.speed;
    double window = network->return_wait_hours + fmin(network->trailer_wait_hours, drive_hours);
    double starting_ends = link->kind == TL_LEG_HOP ? 2 : 1;
    double x = starting_ends * window * fmax(link->loads_per_week, link->back->loads_per_week) /
               TL_HOURS_PER_WEEK;
    return fmin(link->loads_per_week, link->back->loads_per_week) * x / (1 + x);
}

double tl_link_empty_distance(const tl_scenario *scenario, const tl_network_link *link)
{
    if (link->kind != TL_LEG_DIRECT)
        return (link->loads_per_week - paired_turns(scenario, link)) * mean_distance(link);
    bool goes_home = scenario->fleet.when_idle == TL_IDLE_GO_HOME;
    return link->distance_per_week * (goes_home ? 1 : TL_USUAL_EMPTY_RATIO);
}

static double link_hours_per_week(const tl_scenario *scenario, const tl_network_link *link)
{
    double distance = link->distance_per_week + tl_link_empty_distance(scenario, link);
    tl_duty_rules rules = tl_duty_rules_for(
        &scenario->fleet, link->kind == TL_LEG_DIRECT ? TL_ROLE_SOLO : TL_ROLE_DAY_CAB);
    double hours = tl_duty_calendar_stretch(&rules) *
                   (distance / scenario->geography.speed +
                    link->loads_per_week * tl_leg_handling_hours(scenario, link->kind));
    if (link->kind != TL_LEG_DIRECT)
        return hours;
    const tl_home_time_section *home_time = &scenario->fleet.home_time;
    double visits =
        fmax(hours / home_time->every_hours, link->loads_per_week / home_time->after_deliveries);
    return hours + visits * home_time->length_hours;
}

void tl_pool_workloads(const tl_scenario *scenario, const tl_network *network, double *drivers)
{
    for (size_t pool = 0; pool < network->pool_count; pool++)
        drivers[pool] = 0;
    for (size_t i = 0; i < network->link_count; i++) {
        const tl_network_link *link = &network->links[i];
        drivers[link->pool - network->pools] +=
            link_hours_per_week(scenario, link) / TL_HOURS_PER_WEEK;
    }
}
