#include "models/dispatch/relaying/duties.h"

#include "models/fleet/loads/loads.h"

/* No rules allow a longer day at the wheel, and without rules a duty is no longer. */
#define MOST_DRIVING_HOURS 11.0
#define MOST_DUTY_HOURS 14.0
/* An hour's wait on the road costs as much as this share of an hour's driving. */
#define WAIT_PRICE_SHARE 0.3
/* A duty starts at the last epoch before its first trailer is ready. */
#define EARLY_HOURS 0.25
/* Over its last hours of spare time, a trailer's rank rises by so many hours' driving. */
#define URGENT_HOURS 12.0
#define URGENT_RANK_HOURS 6.0
#define DOOR_WAIT_HOURS 1.0
/* How far past a shift's end a driver who is on the road may work, for a load home. */
#define OVERTIME_HOURS 1.0
#define BEHIND_TRAILERS 3
#define PASSED_OVER_HOURS 1.0
/* A timed turn leaves even if it must run empty one way: so many times its hop is forgiven. */
#define TIMED_EMPTY_HOPS 1.1
#define ROUNDING 1e-6

/* Where a duty has got to. */
typedef struct {
    tl_place place;
    tl_time time;
    double driving_hours, gain, urgency;
} progress;

typedef struct {
    const tl_duty_market *market;
    tl_pool *pool;
    tl_place home;
    tl_driver *driver; /* who is on the road; NULL for a new duty */
    tl_time start;
    double most_driving_hours;
    const int *along;
    int link_count;
    double speed, hours_per_distance;
    tl_planned_duty trial, best;
} search;

static void extend(search *self, progress at);

/* Whether the next leg is the first of a new duty. */
static bool is_unbegun(const search *self)
{
    return !self->driver && self->trial.leg_count == 0;
}

static void drive_empty(const search *self, progress *at, tl_place to)
{
    if (at->place == to)
        return;
    double distance = tl_distance(self->market->world->map, at->place, to);
    at->place = to;
    at->time += distance * self->hours_per_distance;
    at->driving_hours += distance * self->hours_per_distance;
    at->gain -= distance;
}

static double hours_between(const search *self, tl_place from, tl_place to)
{
    return from == to ? 0
                      : tl_distance(self->market->world->map, from, to) * self->hours_per_distance;
}

/* A driver who cannot get home without a rest anyway may as well go loaded. */
static bool fits_driver_on_road(const search *self, const tl_planned_duty *duty)
{
    const tl_world *world = self->market->world;
    const tl_driver *driver = self->driver;
    const tl_duty *clocks = tl_known_duty(world, driver);
    if (!tl_may_drive_duty(world, driver, duty))
        return false;
    bool is_straight_home = duty->leg_count == 1 && duty->legs[0].link->from == driver->place &&
                            duty->legs[0].link->to == driver->home;
    if (tl_shift_slack_hours(driver, self->start, duty) < -OVERTIME_HOURS &&
        !(is_straight_home && duty->other_hours <= OVERTIME_HOURS))
        return false;
    return tl_duty_slack_hours(clocks, driver->rules, self->start, duty->driving_hours,
                               duty->other_hours) >= 0 ||
           (is_straight_home &&
            tl_duty_slack_hours(clocks, driver->rules, self->start, duty->driving_hours, 0) < 0);
}

static void go_home(search *self, progress at)
{
    drive_empty(self, &at, self->home);
    if (at.gain < -ROUNDING ||
        (self->best.leg_count > 0 && at.gain + at.urgency <= self->best.rank + ROUNDING))
        return;
    tl_planned_duty duty = self->trial;
    duty.gain = at.gain;
    duty.rank = at.gain + at.urgency;
    duty.driving_hours = at.driving_hours;
    duty.other_hours = at.time - self->start - at.driving_hours;
    if (self->driver)
        duty.driver = fits_driver_on_road(self, &duty) ? self->driver : NULL;
    else
        duty.driver = tl_driver_for_duty(self->market, self->pool, &duty);
    if (duty.driver)
        self->best = duty;
}

