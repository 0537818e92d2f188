#include "models/fleet/drivers/set_days.h"

#include "models/fleet/itinerary.h"
#include "models/fleet/network/fleet_shares.h"

/* A driver who comes home late for the weekend still gets a restart, or all of a shorter stay. */
#define LEAST_WEEKEND_HOURS 34.0

/* In this first part of a spell, a driver has as good as all of it in hand. */
#define FRESH_SHARE 0.15

/* Kept in hand for what cannot be foreseen, as a share of the time until home. */
#define CAUTION 0.03

/* The spells of a cycle start a day apart. */
typedef struct {
    double cycle_hours, spells, spell_hours;
} pattern;

static pattern pattern_of(const tl_fleet_section *terms)
{
    const tl_shifts_section *shifts = &terms->shifts;
    if (shifts->days_on == 0)
        return (pattern){TL_HOURS_PER_WEEK, 1, terms->home_time.every_hours};
    return (pattern){(double)(shifts->days_on + shifts->days_off) * TL_HOURS_PER_DAY,
                     (double)shifts->days_on, shifts->length_hours};
}

/* The first that ends after `time`. */
static tl_spell spell_after(const tl_world *world, const tl_driver *driver, tl_time time)
{
    pattern days = pattern_of(tl_fleet_of(driver)->terms);
    const tl_time_zone *zone = tl_zone_at(world, driver->home);
    double since = tl_local_time(zone, time + TL_ROUNDING_HOURS) - driver->home_time.cycle_start -
                   days.spell_hours;
    double cycle = floor(since / days.cycle_hours) * days.cycle_hours;
    double day = floor((since - cycle) / TL_HOURS_PER_DAY) + 1;
    double start = driver->home_time.cycle_start + cycle +
                   (day < days.spells ? day * TL_HOURS_PER_DAY : days.cycle_hours);
    return (tl_spell){tl_run_time(zone, start), tl_run_time(zone, start + days.spell_hours)};
}

/* Each start time has its days off spread over the cycle, so that every day is covered alike. */
double tl_rostered_start_hours(const tl_shifts_section *shifts, size_t n, size_t count)
{
    double hour = shifts->start_count > 0
                      ? shifts->start_hours[n % shifts->start_count]
                      : fmod(6 + floor(4.0 * TL_HOURS_PER_DAY * (double)n / (double)count) / 4,
                             TL_HOURS_PER_DAY);
    size_t turn = shifts->start_count > 0 ? n / shifts->start_count : n;
    double day = shifts->first_weekday >= 0
                     ? shifts->first_weekday
                     : (double)(turn * shifts->days_off % (shifts->days_on + shifts->days_off));
    return day * TL_HOURS_PER_DAY + hour;
}

void tl_set_days_assign(const tl_world *world, tl_driver *driver, size_t n, size_t count)
{
    const tl_fleet_section *terms = tl_fleet_of(driver)->terms;
    double monday = -world->scenario->demand.freight.start_weekday * TL_HOURS_PER_DAY;
    driver->home_time.cycle_start =
        terms->shifts.days_on > 0
            ? monday + tl_rostered_start_hours(&terms->shifts, n, count)
            : monday + terms->home_time.weekly_start_hours + terms->home_time.length_hours;
}

void tl_set_days_renew(const tl_world *world, tl_driver *driver)
{
    tl_spell next = spell_after(world, driver, tl_now(world));
    driver->home_time.works_from = next.start;
    driver->home_time.due = next.end;
}

tl_time tl_set_days_back_at(const tl_world *world, const tl_driver *driver)
{
    const tl_home_time_section *home_time = tl_fleet_of(driver)->home_time;
    double least_hours = home_time->weekly ? fmin(home_time->length_hours, LEAST_WEEKEND_HOURS) : 0;
    tl_time time = fmax(driver->home_time.due, driver->home_time.arrived + least_hours);
    time = tl_later(time, tl_now(world));
    return tl_later(time, spell_after(world, driver, time).start);
}

tl_spell tl_set_days_ahead(const tl_world *world, const tl_driver *driver)
{
    return driver->state == TL_DRIVER_HOME_TIME
               ? spell_after(world, driver, tl_set_days_back_at(world, driver))
               : (tl_spell){driver->home_time.works_from, driver->home_time.due};
}

