#include "models/fleet/ledger/metrics.h"

#include <string.h>

#include "sim/clock.h"
#include "sim/vector.h"

#define TOTAL(field) .numerator = offsetof(tl_totals, field)
#define RATIO(part, whole) TOTAL(part), .denominator = offsetof(tl_totals, whole)
#define COST(field, label, text) #field, label, "$", TOTAL(field), .description = text

static const tl_metric core[] = {
    {"cost_per_load", "Cost per load", "$", RATIO(total_cost, loads_paid_for),
     .prominence = TL_HEADLINE, .ending = "a load",
     .description =
         "total_cost over the loads unloaded, or passed to another carrier, in the measured time."},
    {"net_cost_per_load", "Net cost per load", "$", RATIO(net_cost, loads_paid_for),
     .prominence = TL_HEADLINE_IF_USED, .ending = "a load",
     .description =
         "cost_per_load with spot_revenue taken off the cost. The loads are the carrier's own."},
    {"cost_per_load_without_effects", "Cost per load if the assumed turnover effects are zero", "$",
     RATIO(cost_without_effects, loads_paid_for), .prominence = TL_HEADLINE_IF_USED,
     .description = "cost_per_load with quits at annual_rate, and all else as it was. NaN without "
                    "assumed effects."},
    {"cost_per_distance", "Cost per distance driven", "$/@", RATIO(total_cost, distance),
     .prominence = TL_HEADLINE, .description = "total_cost over all distance, loaded and empty."},
    {"total_cost", "Total cost", "$", TOTAL(total_cost),
     .description = "The sum of the other metrics whose names end in _cost."},
    {"cost_per_week", "Cost a week", "$", RATIO(total_cost, hours), .scale = TL_HOURS_PER_WEEK,
     .ending = "a week", .description = "total_cost over the measured time."},
    {"design_cost_per_week", "Cost a week that the design predicts", "$",
     TOTAL(design_cost_per_week),
     .description = "The relay design's objective, at its own prices. NaN for point to point."},
    {COST(pay_cost, "Wages", "Drivers' wages.")},
    {COST(benefits_cost, "Benefits", "Drivers' benefits.")},
    {COST(fuel_cost, "Fuel", "Fuel.")},
    {COST(maintenance_cost, "Maintenance", "Repairs and tires, and breakdowns.")},
    {COST(toll_cost, "Tolls", "Tolls.")},
    {COST(tractor_cost, "Tractors", "Ownership of all tractors, moving or not.")},
    {COST(relay_cost, "Relays", "Rent, opening and closing, and overflow lots.")},
    {COST(lateness_cost, "Lateness", "Penalties for late deliveries.")},
    {COST(rejection_cost, "Rejected loads", "What other carriers charge for rejected loads.")},
    {COST(turnover_cost, "Turnover",
          "The cost of replacing drivers who quit, and what newcomers cost more.")},
    {"revenue", "Revenue", "$", TOTAL(revenue), .prominence = TL_HEADLINE_IF_USED,
     .description =
         "Of the loads unloaded, spot loads too, and of those passed to another carrier."},
    {"profit", "Profit", "$", TOTAL(profit), .prominence = TL_HEADLINE_IF_USED,
     .description = "revenue less total_cost. NaN without revenue."},
    {"profit_per_week", "Profit a week", "$", RATIO(profit, hours), .scale = TL_HOURS_PER_WEEK,
     .prominence = TL_HEADLINE_IF_USED, .ending = "a week",
     .description = "profit over the measured time."},
    {"revenue_per_week", "Revenue a week", "$", RATIO(revenue, hours), .scale = TL_HOURS_PER_WEEK,
     .prominence = TL_HEADLINE_IF_USED, .ending = "a week",
     .description = "revenue over the measured time."},
    {"revenue_per_tractor_week", "Revenue a tractor-week", "$", RATIO(revenue, tractor_hours),
     .scale = TL_HOURS_PER_WEEK, .description = "revenue over all tractors, moving or not."},
    {"operating_ratio", "Operating ratio", "share", RATIO(total_cost, revenue),
     .description = "total_cost over revenue; below 1 is a profit. The model has no office costs, "
                    "so it is lower than a carrier's own. NaN without revenue."},

    {"spot_loads", "Spot loads", "loads", TOTAL(spot_loads), .prominence = TL_HEADLINE_IF_USED,
     .description = "Others' loads, bought on the market and unloaded in the measured time. No "
                    "other count of loads includes them."},
    {"spot_revenue", "Spot revenue", "$", TOTAL(spot_revenue),
     .description = "Their part of revenue."},

    {"loads_offered", "Loads offered", "loads", TOTAL(loads_offered),
     .description = "Loads that became ready in the measured time: delivered + rejected + open."},
    {"loads_delivered", "Loads delivered", "loads", TOTAL(loads_delivered),
     .prominence = TL_HEADLINE,
     .description = "Those of loads_offered that were unloaded by the end."},
    {"loads_rejected", "Loads rejected", "loads", TOTAL(loads_rejected),
     .prominence = TL_HEADLINE_IF_USED,
     .description =
         "Those of loads_offered that were declined, or that nobody could reach within max_wait."},
    {"loads_declined", "Loads declined", "loads", TOTAL(loads_declined),
     .description =
         "Those of loads_rejected that were unprofitable. They bring neither cost nor revenue."},
    {"loads_open", "Loads open at the end", "loads", TOTAL(loads_open),
     .description = "Those of loads_offered that were waiting or under way at the end."},
    {"deliveries", "Deliveries", "loads", TOTAL(deliveries),
     .description = "Loads unloaded in the measured time, with those left from the warm-up. Means "
                    "over delivered loads are over these."},
    {"wait_hours", "Wait for pickup", "hours", RATIO(wait_hours, deliveries),
     .prominence = TL_HEADLINE,
     .description = "From ready until loading starts; the mean over delivered loads."},
    {"transit_hours", "Transit time", "hours", RATIO(transit_hours, deliveries),
     .prominence = TL_HEADLINE, .ending = "in transit",
     .description = "From ready until unloaded; the mean over delivered loads."},
    {"on_time_share", "On time", "share", RATIO(on_time_deliveries, deliveries),
     .prominence = TL_HEADLINE_IF_USED, .ending = "of loads on time",
     .description = "Delivered loads that arrived when due. 1 if no load has a due time."},
    {"on_time_pickup_share", "Picked up on time", "share", RATIO(on_time_pickups, deliveries),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "Delivered loads whose loading started within pickup_window."},
    {"late_hours", "Lateness", "hours", RATIO(late_hours, deliveries),
     .description = "Arrival after the due time; the mean over all delivered loads."},
    {"loads_in_system", "Loads in the system", "loads", RATIO(open_load_hours, hours),
     .description = "Loads waiting or under way; the mean over time."},
    {"backlog", "Backlog", "loads", RATIO(waiting_load_hours, hours),
     .description = "Loads waiting for a driver, at origins and relays; the mean over time. A load "
                    "that is ready at a closed door counts from its opening."},
    {"backlog_growth", "Backlog growth", "loads/week", TOTAL(backlog_growth_per_week),
     .description = "From about the second quarter of the measured time to the last, on the same "
                    "weekdays if those differ. NaN in a run that lasts until all is delivered."},
    {"loads_unhauled", "Loads left for over a week", "loads", TOTAL(loads_unhauled),
     .description = "Loads that at the end had waited over a week for a driver, those of the "
                    "warm-up too."},
    {"oldest_wait_hours", "Oldest wait at the end", "hours", TOTAL(oldest_wait_hours),
     .description = "The longest that any load had then been waiting for a driver."},

    {"loaded_distance", "Loaded distance", "@", TOTAL(loaded_distance),
     .description = "direct_distance + local_distance + lane_distance."},
    {"empty_distance", "Empty distance", "@", TOTAL(empty_distance),
     .description = "To the next load, and home. A run that ends with its last delivery counts in "
                    "full the ways home that have begun."},
    {"empty_share", "Empty share of distance", "share", RATIO(empty_distance, distance),
     .prominence = TL_HEADLINE, .description = "empty_distance over all distance."},
    {"empty_share_floor", "Empty share that imbalance forces", "share", TOTAL(empty_share_floor),
     .prominence = TL_HEADLINE_IF_USED,
     .description =
         "The least empty_share at which all the lanes' expected loads can be hauled, if "
         "timing and homes are no object. Others' freight can bring a fleet below it."},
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
    {"switched_share", "Loads switched to direct", "share", RATIO(switched_deliveries, deliveries),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "Delivered loads that left their relay route, so as not to be late."},
    {"circuity", "Circuity", "share", RATIO(delivered_detour, delivered_direct_distance),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "By how much the distance hauled exceeds the direct one, over all delivered "
                    "loads."},
    {"co2_kg", "CO2", "kg", TOTAL(co2_kg), .description = "Tailpipe CO2."},
    {"co2_per_load", "CO2 per load", "kg", RATIO(co2_kg, deliveries), .prominence = TL_HEADLINE,
     .description = "co2_kg over deliveries."},

    {"drivers", "Drivers", "drivers", TOTAL(drivers),
     .description = "Seats in all pools, filled or not. A team is two."},
    {"over_the_road_drivers", "Over-the-road drivers", "drivers", TOTAL(road.drivers),
     .description = "Those who haul direct, at the end."},
    {"relay_drivers", "Relay drivers", "drivers", TOTAL(relay.drivers),
     .description = "Local and lane drivers, at the end."},
    {"tractors", "Tractors", "tractors", TOTAL(tractors), .description = "In all pools."},
    {"relays", "Relays", "relays", TOTAL(relays),
     .description = "Open relays; the mean over time."},
    {"relays_opened", "Relays opened", "relays", TOTAL(relays_opened),
     .prominence = TL_HEADLINE_IF_USED, .description = "By redesigns."},
    {"relays_closed", "Relays closed", "relays", TOTAL(relays_closed),
     .description = "By redesigns."},
    {"transfers", "Drivers moved between pools", "drivers", TOTAL(transfers),
     .description = "After redesigns."},
    {"gate_wait_hours", "Wait at a full relay", "hours", RATIO(gate_hours, drops),
     .description = "The mean over all trailers dropped at relays."},
    {"overflow_share", "Trailers left in overflow lots", "share", RATIO(overflows, drops),
     .prominence = TL_HEADLINE_IF_USED, .description = "Of all trailers dropped at relays."},
    {"breakdowns", "Breakdowns", "repairs", TOTAL(breakdowns), .description = "Roadside repairs."},
    {"shop_share", "Tractor time in the shop", "share", RATIO(shop_hours, tractor_hours),
     .description = "For maintenance."},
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
    {"tour_hours", "Tour length", "hours", RATIO(rotation_hours, rotations_ended),
     .prominence = TL_HEADLINE,
     .description = "From leaving home until back there without a load; the mean over the tours "
                    "that ended."},
    {"nights_home_share", "Nights at home", "share", RATIO(home_hours, driver_hours),
     .prominence = TL_HEADLINE, .ending = "of nights at home",
     .description = "A tour costs one night once it passes 14 hours, and another every 24 hours "
                    "after that. The other nights are at home."},
    {"nights_away_per_week", "Nights away a week", "nights", RATIO(nights_away, driver_hours),
     .scale = TL_HOURS_PER_WEEK, .description = "A driver's, counted in the same way."},
    {"home_times_per_driver", "Home times a driver", "stays", RATIO(home_times, drivers),
     .description = "Stays at home that came due."},
    {"missed_home_share", "Home promises missed", "share", RATIO(missed_home_times, home_times),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "Those that began more than home_time.grace after they were due."},
    {"days_late_home", "Late home", "days", RATIO(late_home_hours, home_times),
     .scale = 1 / TL_HOURS_PER_DAY,
     .description = "From due until home; the mean over those stays."},
    {"unpaid_hours_per_week", "Unpaid waiting a week", "hours", RATIO(unpaid_hours, driver_hours),
     .scale = TL_HOURS_PER_WEEK,
     .description = "Detention, breakdowns, waits at doors, gates and for a load back, and idling "
                    "on the road beyond 10 hours. Hourly pay covers the first two, which are on "
                    "duty, and daily pay all that lies in a paid day."},
    {"pay_swing", "Swing of weekly pay", "ratio", RATIO(pay_swings, reviews),
     .description =
         "A driver's recent standard deviation over the mean; the mean over drivers and weeks."},
    {"suited_share", "Loads that suited the driver", "share", RATIO(suited_legs, judged_legs),
     .prominence = TL_HEADLINE_IF_USED,
     .description = "Legs nearer the driver's best than the worst. NaN without fleet.preferences."},
    {"unsuited_share", "Loads against preference", "share", RATIO(unsuited_legs, judged_legs),
     .description = "The other legs."},
    {"quits", "Quits", "drivers", TOTAL(quits), .description = "Drivers who left."},
    {"turnover_rate", "Turnover rate", "1/year", RATIO(quits, driver_hours),
     .scale = TL_HOURS_PER_YEAR, .prominence = TL_HEADLINE_IF_USED,
     .description = "Quits a driver-year."},
    {"tenure_at_quit_days", "Tenure at quitting", "days", RATIO(tenure_hours, quits),
     .scale = 1 / TL_HOURS_PER_DAY, .description = "The mean over those who left."},
    {"empty_seats", "Empty seats", "drivers", RATIO(empty_seat_hours, hours),
     .description = "Seats waiting for a hire, whose tractors stand unseated unless shared; the "
                    "mean over time."},
    {"assumed_effects", "Assumed turnover effects", "effects", TOTAL(assumed_effects),
     .description = "How many of turnover.effects are in use without having been fitted."},

    {"time_off_share", "Time off", "share", RATIO(off_hours, driver_hours),
     .description = "1 - utilization: home time and idle time, as in the published study."},
    {"transit_share_of_run", "Transit time over the run's length", "share",
     TOTAL(transit_share_of_run), .description = "transit_hours over run_hours, as in that study."},
    {"study_pm", "The published study's index", "index", TOTAL(study_pm),
     .description =
         "1e8 * time off / (time in system * run length^2), in minutes. Higher is better."},

    {"run_hours", "Measured time", "hours", TOTAL(hours),
     .description = "From the end of the warm-up to the end of the run."},
    {"events", "Events", "events", TOTAL(events),
     .description = "Handled by the kernel, warm-up included."},
};

