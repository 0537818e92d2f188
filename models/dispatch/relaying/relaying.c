#include "models/dispatch/relaying/relaying.h"

#include "models/dispatch/relaying/booking.h"
#include "models/dispatch/relaying/meetings.h"
#include "models/dispatch/relaying/timed_turns.h"

/* Between looks at trailers that are held, where dispatch.epoch is 0. */
#define LOOK_AGAIN_HOURS 0.25

/* What is left of a driver's duty, after the present leg. Only the first trailer is kept, and each
 * epoch may put a more urgent one in its place. */
typedef struct {
    int links[TL_MOST_DUTY_LEGS];
    int link_count;
    tl_load_name next_load;
} driver_plan;

typedef struct {
    tl_link_prices prices;
    tl_departures departures;
    tl_hop_timetable timetable;
    driver_plan *plans;   /* by driver */
    tl_work_dates *dates; /* likewise */
    tl_event epoch;
    tl_time epoch_at; /* INFINITY while none is asked for */
    tl_time last_epoch;
    TL_VECTOR(tl_planned_duty) duties; /* within one epoch */
} relay_planner;

static tl_handler hold_epoch;

static void ask_for_epoch(tl_world *world, tl_time time)
{
    relay_planner *self = world->relay_state;
    time = tl_epoch_from(world, time);
    if (time >= self->epoch_at)
        return;
    tl_calendar_cancel(&world->calendar, self->epoch);
    /* After the pools' own epochs, at which a caller who steps the world has the first say. */
    self->epoch = tl_calendar_schedule(&world->calendar, time, TL_PHASE_EXPIRE, hold_epoch, NULL);
    self->epoch_at = time;
}

static double epoch_hours(const tl_world *world)
{
    double hours = world->scenario->dispatch.epoch_hours;
    return hours > 0 ? hours : LOOK_AGAIN_HOURS;
}

static tl_duty_market market_of(tl_world *world)
{
    relay_planner *self = world->relay_state;
    return (tl_duty_market){world, &self->prices, &self->departures, self->dates};
}

static driver_plan *plan_of(const tl_world *world, const tl_driver *driver)
{
    return &((relay_planner *)world->relay_state)->plans[driver - world->drivers];
}

/* The trailer that the driver is to take next, if it stands in its line. */
static tl_load *planned_load(const tl_world *world, const tl_driver *driver)
{
    const driver_plan *plan = plan_of(world, driver);
    tl_load *load = plan->link_count > 0 ? tl_named_load(world, plan->next_load) : NULL;
    return load && tl_is_waiting(load) && tl_load_link(load)->number == (size_t)plan->links[0]
               ? load
               : NULL;
}

static void note_plan(tl_world *world, const tl_planned_duty *duty, int first)
{
    driver_plan *plan = plan_of(world, duty->driver);
    plan->link_count = 0;
    for (int i = first; i < duty->leg_count; i++)
        plan->links[plan->link_count++] = (int)duty->legs[i].link->number;
    if (plan->link_count > 0)
        plan->next_load = tl_name_load(duty->legs[first].trailer->load);
}

static void send(tl_world *world, tl_driver *driver, tl_load *load)
{
    relay_planner *self = world->relay_state;
    self->prices.links.items[tl_load_link(load)->number].loads_since++;
    tl_note_work(world, driver, &self->dates[driver - world->drivers]);
    if (driver->state == TL_DRIVER_UNSEATED)
        tl_hand_over_tractor(world, driver);
    tl_assign_leg(world, driver, load);
}

/* Books the duty's trailers on its links, and sends the driver if the first is there. */
static void adopt(tl_world *world, const tl_planned_duty *duty)
{
    relay_planner *self = world->relay_state;
    for (const tl_duty_leg *leg = duty->legs; leg < duty->legs + duty->leg_count; leg++) {
        tl_trailer_in_sight *trailer = leg->trailer;
        tl_leg_note *note = &self->departures.notes.items[trailer->load->slot];
        trailer->is_taken = true;
        note->promised_at = tl_now(world);
        if (leg->link != trailer->booked &&
            !tl_take_route(world, &self->prices, trailer->load, trailer->before, leg->link,
                           world->links.items[note->delivery]))
            return;
    }
    tl_driver_state state = duty->driver->state;
    bool starts =
        duty->legs[0].trailer->is_there && state != TL_DRIVER_HAULING && state != TL_DRIVER_AT_GATE;
    note_plan(world, duty, starts);
    if (starts)
        send(world, duty->driver, duty->legs[0].trailer->load);
}