bool tl_set_days_end_week(const tl_world *world, const tl_driver *driver)
{
    return spell_after(world, driver, driver->home_time.due).start - driver->home_time.works_from >
           1.5 * TL_HOURS_PER_DAY;
}

static tl_time home_after(const tl_world *world, const tl_driver *driver, const tl_load *load,
                          tl_time start)
{
    tl_itinerary way;
    tl_start_with_leg(&way, world, driver->place, load);
    if (tl_leg_ends_at_customer(tl_load_link(load)->kind))
        tl_add_work(&way, (tl_dwell){tl_mean_unloading_hours(world, load), 0});
    tl_duty after;
    tl_time end =
        tl_estimate(world, &way, tl_known_duty(world, driver), driver->rules, start, &after);
    double hours = tl_drive_hours(world, tl_distance(world->map, tl_leg_end(load), driver->home));
    return hours > 0 ? tl_duty_arrival(&after, driver->rules, end, hours) : end;
}

static bool is_home_in_time(const tl_world *world, const tl_driver *driver, const tl_load *load,
                            tl_time start, tl_time due)
{
    double hours_left = (due - start) / (1 + CAUTION);
    double distance = tl_distance(world->map, driver->place, tl_load_link(load)->from) +
                      tl_leg_distance(world, load) +
                      tl_distance(world->map, tl_leg_end(load), driver->home);
    return tl_drive_hours(world, distance) <= hours_left && load->ready <= start + hours_left &&
           home_after(world, driver, load, start) <= start + hours_left;
}

static bool is_for_freer_fleet(const tl_world *world, const tl_load *load)
{
    tl_haul haul = tl_haul_of(world, load);
    const tl_pool *pool = tl_load_link(load)->pool;
    const tl_roster *roster = &world->plan->roster;
    for (const tl_crew *crew = roster->crews; crew < roster->crews + roster->crew_count; crew++) {
        const tl_fleet *fleet = tl_fleet_row(world->fleets, crew->fleet, tl_has_one_home(pool));
        if (!fleet->has_set_days && world->pools.items[crew->pool] == pool && crew->tractors > 0 &&
            tl_fleet_may_haul(world->map, fleet->terms, crew->home, &haul))
            return true;
    }
    return false;
}

/* For a rested driver who lives where the leg starts, and has nothing to wait for. */
static bool is_longer_than_spell(const tl_world *world, const tl_driver *driver,
                                 const tl_load *load, double spell_hours)
{
    const tl_link *link = tl_load_link(load);
    double distance =
        tl_leg_distance(world, load) + tl_distance(world->map, tl_leg_end(load), link->from);
    tl_duty rested = tl_duty_rested();
    double hours = link->handling_hours +
                   tl_duty_arrival(&rested, driver->rules, 0, tl_drive_hours(world, distance));
    return hours * (1 + CAUTION) > (1 - FRESH_SHARE / 2) * spell_hours;
}

/* A leg that fits nobody's days must still be hauled. It goes to a driver at the start of a spell,
 * whose promise it breaks the least. A load that has waited for a week goes to anyone. */
bool tl_fits_set_days(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    tl_spell days = tl_set_days_ahead(world, driver);
    tl_time start = tl_later(tl_known_free_at(world, driver), days.start);
    if (is_home_in_time(world, driver, load, start, days.end))
        return true;
    bool is_fresh =
        start <= tl_epoch_from(world, days.start + FRESH_SHARE * (days.end - days.start));
    bool must_go = start - load->waiting_since > TL_HOURS_PER_WEEK ||
                   (is_fresh && is_longer_than_spell(world, driver, load, days.end - days.start));
    return must_go && start < days.end && load->can_start < days.end &&
           !is_for_freer_fleet(world, load);
}

tl_time tl_set_days_leave_by(const tl_world *world, const tl_driver *driver)
{
    double hours = tl_drive_hours(world, tl_distance(world->map, driver->place, driver->home));
    if (hours <= 0)
        return driver->home_time.due;
    tl_time arrival = tl_duty_arrival(&driver->duty, driver->rules, tl_now(world), hours);
    tl_time due = driver->home_time.due, leave = due - (arrival - tl_now(world)) * (1 + CAUTION);
    /* Waiting may use up the day's window before it amounts to a rest. */
    while (leave > tl_now(world) &&
           tl_duty_arrival(&driver->duty, driver->rules, leave, hours) > due)
        leave--;
    return leave;
}