/* Drivers who are pooled by leg keep to their own link and its opposite. */
static bool is_pools_work(const search *self, const tl_link *link)
{
    return self->market->world->scenario->network.pooling == TL_POOL_BY_RELAY ||
           link->pool == self->pool ||
           (link->kind == TL_LEG_HOP && link->from == self->pool->id.far_end &&
            link->to == self->home);
}

static tl_time let_in_at(const search *self, const tl_link *link, const tl_load *load,
                         tl_time start)
{
    const tl_world *world = self->market->world;
    return tl_let_in(tl_doors(world, link->to, link->kind == TL_LEG_DELIVERY),
                     tl_end_appointment(load, link->kind),
                     start + self->market->prices->links.items[link->number].hours);
}

/* For a trailer that is held no longer, a driver also waits for a door or a slot that opens before
 * the next epoch, since the epochs might otherwise miss it for ever. */
static double overdue_hours(const tl_world *world, const tl_trailer_in_sight *trailer)
{
    return trailer->is_there && trailer->held_until <= tl_now(world)
               ? world->scenario->dispatch.epoch_hours
               : 0;
}

/* Whether the driver would find the far door open, unless no start would be better. */
static bool is_let_in(const search *self, const tl_link *link, const tl_trailer_in_sight *trailer,
                      tl_time start)
{
    const tl_world *world = self->market->world;
    double hours = self->market->prices->links.items[link->number].hours;
    return let_in_at(self, link, trailer->load, start) <=
               start + hours + DOOR_WAIT_HOURS + overdue_hours(world, trailer) ||
           (trailer->is_there && trailer->booked == link && is_unbegun(self) &&
            tl_turn_can_start(world, link, trailer->load, tl_now(world)) <= tl_now(world));
}

/* Its own yard is behind, and has had no driver or tractor for it. */
static bool is_passed_over(const tl_world *world, const tl_link *link,
                           const tl_trailer_in_sight *trailer)
{
    return trailer->is_there && trailer->booked == link &&
           link->pool->queue.value >= BEHIND_TRAILERS &&
           tl_later(trailer->held_until, trailer->load->waiting_since) + PASSED_OVER_HOURS <
               tl_now(world);
}

/* A trailer that would be late by then is left to its own yard, which can send it sooner. If that
 * yard has not, a new duty may go to fetch it. */
static bool comes_too_late(const search *self, const tl_link *link, const tl_departure *departure,
                           const tl_trailer_in_sight *trailer, tl_time start)
{
    const tl_world *world = self->market->world;
    if (start <= departure->latest || start <= tl_now(world) + EARLY_HOURS)
        return false;
    if (is_unbegun(self) && trailer->booked == link && link->pool == self->pool)
        return false;
    bool is_at_hand = start <= tl_now(world) + world->scenario->dispatch.epoch_hours + ROUNDING;
    return !(is_passed_over(world, link, trailer) && (is_unbegun(self) || is_at_hand));
}

/* One whose first trailer cannot wait goes anyway, and may as well come back loaded. */
static bool is_extra_that_can_wait(const search *self)
{
    const tl_duty_leg *first = self->trial.legs;
    return !self->driver && !self->trial.is_timed &&
           (self->trial.leg_count == 0 || first->trailer->held_until > tl_now(self->market->world));
}

/* Of the trailers on the link, the one worth most to a driver who is there at `time`; of equals,
 * the one that can be held least long. Sets when it would leave, and its worth less the wait. */