/* Drivers keep the links that they were sent for, before the others choose. */
static void plan_ways_home(const tl_duty_market *market, bool as_planned)
{
    tl_world *world = market->world;
    for (size_t i = 0; i < market->departures->away.count; i++) {
        tl_driver *driver = market->departures->away.items[i];
        driver_plan *plan = plan_of(world, driver);
        if (!driver || (plan->link_count > 0) != as_planned)
            continue;
        tl_planned_duty duty =
            tl_best_way_home(market, driver, as_planned ? plan->links : NULL, plan->link_count);
        plan->link_count = 0;
        if (duty.leg_count > 0) {
            market->departures->away.items[i] = NULL;
            adopt(world, &duty);
        } else if (!as_planned && driver->state == TL_DRIVER_AWAITING_RETURN) {
            tl_return_empty(world, driver);
        }
    }
}

static bool is_still_open(const tl_planned_duty *duty)
{
    for (int i = 0; i < duty->leg_count; i++)
        if (duty->legs[i].trailer->is_taken)
            return false;
    return true;
}

/* A turn is cancelled if it has no driver, no tractor, or no trailer either way. */
static void start_timed_turns(const tl_duty_market *market, const tl_timed_hop *hop,
                              double since_hours)
{
    const tl_link *link = market->world->links.items[hop->link];
    for (int left = tl_call_timed_turns(market, hop, since_hours); left > 0; left--) {
        tl_planned_duty duty = tl_best_timed_duty(market, link);
        if (duty.leg_count == 0)
            break;
        adopt(market->world, &duty);
    }
}

/* Greedy set packing: the best duty of all yards goes first, and its yard then offers its next. */
static void start_duties(const tl_duty_market *market)
{
    tl_world *world = market->world;
    relay_planner *self = world->relay_state;
    if (!tl_vector_reserve(&self->duties, world->pools.count)) {
        tl_out_of_memory(world->arena.error);
        return;
    }
    tl_planned_duty *duties = self->duties.items;
    size_t count = 0;
    for (size_t i = 0; i < world->pools.count; i++) {
        tl_pool *pool = world->pools.items[i];
        if (tl_has_one_home(pool) && pool->at_place->first) {
            duties[count] = tl_best_new_duty(market, pool);
            count += duties[count].leg_count > 0;
        }
    }
    while (count > 0 && world->arena.error->status == TL_OK) {
        tl_planned_duty *best = duties;
        for (tl_planned_duty *duty = duties; duty < duties + count; duty++)
            best = duty->rank > best->rank ? duty : best;
        if (is_still_open(best))
            adopt(world, best);
        *best = tl_best_new_duty(market, best->driver->pool);
        if (best->leg_count == 0)
            *best = duties[--count];
    }
}

static void start_meetings(const tl_duty_market *market)
{
    tl_meeting meeting;
    for (size_t i = 0; i < market->departures->trailers.count; i++)
        if (tl_find_meeting(market, &market->departures->trailers.items[i], &meeting)) {
            adopt(market->world, &meeting.duties[0]);
            adopt(market->world, &meeting.duties[1]);
        }
}

/* Only a trailer that is kept waiting by a lack of drivers is part of the backlog. */
static void mark_held(tl_world *world, const tl_departures *departures)
{
    for (size_t i = 0; i < departures->trailers.count; i++) {
        const tl_trailer_in_sight *trailer = &departures->trailers.items[i];
        bool is_held = trailer->held_until > tl_now(world) || trailer->is_taken;
        if (trailer->is_there && is_held != trailer->load->is_held)
            tl_hold(world, trailer->load, is_held);
    }
}

