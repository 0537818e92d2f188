#include "models/dispatch/planner/quitting.h"

#include "models/dispatch/planner/homing.h"
#include "models/fleet/drivers/people.h"

/* No one load is taken to multiply a hazard by more than about 20. */
#define MOST_EFFECT 3.0

double tl_quit_cost_per_hour(const tl_world *world, const tl_planner *self, const tl_driver *driver)
{
    if (!world->scenario->dispatch.planner.heeds_quitting)
        return 0;
    return tl_in_units(tl_fleet_of(driver)->turnover->cost_per_quit, self->atlas->weights.unit) *
           tl_quits_per_year(world, driver) / TL_HOURS_PER_YEAR;
}

void tl_note_usual_quit_cost(const tl_world *world, tl_planner *self)
{
    double sum = 0, count = 0;
    for (size_t i = 0; i < world->driver_count; i++)
        if (self->trucks.items[i].is_listed) {
            sum += self->trucks.items[i].quit_cost_per_hour;
            count++;
        }
    self->usual_quit_cost_per_hour = count > 0 ? sum / count : 0;
}

static double wages_for(const tl_world *world, const tl_driver *driver, const tl_load *load,
                        double empty_distance)
{
    const tl_pay_rates *pay = &tl_fleet_of(driver)->pay[TL_LEG_DIRECT];
    double distance = empty_distance + load->lane->distance;
    return (pay->per_distance * distance + pay->per_hour * (tl_drive_hours(world, distance) +
                                                            tl_load_link(load)->handling_hours)) /
           driver->heads;
}

/* The change in the log of the hazard that the haul makes, against standing for as long. */
static double effect_of_haul(const tl_world *world, const tl_driver *driver, const tl_load *load,
                             double empty_distance, const tl_pairing *pair, double job_hours)
{
    const tl_turnover_section *turnover = tl_fleet_of(driver)->turnover;
    double weeks = turnover->memory_hours / TL_HOURS_PER_WEEK;
    double sum = turnover->effects[TL_LIVED_WEEKLY_PAY] *
                 wages_for(world, driver, load, empty_distance) / weeks;
    if (driver->place != driver->home)
        sum -= turnover->effects[TL_LIVED_UNPAID_HOURS] * (pair->end - pair->start) / weeks;
    if (tl_has_preferences(driver))
        sum += turnover->effects[TL_LIVED_UNSUITED_SHARE] * job_hours / turnover->memory_hours *
               (!tl_suits(world, driver, load) - driver->experience.lived[TL_LIVED_UNSUITED_SHARE]);
    return turnover->effect_scale * sum;
}

/* Coming home late is remembered until the next homecoming. */
static double cost_of_lateness(const tl_truck *truck, double slack_hours)
{
    const tl_fleet *fleet = tl_fleet_of(truck->driver);
    double days = (tl_grace_hours(fleet) - slack_hours) / TL_HOURS_PER_DAY;
    if (!(days > 0) || isinf(fleet->home_time->every_hours))
        return 0;
    double effect =
        fleet->turnover->effect_scale * fleet->turnover->effects[TL_LIVED_MISSED_HOME_TIME];
    return truck->quit_cost_per_hour * fleet->home_time->every_hours *
           expm1(fmin(effect * days, MOST_EFFECT));
}

double tl_quitting_cost(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                        const tl_load *load, double empty_distance, const tl_pairing *pair)
{
    const tl_driver *driver = truck->driver;
    double effect =
        effect_of_haul(world, driver, load, empty_distance, pair, self->atlas->job_hours);
    double cost = (truck->quit_cost_per_hour - self->usual_quit_cost_per_hour) *
                  tl_fleet_of(driver)->turnover->memory_hours * expm1(fmin(effect, MOST_EFFECT));
    if (pair->slack_hours < tl_grace_hours(tl_fleet_of(driver)))
        cost += cost_of_lateness(truck, pair->slack_hours) -
                cost_of_lateness(truck, truck->slack_hours);
    return cost;
}
