#include "models/dispatch/planner/homing.h"

#include "models/fleet/market/market.h"

/* Where no booked load suits a driver, none is taken to come for this share of the plan. */
#define STANDING_SHARE 0.5

/* No load is more pressing than this share of a home promise. */
#define MOST_URGENCY 0.5

/* Under `when_idle: go_home`, the share of the way home that a driver is taken to drive empty:
 * without a load, and after one. */
#define IDLE_HOME_SHARE 0.8
#define LATER_HOME_SHARE 0.7

/* Bookings are searched for a second load only for a driver with less slack than so many jobs, and
 * only where they are few. Where they are many, the usual freight is as good a guide. */
#define SECOND_LOAD_JOBS 4.0
#define SECOND_LOAD_HOURS 12.0 /* past the end of the bookings */
#define MOST_SECOND_LOADS 12
#define SECOND_LOAD_REGIONS 3

/* The way home is timed on the duty clocks once the home date is no further off. */
#define EXACT_SLACK_HOURS 24.0

/* So is the way home from a haul that is timed on them, and leaves less slack than this. */
#define TIMED_SLACK_HOURS 48.0

/* Another driver may get the second load. */
#define SECOND_LOAD_CHANCE 0.8

void tl_set_home_date(const tl_world *world, const tl_planner *self, tl_truck *truck)
{
    const tl_driver *driver = truck->driver;
    const tl_fleet *fleet = tl_fleet_of(driver);

    truck->home = driver->home;
    truck->home_region = self->atlas->region_of[driver->home];
    truck->is_fresh = driver->state == TL_DRIVER_HOME_TIME ||
                      (driver->state == TL_DRIVER_FREE && driver->place == driver->home &&
                       !fleet->has_set_days && tl_home_time_ends(world, driver) <= tl_now(world));
    truck->deliveries_left = fleet->home_time->after_deliveries;
    if (!truck->is_fresh)
        truck->deliveries_left -= driver->home_time.deliveries + (driver->load != NULL);
    truck->home_by = tl_next_due_home(world, driver) + tl_grace_hours(fleet);
    truck->goes_home_when_idle = fleet->goes_home_when_idle;
    truck->has_set_days = fleet->has_set_days;
    truck->grace_hours = tl_grace_hours(fleet);
    bool has_date = isfinite(truck->home_by) || isfinite(truck->deliveries_left);
    truck->homeward =
        has_date && !fleet->goes_home_when_idle ? self->atlas->homeward[fleet->has_set_days] : NULL;
    truck->slack_hours = truck->homeward ? tl_slack_hours(world, truck) : INFINITY;
}

static inline double hours_home(const tl_world *world, const tl_truck *truck, tl_place from)
{
    return tl_drive_hours(world, tl_distance(world->map, from, truck->home));
}

double tl_slack_hours(const tl_world *world, const tl_truck *truck)
{
    double hours = hours_home(world, truck, truck->place);
    const tl_driver *driver = truck->driver;
    if (hours == 0)
        return truck->home_by - truck->free_at;
    tl_time paced = tl_later(truck->free_at + hours * truck->pace.stretch,
                             tl_paced(&truck->pace, truck->used_hours + hours));
    if (driver->state == TL_DRIVER_FREE &&
        truck->home_by - paced < truck->homeward->grace_hours + EXACT_SLACK_HOURS)
        return truck->home_by - tl_duty_arrival(&driver->duty, driver->rules, tl_now(world), hours);
    return truck->home_by - paced;
}

static inline double empty_way_home(const tl_world *world, const tl_planner *self,
                                    const tl_truck *truck, tl_place from)
{
    return tl_net_empty_cost(self->atlas, tl_distance(world->map, from, truck->home),
                             self->atlas->region_of[from], truck->home_region);
}

static double going_home_from(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                              tl_place from, double slack_hours)
{
    const tl_atlas *atlas = self->atlas;
    return empty_way_home(world, self, truck, from) +
           atlas->truck_hour * hours_home(world, truck, from) * atlas->stretch +
           tl_homecoming_cost(truck->homeward, truck->grace_hours, slack_hours);
}

double tl_cost_of_going_home(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                             double slack_hours)
{
    return going_home_from(world, self, truck, truck->place, slack_hours);
}

static inline double within_count(const tl_atlas *atlas, const tl_truck *truck, double slack_hours,
                                  double deliveries_left)
{
    double by_count = tl_slack_by_count(atlas, truck, deliveries_left);
    return by_count < slack_hours ? by_count : slack_hours;
}

/* For a driver who is free there and then, and takes none of the booked loads. */
static double without_booked_load(const tl_world *world, const tl_planner *self,
                                  const tl_truck *truck, tl_place place, tl_time free_at,
                                  double slack_hours)
{
    const tl_atlas *atlas = self->atlas;
    double standing = tl_now(world) + STANDING_SHARE * tl_hours_in_sight(world) - free_at;
    double later_slack = slack_hours - tl_later(0, standing);
    double cost =
        tl_homeward_cost(truck->homeward, truck->home_region, atlas->region_of[place], later_slack);
    if (standing <= 0 || later_slack > TL_SLACK_STEPS * truck->homeward->step_hours)
        return cost;
    double best_slack = fmin(slack_hours, tl_later(later_slack, truck->homeward->grace_hours));
    return fmin(cost, going_home_from(world, self, truck, place, best_slack));
}

static bool may_go_home_idle(const tl_planner *self, const tl_truck *truck)
{
    return truck->goes_home_when_idle && !self->sheet.is_backlog;
}