/* The slot of its extension; tl_extension_count for one of the core's. */
static size_t slot_of(const tl_metric *metric)
{
    size_t slot = 0;
    while (slot < tl_extension_count && !tl_is_among(metric, tl_extensions[slot].extension->metrics,
                                                     tl_extensions[slot].extension->metric_count))
        slot++;
    return slot;
}

static size_t count_before(size_t slot)
{
    size_t count = TL_COUNT(core);
    while (slot-- > 0)
        count += tl_extensions[slot].extension->metric_count;
    return count;
}

size_t tl_metric_count(void)
{
    return count_before(tl_extension_count);
}

const tl_metric *tl_metric_at(size_t index)
{
    if (index < TL_COUNT(core))
        return &core[index];
    index -= TL_COUNT(core);
    for (size_t slot = 0; slot < tl_extension_count; slot++) {
        const tl_extension *extension = tl_extensions[slot].extension;
        if (index < extension->metric_count)
            return &extension->metrics[index];
        index -= extension->metric_count;
    }
    return NULL;
}

size_t tl_metric_index(const tl_metric *metric)
{
    size_t slot = slot_of(metric);
    return slot == tl_extension_count
               ? (size_t)(metric - core)
               : count_before(slot) + (size_t)(metric - tl_extensions[slot].extension->metrics);
}

