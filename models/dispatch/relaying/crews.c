/* Which driver takes a duty. */
#include "models/dispatch/fleet_prices.h"
#include "models/dispatch/relaying/duties.h"
#include "models/fleet/tractors/stops.h"

#define REST_HOURS 10.0
#define RESTART_HOURS 34.0
/* A start is steady within so long of the roster's hour, or else of the last start's. */
#define STEADY_HOURS 2.0
/* A driver on call who has worked so many days in a row is the last to be called. */
#define USUAL_DAYS_ON 5
/* A trailer whose holding ends so soon. */
#define CANNOT_WAIT_HOURS 4.0
/* In this first part of a shift, a driver may be given a turn that fits no shift. */
#define FRESH_SHARE 0.15
/* Money that outweighs an hour's difference in the line. */
#define MONEY_PER_PLACE 0.1

static bool is_plain_turn(const tl_planned_duty *duty, tl_place home)
{
    const tl_link *first = duty->legs[0].link;
    return duty->leg_count == 1
               ? first->from == home || first->to == home
               : duty->leg_count == 2 && first->from == home && duty->legs[1].link == first->back;
}

bool tl_may_drive_duty(const tl_world *world, const tl_driver *driver, const tl_planned_duty *duty)
{
    /* A battery is known to last out and back, and no farther. */
    if (tl_has_battery(tl_fleet_of(driver)->terms) &&
        !(is_plain_turn(duty, driver->home) &&
          (driver->place == driver->home || duty->legs[0].link->from == driver->place)))
        return false;
    bool is_short_haul = driver->rules == &tl_fleet_of(driver)->rules[TL_ROLE_SHORT_HAUL];
    for (const tl_duty_leg *leg = duty->legs; leg < duty->legs + duty->leg_count; leg++)
        if ((is_short_haul && !(tl_is_short_haul(world->map, driver->home, leg->link->from) &&
                                tl_is_short_haul(world->map, driver->home, leg->link->to))) ||
            !tl_may_haul_on(world, driver, leg->trailer->load, leg->link))
            return false;
    return true;
}

double tl_shift_slack_hours(const tl_driver *driver, tl_time start, const tl_planned_duty *duty)
{
    return tl_fleet_of(driver)->has_set_days
               ? driver->home_time.due - start - duty->driving_hours - duty->other_hours
               : INFINITY;
}

/* The first leg, if the driver could be given it as any policy would. */
static const tl_load *load_in_line(const tl_driver *driver, const tl_planned_duty *duty)
{
    const tl_load *load = duty->legs[0].trailer->load;
    return tl_load_link(load) == duty->legs[0].link && tl_load_link(load)->pool == driver->pool
               ? load
               : NULL;
}

/* A turn that is too long for any shift goes to a driver who has a whole shift in hand. */
static bool takes_overlong_turn(const tl_world *world, const tl_driver *driver,
                                const tl_planned_duty *duty)
{
    tl_time now = tl_now(world);
    const tl_home_time *days = &driver->home_time;
    if ((tl_fleet_of(driver)->has_set_days &&
         now > days->works_from + FRESH_SHARE * (days->due - days->works_from)) ||
        !is_plain_turn(duty, driver->home) || !load_in_line(driver, duty) ||
        isfinite(tl_duty_next_gain(&driver->duty, driver->rules, now)))
        return false;
    const tl_link *link = duty->legs[0].link;
    bool is_waitless =
        duty->other_hours <=
        link->handling_hours + 1 + (duty->leg_count > 1 ? link->back->handling_hours : 0);
    return (duty->leg_count == 1 || (link->kind == TL_LEG_HOP && is_waitless)) &&
           tl_can_haul(world, driver, load_in_line(driver, duty));
}

static double slack_hours(const tl_world *world, const tl_driver *driver,
                          const tl_planned_duty *duty)
{
    double charging_hours = tl_has_battery(tl_fleet_of(driver)->terms)
                                ? tl_turn_charging_hours(world, driver, duty->legs[0].link)
                                : 0;
    double slack = tl_shift_slack_hours(driver, tl_now(world), duty) - charging_hours;
    if (slack >= 0)
        slack = fmin(slack,
                     tl_duty_slack_hours(&driver->duty, driver->rules, tl_now(world),
                                         duty->driving_hours, duty->other_hours + charging_hours));
    return slack < 0 && takes_overlong_turn(world, driver, duty) ? 0 : slack;
}

static bool works_shifts(const tl_driver *driver)
{
    return tl_fleet_of(driver)->has_set_days && tl_fleet_of(driver)->terms->shifts.days_on > 0;
}

static bool has_begun_shift(const tl_world *world, const tl_driver *driver)
{
    return works_shifts(driver)
               ? driver->free_at > driver->home_time.works_from + TL_ROUNDING_HOURS
               : driver->free_at > 0 && tl_now(world) - driver->free_at < REST_HOURS;
}