static const tl_departure *best_departure(const search *self, const tl_link *link, tl_time time,
                                          bool must_be_there, tl_time *leaves, double *worth)
{
    const tl_world *world = self->market->world;
    const tl_departures *list = self->market->departures;
    bool starts_duty = is_unbegun(self);
    tl_time gives_up = time + (starts_duty ? EARLY_HOURS : TL_MOST_WAIT_HOURS);
    if (self->driver && self->trial.leg_count == 0 && link->from == self->driver->place &&
        self->driver->state == TL_DRIVER_AWAITING_RETURN)
        gives_up = self->driver->free_at + TL_MOST_WAIT_HOURS;
    double wait_price = starts_duty ? 0 : WAIT_PRICE_SHARE * world->scenario->geography.speed;
    const tl_departure *best = NULL;
    double best_score = -INFINITY;
    const tl_opening_hours *doors = tl_doors(world, link->from, link->kind == TL_LEG_PICKUP);
    for (int at = list->by_link.items[link->number].first; at >= 0; at = list->all.items[at].next) {
        const tl_departure *departure = &list->all.items[at];
        const tl_trailer_in_sight *trailer = &list->trailers.items[departure->trailer];
        if (trailer->is_taken || (must_be_there && !trailer->is_there) ||
            (self->along && trailer->booked != link))
            continue;
        tl_time start = tl_later(time, trailer->earliest);
        if (doors->days != 0 || link->kind == TL_LEG_PICKUP)
            start = tl_let_in(doors, tl_start_appointment(trailer->load, link->kind), start);
        if (start > tl_later(time, gives_up) + (starts_duty ? overdue_hours(world, trailer) : 0) ||
            comes_too_late(self, link, departure, trailer, start) ||
            (link->kind == TL_LEG_PICKUP && start > trailer->load->deadline))
            continue;
        if (!is_let_in(self, link, trailer, start) ||
            (is_extra_that_can_wait(self) && tl_is_kept_for_timetable(list, link, trailer, start)))
            continue;
        double net = departure->worth - wait_price * (start - time);
        double score = net - 1e-3 * (trailer->held_until - tl_now(world));
        if (score > best_score) {
            best = departure;
            best_score = score;
            *leaves = start;
            *worth = net;
        }
    }
    return best;
}

/* Under a shortage of drivers, the trailers that are closest to being late go first. */
static double urgency_of(const tl_world *world, const tl_departure *departure, tl_time leaves)
{
    double spare_hours = isinf(departure->latest) ? 0 : departure->latest - leaves;
    double overdue = fmax(0, 1 - fmax(0, spare_hours) / URGENT_HOURS);
    return URGENT_RANK_HOURS * world->scenario->geography.speed * overdue -
           WAIT_PRICE_SHARE * world->scenario->geography.speed * (leaves - tl_now(world));
}

/* Whether a duty that goes on by the link might gain, and end within the limit on driving. */
static bool is_promising(const search *self, progress at, const tl_link_price *leg,
                         double most_worth)
{
    const tl_world *world = self->market->world;
    double way_home = leg->to == self->home ? 0 : tl_distance(world->map, leg->to, self->home);
    double left = self->most_driving_hours - at.driving_hours;
    /* No trailer is worth more than twice its leg. */
    double hope = leg->to == self->home ? 0 : tl_later(way_home, left * self->speed);
    return at.gain + most_worth - leg->distance + hope >= -ROUNDING;
}

