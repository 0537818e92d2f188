#include "models/dispatch/planner/homing.h"
#include "models/dispatch/relaying/relaying.h"
#include "models/fleet/market/market.h"

/* A driver without a load is looked at again after this long. */
#define SPARE_HOURS 5.0
#define SHORTEST_WAIT_HOURS 0.25

/* And one who waits to leave for a load looks so often for a spot load on the way. */
#define MARKET_HOURS 2.0

/* Loads that are booked and suit no driver say that none will come for this share of the plan. */
#define WAITING_SHARE 0.25

/* A truck is moved without a load in sight only for this gain, in worth_scale. */
#define LEAST_GAIN_SCALES 0.25

/* A haul that ends so near the home date is checked against it again before the driver leaves. */
#define NEAR_HOME_DATE_HOURS 120.0

/* Home time may start this share of a rotation before its date. */
#define EARLIEST_SHARE 0.2

static tl_load *first_load(const tl_driver_memo *memo)
{
    tl_load *load = memo->load;
    return load && load->number == memo->load_number && tl_is_waiting(load) ? load : NULL;
}

/* The last epoch at which the driver can leave, and start no later. A driver whom the fleet's
 * rules would take home meanwhile leaves at once. */
static tl_time last_chance(const tl_world *world, const tl_planner *self, const tl_driver *driver,
                           const tl_load *load)
{
    tl_haul_times times = tl_estimate_haul(world, driver, load, false);
    double spare_hours = times.start - times.arrival - world->scenario->dispatch.epoch_hours;
    if (driver->place != load->lane->origin)
        spare_hours -= self->delay_hours;
    bool would_leave = tl_is_due_home(world, driver) ||
                       (tl_fleet_of(driver)->goes_home_when_idle && driver->place != driver->home);
    return spare_hours > TL_ROUNDING_HOURS && !would_leave
               ? tl_now(world) + spare_hours + TL_ROUNDING_HOURS / 2
               : tl_now(world);
}

/* A delay since the plan was made can bring on a weekly rest, and so break a promise. */
static bool needs_new_plan(const tl_world *world, const tl_planner *self, const tl_driver *driver,
                           const tl_load *load)
{
    const tl_truck *truck = &self->trucks.items[driver - world->drivers];
    double hours_left = truck->home_by - self->rows_by_slot.items[load->slot].end;
    return !tl_can_haul(world, driver, load) ||
           (self->made_at < tl_now(world) && hours_left < NEAR_HOME_DATE_HOURS &&
            tl_would_miss_home(world, truck, driver, load));
}

static tl_time send_driver(tl_world *world, tl_planner *self, tl_driver *driver, bool sees_market)
{
    tl_driver_memo *memo = &self->driver_memos[driver - world->drivers];
    tl_load *load = first_load(memo);
    tl_time *leave_at = &self->leave_times[driver - world->drivers];
    if (!load)
        return INFINITY;
    bool has_spot_load =
        sees_market && tl_offer_on_the_way(world, driver, tl_load_link(load)->from, load);
    if (*leave_at > tl_now(world) && !has_spot_load)
        return *leave_at;
    if (needs_new_plan(world, self, driver, load)) {
        memo->load = NULL;
        memo->looks_again_at = -INFINITY;
        self->is_urgent = true;
        return tl_now(world) + fmax(world->scenario->dispatch.epoch_hours, SHORTEST_WAIT_HOURS);
    }
    *leave_at = fmin(last_chance(world, self, driver, load), load->deadline);
    if (*leave_at > tl_now(world) && !has_spot_load)
        return *leave_at;
    /* The driver takes over the place in the plan that the load's truck had. */
    memo->load = NULL;
    self->trucks.items[driver - world->drivers].dual =
        self->rows_by_slot.items[load->slot].truck_dual;
    self->changes++;
    if (!tl_relay_planner_haul_homeward(world, driver, load))
        tl_assign(world, driver, load);
    memo->expected_free_at = NAN;
    return INFINITY;
}

tl_time tl_send_drivers(tl_world *world, tl_planner *self, tl_pool *pool)
{
    tl_time next = INFINITY;
    bool sees_market = world->market && tl_now(world) >= self->sees_market_at;
    if (sees_market)
        self->sees_market_at = tl_now(world) + MARKET_HOURS;
    for (size_t i = 0; i < world->driver_count; i++) {
        tl_driver *driver = &world->drivers[i];
        tl_time *leave_at = &self->leave_times[i];
        if (*leave_at <= tl_now(world) || sees_market)
            *leave_at = self->driver_memos[i].load && driver->state == TL_DRIVER_FREE &&
                                driver->pool == pool
                            ? send_driver(world, self, driver, sees_market)
                            : INFINITY;
        next = *leave_at < next ? *leave_at : next;
    }
    return world->market && isfinite(next) ? fmin(next, self->sees_market_at) : next;
}

static bool should_go_home(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                           double slack_hours)
{
    const tl_atlas *atlas = self->atlas;
    const tl_fleet *fleet = tl_fleet_of(truck->driver);
    double early_hours = slack_hours - tl_grace_hours(fleet);
    if (fleet->has_set_days
            ? truck->place == truck->home
            : truck->is_fresh || early_hours > EARLIEST_SHARE * fleet->home_time->every_hours)
        return false;
    double hours = SPARE_HOURS + WAITING_SHARE * tl_hours_in_sight(world);
    double waiting =
        tl_homeward_cost(truck->homeward, truck->home_region, truck->region, slack_hours - hours) +
        atlas->truck_hour * hours;
    return tl_cost_of_going_home(world, self, truck, slack_hours) <= waiting;
}