double tl_home_cost_if_kept(const tl_world *world, const tl_planner *self, const tl_truck *truck)
{
    if (!truck->homeward)
        return may_go_home_idle(self, truck)
                   ? IDLE_HOME_SHARE * empty_way_home(world, self, truck, truck->place)
                   : 0;
    double slack = within_count(self->atlas, truck, truck->slack_hours, truck->deliveries_left);
    return without_booked_load(world, self, truck, truck->place, truck->free_at, slack);
}

static tl_time home_on_the_clocks(const tl_world *world, const tl_driver *driver,
                                  const tl_load *load, double hours)
{
    tl_driver after = *driver;
    tl_foresee_delivery(world, load, &after);
    return tl_duty_arrival(&after.expected_duty, after.rules, after.free_at, hours);
}

bool tl_would_miss_home(const tl_world *world, const tl_truck *truck, const tl_driver *driver,
                        const tl_load *load)
{
    if (!truck->homeward || truck->has_set_days)
        return false;
    double hours = hours_home(world, truck, load->lane->destination);
    return home_on_the_clocks(world, driver, load, hours) > truck->home_by;
}

double tl_home_cost_after(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                          const tl_row_of_plan *row, double worked_hours, tl_pairing *pair)
{
    const tl_atlas *atlas = self->atlas;
    if (!truck->homeward)
        return may_go_home_idle(self, truck)
                   ? LATER_HOME_SHARE * empty_way_home(world, self, truck, row->destination)
                   : 0;
    double hours = hours_home(world, truck, row->destination);
    tl_time home_at = tl_later(pair->end + row->unloading_hours + hours * truck->pace.stretch,
                               tl_paced(&truck->pace, worked_hours + hours));
    /* The pace can miss a weekly rest that the haul's own work brings on. */
    if (pair->is_timed && !truck->has_set_days && truck->home_by - home_at < TIMED_SLACK_HOURS)
        home_at = home_on_the_clocks(world, truck->driver, row->load, hours);
    pair->slack_hours =
        within_count(atlas, truck, truck->home_by - home_at - tl_home_doubt_hours(self),
                     truck->deliveries_left - 1);
    /* The fleet's own rule says which loads fit a set day. */
    if (truck->has_set_days && truck->is_exact)
        pair->slack_hours = tl_later(pair->slack_hours, truck->homeward->grace_hours);
    double cost = tl_homeward_cost(truck->homeward, truck->home_region, row->to, pair->slack_hours);
    /* A driver who hauls now goes home later, so a backlog is no reason to break a promise. */
    double urgency = row->going_without - row->least_cost - self->worths.worth[row->from];
    double most = MOST_URGENCY * atlas->missed_home;
    if (urgency > most && most > 0 && cost > truck->home_cost && !truck->is_fresh)
        cost += (cost - truck->home_cost) * (urgency / most - 1);
    return cost;
}

/* A load that has a driver of its own waits for no other. */
static bool is_gone_by(const tl_world *world, const tl_row_of_plan *row, tl_time time)
{
    return row->taken != TL_UNMATCHED && row->taken < tl_first_row_truck(world) &&
           row->start < time;
}

static double by_second_load(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                             const tl_row_of_plan *first, tl_time free_at,
                             const tl_row_of_plan *second)
{
    const tl_atlas *atlas = self->atlas;
    double distance = tl_distance(world->map, first->destination, second->origin);
    tl_time arrival = free_at + tl_drive_hours(world, distance) * truck->pace.stretch;
    tl_time start = tl_later(arrival, second->can_start);
    if (second == first || start > second->deadline ||
        start > second->can_start + second->spare_hours || is_gone_by(world, second, arrival) ||
        !tl_may_haul(world, truck->driver, second->load))
        return INFINITY;
    tl_time home_at = start + second->trip_hours + second->unloading_hours +
                      hours_home(world, truck, second->destination) * truck->pace.stretch;
    double slack = within_count(atlas, truck, truck->home_by - home_at, truck->deliveries_left - 2);
    return tl_net_empty_cost(atlas, distance, first->to, second->from) +
           atlas->truck_hour * (start - free_at) +
           tl_homeward_cost(truck->homeward, truck->home_region, second->to, slack);
}

double tl_booked_way_home(const tl_world *world, const tl_planner *self, const tl_pairing *pair)
{
    const tl_atlas *atlas = self->atlas;
    const tl_truck *truck = &self->trucks.items[pair->truck];
    if (isinf(pair->slack_hours) ||
        pair->slack_hours > truck->homeward->grace_hours + SECOND_LOAD_JOBS * atlas->job_hours)
        return 0;
    tl_row_of_plan *const *rows = self->sheet.rows.items;
    const tl_row_of_plan *row = rows[pair->row];
    const int *first_row = self->sheet.first_row;
    tl_time free_at = pair->end + row->unloading_hours;
    if (free_at > self->booked_until + SECOND_LOAD_HOURS ||
        first_row[row->to + 1] - first_row[row->to] > MOST_SECOND_LOADS)
        return 0;
    double unbooked =
        without_booked_load(world, self, truck, row->destination, free_at, pair->slack_hours);
    double best = unbooked;
    int left = MOST_SECOND_LOADS;
    for (size_t i = 0; i < SECOND_LOAD_REGIONS && i < atlas->region_count; i++) {
        tl_region from = atlas->targets[row->to * atlas->region_count + i];
        for (int second = first_row[from]; second < first_row[from + 1] && left > 0;
             second++, left--)
            best = fmin(best, by_second_load(world, self, truck, row, free_at, rows[second]));
    }
    return unbooked + SECOND_LOAD_CHANCE * (best - unbooked) -
           tl_homeward_cost(truck->homeward, truck->home_region, row->to, pair->slack_hours);
}