static void try_link(search *self, progress at, int number)
{
    const tl_world *world = self->market->world;
    const tl_link_price *leg = &self->market->prices->links.items[number];
    const tl_link_departures *listed = &self->market->departures->by_link.items[number];
    int count = self->trial.leg_count;
    bool must_be_there = count == 0 && (!self->driver || leg->from != at.place);
    double most_worth = must_be_there ? listed->most_worth_there : listed->most_worth;
    if (most_worth == -INFINITY)
        return;
    tl_link *link = leg->link;
    drive_empty(self, &at, leg->from);
    at.driving_hours += leg->distance * self->hours_per_distance;
    bool is_turn = count < 2 && (leg->from == self->home || leg->to == self->home) &&
                   (count == 0 || link == self->trial.legs[0].link->back);
    if ((!is_turn && at.driving_hours + hours_between(self, leg->to, self->home) >
                         self->most_driving_hours + ROUNDING) ||
        !is_promising(self, at, leg, most_worth) || !is_pools_work(self, link))
        return;
    tl_time leaves = 0;
    double worth = 0;
    const tl_departure *departure =
        best_departure(self, link, at.time, must_be_there, &leaves, &worth);
    if (!departure)
        return;
    tl_trailer_in_sight *trailer = &self->market->departures->trailers.items[departure->trailer];
    double hitch_hours = leg->hours - leg->distance * self->hours_per_distance;
    at.place = link->to;
    at.time = let_in_at(self, link, trailer->load, leaves) + link->handling_hours - hitch_hours;
    at.gain += worth - leg->distance;
    if (!is_turn && at.time > self->start + MOST_DUTY_HOURS)
        return;
    if (is_unbegun(self))
        at.urgency = urgency_of(world, departure, leaves);
    self->trial.legs[self->trial.leg_count++] = (tl_duty_leg){link, trailer};
    trailer->is_taken = true;
    go_home(self, at);
    if (at.place != self->home && self->trial.leg_count < TL_MOST_DUTY_LEGS)
        extend(self, at);
    trailer->is_taken = false;
    self->trial.leg_count--;
}

/* The next leg starts where the driver is; or after an empty move, and ends at home. */
static void extend(search *self, progress at)
{
    const tl_link_prices *prices = self->market->prices;
    const tl_link_price *links = prices->links.items;
    const tl_link_departures *listed = self->market->departures->by_link.items;
    if (self->along) {
        if (self->trial.leg_count < self->link_count)
            try_link(self, at, self->along[self->trial.leg_count]);
        return;
    }
    for (int i = prices->first_from[at.place]; i >= 0; i = links[i].next_from)
        if (listed[i].first >= 0 && (links[i].to != at.place || at.place == self->home))
            try_link(self, at, i);
    for (int i = prices->first_to[self->home]; i >= 0; i = links[i].next_to)
        if (at.gain + listed[i].most_worth >= links[i].distance && links[i].from != at.place &&
            links[i].from != self->home)
            try_link(self, at, i);
}

static void set_out(search *self, progress start)
{
    self->speed = self->market->world->scenario->geography.speed;
    self->hours_per_distance = 1 / self->speed;
    self->start = start.time;
}

static tl_planned_duty best_from(search *self, progress start)
{
    set_out(self, start);
    extend(self, start);
    return self->best;
}

tl_planned_duty tl_best_new_duty(const tl_duty_market *market, tl_pool *pool)
{
    search self = {market, pool, pool->id.home, .most_driving_hours = MOST_DRIVING_HOURS};
    return best_from(&self, (progress){self.home, .time = tl_now(market->world)});
}

tl_planned_duty tl_best_timed_duty(const tl_duty_market *market, const tl_link *link)
{
    search self = {market, link->pool, link->from, .most_driving_hours = MOST_DRIVING_HOURS,
                   .trial.is_timed = true};
    progress start = {self.home, .time = tl_now(market->world),
                      .gain =
                          TIMED_EMPTY_HOPS * market->prices->links.items[link->number].distance};
    set_out(&self, start);
    try_link(&self, start, (int)link->number);
    if (self.best.leg_count == 0)
        try_link(&self, start, (int)link->back->number);
    return self.best;
}

tl_planned_duty tl_best_way_home(const tl_duty_market *market, tl_driver *driver, const int *along,
                                 int link_count)
{
    const tl_world *world = market->world;
    double way_home = tl_distance(world->map, driver->place, driver->home);
    /* The way here was no shorter than the way back. Gains are counted from going home empty. */
    search self = {market,
                   driver->pool,
                   driver->home,
                   driver,
                   .most_driving_hours = MOST_DRIVING_HOURS - tl_drive_hours(world, way_home),
                   along,
                   link_count};
    return best_from(&self,
                     (progress){driver->place, tl_known_free_at(world, driver), .gain = way_home});
}