static void hold_epoch(void *context, void *subject)
{
    (void)subject;
    tl_world *world = context;
    relay_planner *self = world->relay_state;
    self->epoch_at = INFINITY;
    double since_hours = fmin(epoch_hours(world), tl_now(world) - self->last_epoch);
    self->last_epoch = tl_now(world);
    if (!tl_link_prices_update(world, &self->prices) ||
        !tl_list_departures(world, &self->prices, &self->departures))
        return;
    tl_duty_market market = market_of(world);
    /* First, since a driver on the road can be promised a trailer that is yet to come. */
    for (size_t i = 0; i < self->timetable.hop_count; i++)
        start_timed_turns(&market, &self->timetable.hops[i], since_hours);
    plan_ways_home(&market, true);
    plan_ways_home(&market, false);
    start_duties(&market);
    start_meetings(&market);
    mark_held(world, &self->departures);
    if (self->departures.trailers.count > 0)
        ask_for_epoch(world, tl_now(world) + epoch_hours(world) - TL_ROUNDING_HOURS);
}

void tl_relay_planner_book(tl_world *world, tl_load *load)
{
    relay_planner *self = world->relay_state;
    if (!self || !tl_link_prices_update(world, &self->prices))
        return;
    tl_book_route(world, &self->prices, load);
    tl_note_booking(world, &self->departures, load);
}

bool tl_relay_planner_haul_homeward(tl_world *world, tl_driver *driver, tl_load *planned)
{
    relay_planner *self = world->relay_state;
    return self && tl_hand_over_near_home(world, &self->prices, driver, planned);
}

static void take_planned_load(tl_world *world, tl_driver *driver, tl_load *load)
{
    driver_plan *plan = plan_of(world, driver);
    plan->link_count--;
    for (int i = 0; i < plan->link_count; i++)
        plan->links[i] = plan->links[i + 1];
    send(world, driver, load);
}

static bool has_appointment(const tl_load *load)
{
    tl_leg_kind kind = tl_load_link(load)->kind;
    return !isnan(tl_start_appointment(load, kind)) || !isnan(tl_end_appointment(load, kind));
}

/* A local leg that has no partner to wait for, or an appointment to keep, need not wait for an
 * epoch. */
static bool starts_at_once(const tl_world *world, const tl_load *load)
{
    const relay_planner *self = world->relay_state;
    const tl_link *link = tl_load_link(load);
    bool is_promised = self->departures.notes.items[load->slot].promised_at == self->last_epoch &&
                       self->departures.notes.items[load->slot].link == (int)link->number;
    return link->kind != TL_LEG_HOP && !is_promised &&
           (link->from == link->to || has_appointment(load));
}

static void start_at_once(tl_world *world, tl_load *load)
{
    relay_planner *self = world->relay_state;
    tl_link *link = tl_load_link(load);
    tl_trailer_in_sight trailer = {.load = load};
    tl_planned_duty duty = {
        {{link, &trailer}},
        1,
        .driving_hours = tl_drive_hours(world, self->prices.links.items[link->number].turn_price),
        .other_hours = link->handling_hours};
    tl_duty_market market = market_of(world);
    duty.driver = tl_driver_for_duty(&market, link->pool, &duty);
    if (duty.driver &&
        tl_estimate_haul(world, duty.driver, load, false).start <=
            (link->kind == TL_LEG_PICKUP ? load->deadline + TL_ROUNDING_HOURS : INFINITY)) {
        note_plan(world, &duty, 1);
        send(world, duty.driver, load);
    }
}

static void note_load(tl_world *world, tl_load *load)
{
    relay_planner *self = world->relay_state;
    tl_link *link = tl_load_link(load);
    if (link->kind == TL_LEG_DIRECT || !tl_link_prices_update(world, &self->prices))
        return;
    ask_for_epoch(world, tl_now(world));
    for (const tl_ticket *at = link->returning.first; at; at = at->next) {
        tl_driver *driver = at->holder;
        if (driver->state == TL_DRIVER_AWAITING_RETURN && planned_load(world, driver) == load) {
            take_planned_load(world, driver, load);
            return;
        }
    }
    /* A leg with an appointment joins its line at the last moment, so it cannot wait its turn. */
    if (starts_at_once(world, load) &&
        (link->waiting.first == &load->ticket || has_appointment(load)))
        start_at_once(world, load);
    else
        tl_hold(world, load, link->from != link->to);
}

