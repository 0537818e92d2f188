#include "models/fleet/metrics.h"

#include <string.h>

#include "sim/clock.h"
#include "sim/vector.h"

#define TOTAL(field) .numerator = offsetof(tl_totals, field)
#define RATIO(part, whole) TOTAL(part), .denominator = offsetof(tl_totals, whole)
#define COST(field, label, text) #field, label, "$", TOTAL(field), .description = text

const tl_metric tl_metrics[] = {
    {"cost_per_load", "Cost per load", "$", RATIO(total_cost, loads_paid_for),
     .prominence = TL_HEADLINE,
     .description = "total_cost over the loads unloaded or rejected in the measured time."},
    {"cost_per_distance", "Cost per distance driven", "$/@", RATIO(total_cost, distance),
     .prominence = TL_HEADLINE, .description = "total_cost over all distance, loaded and empty."},
    {"total_cost", "Total cost", "$", TOTAL(total_cost),
     .description = "The sum of the ten metrics whose names end in _cost."},
    {COST(pay_cost, "Wages", "Drivers' wages.")},
    {COST(benefits_cost, "Benefits", "Drivers' benefits.")},
    {COST(fuel_cost, "Fuel", "Fuel.")},
    {COST(maintenance_cost, "Maintenance", "Repairs and tires.")},
    {COST(toll_cost, "Tolls", "Tolls.")},
    {COST(tractor_cost, "Tractors", "Ownership of all tractors, moving or not.")},
    {COST(relay_cost, "Relay rent", "Rent of the open relays.")},
    {COST(lateness_cost, "Lateness", "Penalties for late deliveries.")},
    {COST(rejection_cost, "Rejected loads", "What other carriers charge for rejected loads.")},
    {COST(turnover_cost, "Turnover", "The cost of replacing drivers who quit.")},

    {"loads_offered", "Loads offered", "loads", TOTAL(loads_offered),
     .description = "Loads that became ready in the measured time: delivered + rejected + open."},
    {"loads_delivered", "Loads delivered", "loads", TOTAL(loads_delivered),
     .prominence = TL_HEADLINE,
     .description = "Those of loads_offered that were unloaded by the end."},
    {"loads_rejected", "Loads rejected", "loads", TOTAL(loads_rejected),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "Those of loads_offered that nobody could reach within max_wait."},
    {"loads_open", "Loads open at the end", "loads", TOTAL(loads_open),
     .description = "Those of loads_offered that were waiting or under way at the end."},
    {"deliveries", "Deliveries", "loads", TOTAL(deliveries),
     .description = "Loads unloaded in the measured time, with those left from the warm-up. Means "
                    "over delivered loads are over these."},
    {"wait_hours", "Wait for pickup", "hours", RATIO(wait_hours, deliveries),
     .prominence = TL_HEADLINE,
     .description = "From ready until loading starts; the mean over delivered loads."},
    {"transit_hours", "Transit time", "hours", RATIO(transit_hours, deliveries),
     .prominence = TL_HEADLINE,
     .description = "From ready until unloaded; the mean over delivered loads."},
    {"on_time_share", "On time", "share", RATIO(on_time_deliveries, deliveries),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "Delivered loads that arrived when due. 1 if no load has a due time."},
    {"loads_in_system", "Loads in the system", "loads", RATIO(open_load_hours, hours),
     .description = "Loads waiting or under way; the mean over time."},
    {"backlog", "Backlog", "loads", RATIO(waiting_load_hours, hours),
     .description = "Loads waiting for a driver, at origins and relays; the mean over time."},
    {"backlog_growth", "Backlog growth", "loads/week", TOTAL(backlog_growth_per_week),
     .description = "From the second quarter of the measured time to the last. NaN in a run that "
                    "lasts until all is delivered."},

    {"loaded_distance", "Loaded distance", "@", TOTAL(loaded_distance),
     .description = "direct_distance + local_distance + lane_distance."},
    {"empty_distance", "Empty distance", "@", TOTAL(empty_distance),
     .description = "To the next load, and home."},
    {"empty_share", "Empty share of distance", "share", RATIO(empty_distance, distance),
     .prominence = TL_HEADLINE, .description = "empty_distance over all distance."},
    {"direct_distance", "Loaded on direct hauls", "@", TOTAL(direct_distance),
     .description = "Loaded distance from customer to customer."},
    {"local_distance", "Loaded on local legs", "@", TOTAL(local_distance),
     .description = "Loaded distance between customers and relays."},
    {"lane_distance", "Loaded on hops", "@", TOTAL(lane_distance),
     .description = "Loaded distance between relays."},
    {"length_of_haul", "Length of haul", "@", RATIO(delivered_direct_distance, deliveries),
     .description = "Direct distance; the mean over delivered loads."},
    {"relayed_share", "Loads relayed", "share", RATIO(relayed_deliveries, deliveries),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "Delivered loads that went through a relay."},
    {"circuity", "Circuity", "share", RATIO(delivered_detour, delivered_direct_distance),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "By how much the distance hauled exceeds the direct one, over all delivered "
                    "loads."},
    {"co2_kg", "CO2", "kg", TOTAL(co2_kg), .description = "Tailpipe CO2."},
    {"co2_per_load", "CO2 per load", "kg", RATIO(co2_kg, deliveries), .prominence = TL_HEADLINE,
     .description = "co2_kg over deliveries."},

    {"drivers", "Drivers", "drivers", TOTAL(drivers), .description = "In all pools."},
    {"over_the_road_drivers", "Over-the-road drivers", "drivers", TOTAL(road.drivers),
     .description = "Drivers who haul direct."},
    {"relay_drivers", "Relay drivers", "drivers", TOTAL(relay.drivers),
     .description = "Local and lane drivers."},
    {"tractors", "Tractors", "tractors", TOTAL(tractors), .description = "In all pools."},
    {"relays", "Relays", "relays", TOTAL(relays), .description = "Open relays."},
    {"utilization", "Driver time on a job", "share", RATIO(busy_hours, driver_hours),
     .prominence = TL_HEADLINE,
     .description = "Driver time from taking a load, or starting for home, until free again, with "
                    "the rests on the way."},
    {"over_the_road_utilization", "On a job, over the road", "share",
     RATIO(road.busy_hours, road.driver_hours),
     .description = "utilization of those drivers. NaN if there are none."},
    {"relay_utilization", "On a job, relay drivers", "share",
     RATIO(relay.busy_hours, relay.driver_hours),
     .description = "utilization of those drivers, whose rests at home are not on a job. NaN if "
                    "there are none."},
    {"driving_hours_per_day", "Driving a day", "hours", RATIO(driving_hours, driver_hours),
     .scale = TL_HOURS_PER_DAY, .description = "By a driver, over all calendar days."},
    {"on_duty_hours_per_week", "On duty a week", "hours", RATIO(on_duty_hours, driver_hours),
     .scale = TL_HOURS_PER_WEEK, .description = "A driver's driving, handling and swaps."},
    {"distance_per_tractor_year", "Distance a tractor-year", "@", RATIO(distance, tractor_hours),
     .scale = TL_HOURS_PER_YEAR, .prominence = TL_HEADLINE, .description = "Loaded and empty."},
    {"pay_per_driver_week", "Driver pay a week", "$", RATIO(pay_cost, driver_hours),
     .scale = TL_HOURS_PER_WEEK, .prominence = TL_HEADLINE,
     .description = "Wages, without benefits."},
    {"tour_hours", "Tour length", "hours", RATIO(tour_hours, tours), .prominence = TL_HEADLINE,
     .description = "From leaving home until back there without a load; the mean over the tours "
                    "that ended."},
    {"nights_home_share", "Nights at home", "share", RATIO(home_hours, driver_hours),
     .prominence = TL_HEADLINE,
     .description = "A tour costs one night once it passes 14 hours, and another every 24 hours "
                    "after that. The other nights are at home."},
    {"quits", "Quits", "drivers", TOTAL(quits), .description = "Drivers who left."},
    {"turnover_rate", "Turnover rate", "1/year", RATIO(quits, driver_hours),
     .scale = TL_HOURS_PER_YEAR, .prominence = TL_HEADLINE_IF_USED,
     .description = "Quits a driver-year."},

    {"run_hours", "Measured time", "hours", TOTAL(hours),
     .description = "From the end of the warm-up to the end of the run."},
    {"events", "Events", "events", TOTAL(events),
     .description = "Handled by the kernel, warm-up included."},
};
const size_t tl_metric_count = TL_COUNT(tl_metrics);

const tl_metric *tl_metric_find(const char *name)
{
    for (size_t m = 0; m < tl_metric_count; m++)
        if (strcmp(tl_metrics[m].name, name) == 0)
            return &tl_metrics[m];
    return NULL;
}

static double total_at(const tl_totals *totals, size_t offset)
{
    return *(const double *)((const char *)totals + offset);
}

double tl_metric_value(const tl_metric *metric, const tl_totals *totals)
{
    double value = total_at(totals, metric->numerator);
    if (metric->denominator != 0)
        value = tl_ratio(value, total_at(totals, metric->denominator));
    return metric->scale != 0 ? value * metric->scale : value;
}