const tl_metric *tl_next_metric(const tl_metric *after)
{
    return tl_metric_at(after ? tl_metric_index(after) + 1 : 0);
}

const char *tl_metric_section(const tl_metric *metric)
{
    size_t slot = slot_of(metric);
    return slot < tl_extension_count ? tl_extensions[slot].extension->name : NULL;
}

bool tl_study_has_metric(const tl_scenario *scenario, size_t index)
{
    return index < TL_COUNT(core) || tl_study_uses(scenario, slot_of(tl_metric_at(index)));
}

const tl_metric *tl_metric_find(const char *name)
{
    const tl_metric *metric = tl_metric_at(0);
    for (size_t m = 1; metric && strcmp(metric->name, name) != 0; m++)
        metric = tl_metric_at(m);
    return metric;
}

static double total_at(const tl_totals *totals, const tl_metric *metric, size_t offset)
{
    if (offset >= offsetof(tl_totals, of_extensions))
        offset += slot_of(metric) * sizeof totals->of_extensions[0];
    return *(const double *)((const char *)totals + offset);
}

double tl_metric_value(const tl_metric *metric, const tl_totals *totals)
{
    double value = total_at(totals, metric, metric->numerator);
    if (metric->denominator != 0)
        value = tl_ratio(value, total_at(totals, metric, metric->denominator));
    return metric->scale != 0 ? value * metric->scale : value;
}