static void note_driver(tl_world *world, tl_driver *driver)
{
    const tl_board *board = &driver->pool->waiting;
    for (uint32_t i = 0; i < board->count && driver->state == TL_DRIVER_FREE; i++) {
        tl_load *load = board->postings[i].line->first->holder;
        if (tl_load_link(load)->from == tl_load_link(load)->to && starts_at_once(world, load))
            start_at_once(world, load);
    }
}

/* Whether waiting for the next epoch could cost the driver a night on the road. */
static bool must_leave(const tl_world *world, const tl_driver *driver, double other_hours)
{
    double hours = tl_drive_hours(world, tl_distance(world->map, driver->place, driver->home));
    double slack = tl_duty_slack_hours(&driver->duty, driver->rules, tl_now(world), hours, 0);
    return slack >= 0 && slack < other_hours;
}

void tl_relay_planner_meet(tl_world *world, tl_driver *driver)
{
    tl_load *load = planned_load(world, driver);
    driver_plan *plan = plan_of(world, driver);
    if (load && !must_leave(world, driver, tl_load_link(load)->handling_hours)) {
        take_planned_load(world, driver, load);
    } else if (load || plan->link_count == 0 || must_leave(world, driver, epoch_hours(world))) {
        plan->link_count = 0;
        tl_return_empty(world, driver);
    } else {
        ask_for_epoch(world, tl_now(world));
    }
}

/* The pairs are made at the epochs. */
tl_driver *tl_relay_planner_driver_for_return(const tl_world *world, const tl_load *load)
{
    (void)world;
    (void)load;
    return NULL;
}

tl_load *tl_relay_planner_load_for_return(const tl_world *world, const tl_driver *driver,
                                          const tl_link *way_back)
{
    tl_load *load = planned_load(world, driver);
    return load && tl_load_link(load) == way_back ? load : NULL;
}

/* Trailers may go either way on a hop that the design uses one way. */
static void open_ways_back(tl_world *world)
{
    for (size_t i = 0; i < world->network->link_count; i++) {
        const tl_link *link = world->links.items[i];
        if (link->kind == TL_LEG_HOP && !link->back)
            tl_open_link(world, TL_LEG_HOP, link->to, link->from);
    }
}

static bool open_planner(tl_world *world)
{
    if (world->scenario->network.mode == TL_POINT_TO_POINT)
        return true;
    relay_planner *self = world->relay_state = tl_arena_array(&world->arena, relay_planner, 1);
    if (!self)
        return false;
    self->epoch_at = INFINITY;
    self->plans = tl_arena_array(&world->arena, driver_plan, world->plan->roster.members);
    self->dates = tl_arena_array(&world->arena, tl_work_dates, world->plan->roster.members);
    open_ways_back(world);
    return self->plans && self->dates &&
           tl_draw_timetable(world->plan, &world->arena, &self->timetable) &&
           tl_link_prices_open(world, &self->prices);
}

static void copy_planner(tl_world *world, const void *state, const tl_relocation *moved)
{
    relay_planner *self = world->relay_state = tl_relocated(moved, state);
    if (!self)
        return;
    *self = (relay_planner){self->prices,
                            self->departures,
                            self->timetable,
                            tl_relocated(moved, self->plans),
                            tl_relocated(moved, self->dates),
                            self->epoch,
                            self->epoch_at,
                            .last_epoch = self->last_epoch};
    TL_RELOCATE(moved, self->timetable.hops);
    bool has_prices = tl_link_prices_own(&self->prices, moved);
    if (!tl_departures_own(&self->departures) || !has_prices)
        tl_out_of_memory(world->arena.error);
}

static void close_planner(tl_world *world)
{
    relay_planner *self = world->relay_state;
    if (!self)
        return;
    tl_vector_free(&self->prices.links);
    tl_vector_free(&self->duties);
    tl_departures_free(&self->departures);
}

const tl_policy tl_relay_planner = {
    .name = "planner",
    .open = open_planner,
    .copy = copy_planner,
    .close = close_planner,
    .on_load_ready = note_load,
    .on_driver_free = note_driver,
    TL_RELAY_PLANNER_HOOKS,
};
