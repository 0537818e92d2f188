#include "models/fleet/costs.h"

/* For truckload dry vans (EPA SmartWay, 2021). */
#define USUAL_MILES_PER_TRACTOR_YEAR 89000

void tl_price_totals(const tl_scenario *scenario, tl_totals *totals)
{
    const tl_costs_section *costs = &scenario->costs;
    double late_deliveries = totals->deliveries - totals->on_time_deliveries;
    totals->pay_cost = costs->pay.per_distance * totals->distance +
                       costs->pay.per_hour * totals->on_duty_hours +
                       costs->pay.per_day * totals->driver_hours / TL_HOURS_PER_DAY;
    totals->benefits_cost = costs->benefits_share * totals->pay_cost;
    totals->fuel_cost = costs->fuel_per_distance * totals->distance;
    totals->maintenance_cost = costs->maintenance_per_distance * totals->distance;
    totals->toll_cost = costs->tolls_per_distance * totals->distance;
    totals->tractor_cost = costs->tractor_per_week * totals->tractor_hours / TL_HOURS_PER_WEEK;
    totals->lateness_cost = costs->late_per_load * late_deliveries;
    totals->rejection_cost = costs->rejected_per_distance * totals->rejected_distance;
    totals->turnover_cost = scenario->turnover.cost_per_quit * totals->quits;
    totals->total_cost = totals->pay_cost + totals->benefits_cost + totals->fuel_cost +
                         totals->maintenance_cost + totals->toll_cost + totals->tractor_cost +
                         totals->relay_cost + totals->lateness_cost + totals->rejection_cost +
                         totals->turnover_cost;
    totals->loads_paid_for = totals->deliveries + totals->rejections;
    totals->co2_kg = costs->co2_kg_per_distance * totals->distance;
}

double tl_usual_cost_per_distance(const tl_scenario *scenario)
{
    double distance = USUAL_MILES_PER_TRACTOR_YEAR * tl_units_per_mile(scenario);
    tl_totals year = {
        .distance = distance,
        .on_duty_hours = distance / scenario->geography.speed,
        .driver_hours = TL_HOURS_PER_YEAR,
        .tractor_hours = TL_HOURS_PER_YEAR,
        .quits = scenario->turnover.annual_rate,
    };
    tl_price_totals(scenario, &year);
    return year.total_cost / distance;
}