/* By how much the driver's way home is cheaper from the place, which takes `hours` to reach. */
static double homeward_gain(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                            double slack_hours, tl_place place, double hours)
{
    if (!truck->homeward)
        return 0;
    double farther = tl_distance(world->map, place, truck->home) -
                     tl_distance(world->map, truck->place, truck->home);
    double lost_hours = hours + tl_drive_hours(world, farther) * self->atlas->stretch;
    return tl_homeward_cost(truck->homeward, truck->home_region, truck->region, slack_hours) -
           tl_homeward_cost(truck->homeward, truck->home_region, self->atlas->region_of[place],
                            slack_hours - lost_hours);
}

/* What the truck gains by moving to the region's centre. */
static double gain_of_move(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                           double slack_hours, tl_region to)
{
    const tl_atlas *atlas = self->atlas;
    double distance = tl_distance(world->map, truck->place, atlas->centres[to]);
    double hours = tl_drive_hours(world, distance) * atlas->stretch;
    double gain =
        self->worths.live_share * (self->worths.need[to] - self->worths.need[truck->region]) -
        atlas->weights.empty * distance - LEAST_GAIN_SCALES * atlas->worth_scale;
    /* With notice enough, the truck can wait for the booking. */
    if (!(gain > 0) || hours <= tl_notice_hours(world))
        return 0;
    return gain + homeward_gain(world, self, truck, slack_hours, atlas->centres[to], hours);
}

typedef struct {
    const tl_world *world;
    const tl_planner *self;
    const tl_truck *truck;
    double slack_hours;
} spare_truck;

static double empty_distance_saved(const void *context, tl_place place)
{
    const spare_truck *spare = context;
    const tl_world *world = spare->world;
    const tl_planner *self = spare->self;
    const tl_atlas *atlas = self->atlas;
    double distance = tl_distance(world->map, spare->truck->place, place);
    double hours = (tl_drive_hours(world, distance) + atlas->handling_hours) * atlas->stretch;
    double gain = self->worths.worth[atlas->region_of[place]] -
                  self->worths.worth[spare->truck->region] +
                  homeward_gain(world, self, spare->truck, spare->slack_hours, place, hours);
    return fmin(distance, gain / atlas->weights.empty);
}

/* A spot load that takes the truck to where it is worth more. */
static bool buy_for(tl_world *world, const spare_truck *spare)
{
    tl_driver *driver = spare->truck->driver;
    tl_offer *offer =
        world->market && spare->self->atlas->weights.empty > 0
            ? tl_offer_towards_worth(world, driver, &(tl_truck_worth){empty_distance_saved, spare})
            : NULL;
    if (offer)
        tl_buy(world, driver, offer);
    return offer != NULL;
}

/* One truck a plan leaves a region, and one heads for it, so that the worths keep up. */
typedef struct {
    bool sent[TL_MOST_REGIONS], received[TL_MOST_REGIONS];
} moves;

static void reposition(tl_world *world, const tl_planner *self, const tl_truck *truck,
                       double slack_hours, moves *made)
{
    size_t best = 0;
    double best_gain = 0;
    for (size_t to = 0; to < self->atlas->region_count; to++) {
        double gain = made->received[to] || to == truck->region
                          ? 0
                          : gain_of_move(world, self, truck, slack_hours, (tl_region)to);
        if (gain > best_gain) {
            best_gain = gain;
            best = to;
        }
    }
    made->sent[truck->region] = true;
    if (best_gain > 0) {
        made->received[best] = true;
        tl_reposition(world, truck->driver, self->atlas->centres[best]);
    }
}

static void send_home(tl_world *world, tl_driver *driver)
{
    if (!tl_relay_planner_haul_homeward(world, driver, NULL))
        tl_send_home(world, driver, !tl_fleet_of(driver)->has_set_days);
}

tl_time tl_move_spare_drivers(tl_world *world, tl_planner *self)
{
    moves made = {0};
    bool repositions = world->scenario->dispatch.planner.repositions && self->worths.live_share > 0;
    bool any_waits = false;
    for (const tl_truck *truck = self->trucks.items;
         truck < self->trucks.items + world->driver_count; truck++) {
        tl_driver *driver = truck->driver;
        if (!truck->is_listed || self->driver_memos[driver - world->drivers].load ||
            driver->state != TL_DRIVER_FREE || tl_fleet_of(driver)->goes_home_when_idle)
            continue;
        bool has_date = truck->homeward && isfinite(truck->home_by);
        double slack_hours = has_date ? tl_slack_hours(world, truck) : INFINITY;
        bool may_move = self->worths_at == tl_now(world) && !made.sent[truck->region] &&
                        !tl_is_due_home(world, driver);
        if (has_date && should_go_home(world, self, truck, slack_hours))
            send_home(world, driver);
        else if (may_move && buy_for(world, &(spare_truck){world, self, truck, slack_hours}))
            made.sent[truck->region] = true;
        else if (may_move && repositions)
            reposition(world, self, truck, slack_hours, &made);
        any_waits |= has_date || repositions || (world->market && self->worths.live_share > 0);
    }
    return any_waits ? tl_now(world) + SPARE_HOURS : INFINITY;
}