static bool is_rested(const tl_world *world, const tl_driver *driver)
{
    return driver->free_at == 0 || tl_now(world) - driver->free_at >= RESTART_HOURS;
}

void tl_note_work(const tl_world *world, const tl_driver *driver, tl_work_dates *dates)
{
    if (driver->place != driver->home || has_begun_shift(world, driver))
        return;
    dates->shift_began = tl_now(world);
    if (is_rested(world, driver))
        dates->days_on_began = tl_now(world);
}

/* Whether a shift that begins now does so at about the driver's own hour. */
static bool is_steady_start(const tl_duty_market *market, const tl_driver *driver)
{
    const tl_world *world = market->world;
    tl_time rostered = driver->home_time.works_from;
    if (works_shifts(driver))
        return tl_now(world) <= tl_later(rostered + STEADY_HOURS, tl_epoch_from(world, rostered)) +
                                    TL_ROUNDING_HOURS;
    double since = tl_now(world) - market->dates[driver - world->drivers].shift_began;
    return driver->free_at > 0 &&
           fabs(since - TL_HOURS_PER_DAY * round(since / TL_HOURS_PER_DAY)) <= STEADY_HOURS;
}

/* Drivers are called in this order. Those without shifts get their days off by it: whoever is in
 * the middle of a restart comes last, so that as many as possible complete one. */
typedef enum {
    CALL_AT_WORK,
    CALL_STEADY,
    CALL_STEADY_UNRESTED,
    CALL_OFF_HOUR,
    CALL_LAST,
} call;

static call call_of(const tl_duty_market *market, const tl_driver *driver)
{
    const tl_world *world = market->world;
    if (has_begun_shift(world, driver))
        return CALL_AT_WORK;
    if (tl_fleet_of(driver)->has_set_days || is_rested(world, driver))
        return is_steady_start(market, driver) ? CALL_STEADY : CALL_OFF_HOUR;
    double days_on =
        (tl_now(world) - market->dates[driver - world->drivers].days_on_began) / TL_HOURS_PER_DAY;
    return round(days_on) < USUAL_DAYS_ON && is_steady_start(market, driver) ? CALL_STEADY_UNRESTED
                                                                             : CALL_LAST;
}

/* Lower is better. Within a call, a shift that has an end is filled first where it fits tightest.
 * Rested drivers go in turn, and the others by how little of a restart they would lose. */
static double place_in_line(const tl_world *world, const tl_driver *driver, call turn, double slack)
{
    double off_hours = tl_now(world) - driver->free_at;
    double within = turn == CALL_STEADY || turn == CALL_OFF_HOUR ? 1 / (1 + off_hours) : off_hours;
    if (turn == CALL_AT_WORK || tl_fleet_of(driver)->has_set_days)
        within = slack < TL_HOURS_PER_DAY ? slack : TL_HOURS_PER_DAY;
    return (double)turn * RESTART_HOURS + within;
}

/* A rostered driver is called in late only for a trailer that cannot wait for the next one. */
static bool is_spared(const tl_world *world, const tl_driver *driver, call turn,
                      const tl_planned_duty *duty)
{
    return turn == CALL_OFF_HOUR && works_shifts(driver) && !duty->is_timed &&
           duty->legs[0].trailer->held_until > tl_now(world) + CANNOT_WAIT_HOURS;
}

typedef struct {
    tl_driver *driver;
    double place;
} choice;

static void consider(const tl_duty_market *market, tl_driver *driver, const tl_planned_duty *duty,
                     choice *best)
{
    const tl_world *world = market->world;
    call turn = call_of(market, driver);
    if (place_in_line(world, driver, turn, 0) >= best->place ||
        is_spared(world, driver, turn, duty))
        return;
    double slack = slack_hours(world, driver, duty);
    double place = place_in_line(world, driver, turn, slack);
    if (slack < 0 || place >= best->place || tl_is_due_home(world, driver) ||
        !tl_may_drive_duty(world, driver, duty))
        return;
    if (load_in_line(driver, duty))
        place += tl_fleet_premium(world, driver, load_in_line(driver, duty), 0) / MONEY_PER_PLACE;
    if (place < best->place)
        *best = (choice){driver, place};
}

/* A tractor is kept for no one: any that stands in the yard serves the driver who is best placed.
 */
tl_driver *tl_driver_for_duty(const tl_duty_market *market, const tl_pool *pool,
                              const tl_planned_duty *duty)
{
    choice best = {NULL, INFINITY};
    const tl_yard *searched = NULL;
    for (const tl_ticket *free = pool->at_place->first; free; free = free->next) {
        tl_driver *driver = free->holder;
        consider(market, driver, duty, &best);
        if (driver->yard == searched)
            continue;
        searched = driver->yard;
        for (const tl_ticket *at = searched->unseated.first; at; at = at->next)
            if (((const tl_driver *)at->holder)->staffing.notices == 0)
                consider(market, at->holder, duty, &best);
    }
    return best.driver;
}
