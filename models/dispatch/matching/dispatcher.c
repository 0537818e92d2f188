#include "models/dispatch/matching/dispatcher.h"

#include "models/dispatch/matching/pricing.h"
#include "models/dispatch/matching/shortlist.h"

/* How soon to look again at a load whose driver is overdue. */
#define OVERDUE_HOURS 0.25
#define LEAST_SET_ASIDE_HOURS 1.0

tl_dispatcher *tl_dispatcher_open(tl_world *world, tl_matcher *match, tl_pair_price *cost,
                                  tl_pair_price *drivers_view)
{
    tl_dispatcher *self = tl_arena_array(&world->arena, tl_dispatcher, 1);
    size_t drivers = world->plan->roster.members;
    tl_driver_note *notes = tl_arena_array(&world->arena, tl_driver_note, 2 * drivers);
    tl_going_rate *rates = tl_arena_array(&world->arena, tl_going_rate, world->map->place_count);
    if (!self || !notes || !rates)
        return NULL;
    self->match = match;
    self->going_rates = rates;
    self->road = self->relay =
        (tl_round){cost, drivers_view, .weights = tl_weights_of(world->scenario), .notes = notes};
    self->relay.notes += drivers;
    return world->policy_state = self;
}

/* The matchers keep nothing from one epoch to the next. */
void tl_dispatcher_copy(tl_world *world, const void *state, const tl_relocation *moved)
{
    const tl_dispatcher *original = state;
    tl_dispatcher *self = world->policy_state = tl_relocated(moved, original);
    *self = (tl_dispatcher){original->match,  tl_relocated(moved, original->going_rates),
                            original->road,   original->relay,
                            original->nearby, .on_send = original->on_send};
    tl_nearby_relocate(world, &self->nearby, moved);
    bool has_road = tl_round_own(&self->road, moved);
    if (!tl_round_own(&self->relay, moved) || !has_road)
        tl_out_of_memory(world->arena.error);
}

void tl_dispatcher_close(tl_world *world)
{
    tl_dispatcher *self = world->policy_state;
    tl_round_free(&self->road);
    tl_round_free(&self->relay);
    tl_matching_workspace_free(&self->workspace);
    free(self->stable_arcs.items);
    free(self->arcs.items);
    free(self->first_arc.items);
    free(self->start_duals.items);
    free(self->start_columns.items);
}

void tl_dispatcher_on_load_ready(tl_world *world, tl_load *load)
{
    tl_dispatcher *self = world->policy_state;
    if (tl_load_link(load)->pool->fleet->works_in_turns)
        return;
    tl_time from = tl_worth_planning_from(world, &self->nearby, load);
    if (from > tl_now(world) + LEAST_SET_ASIDE_HOURS) {
        tl_set_aside(world, load, from);
        return;
    }
    tl_row *row = tl_round_enter(world, &self->road, load);
    if (row)
        row->is_new = true;
}

static void forget_plans(const tl_world *world, tl_round *round)
{
    for (size_t column = 0; column < round->columns.count; column++)
        tl_note_on(world, round, round->columns.items[column].driver)->is_planned = false;
}

static bool gather(tl_world *world, tl_dispatcher *self, const tl_pool *pool, tl_round *round)
{
    if (!pool->fleet->works_in_turns && !tl_is_small(pool, round)) {
        tl_round_open(world, pool, round);
        tl_list_newcomers(world, pool, &self->nearby, round);
    } else {
        forget_plans(world, round);
        tl_round_empty(round);
        tl_list_afresh(world, pool, round);
    }
    if (!tl_round_close(world, round))
        return false;
    tl_price_waiting(world, self->going_rates, round);
    return true;
}

/* When a free driver must leave so as not to start the load any later: at the last epoch before
 * that. A driver who would otherwise be off home is not kept waiting. */
static tl_time last_chance(const tl_world *world, const tl_pair *pair)
{
    const tl_driver *driver = pair->driver;
    double spare_hours = pair->start - pair->arrival - world->scenario->dispatch.epoch_hours;
    bool would_leave = tl_is_due_home(world, driver) ||
                       (tl_fleet_of(driver)->goes_home_when_idle && driver->place != driver->home);
    return spare_hours > TL_ROUNDING_HOURS && !would_leave
               ? tl_now(world) + spare_hours + TL_ROUNDING_HOURS / 2
               : tl_now(world);
}

typedef struct {
    size_t planned; /* loads that have a driver for later, or can wait for one */
    bool changed;   /* a pair has been sent, or has lapsed */
    tl_time look_again;
} result;

static void look_again(result *so_far, tl_time time)
{
    so_far->planned++;
    so_far->look_again = time < so_far->look_again ? time : so_far->look_again;
}

/* Its price rises as time passes, though nothing else may change. */
static void let_wait(const tl_world *world, const tl_row *row, result *so_far)
{
    double hours = fmax(row->spare_hours - world->scenario->dispatch.epoch_hours, OVERDUE_HOURS);
    look_again(so_far, fmin(tl_now(world) + hours, row->waits_until));
}

static tl_pair planned_pair(const tl_round *round, const tl_row *row)
{
    const tl_pair *pair = &round->pairs.items[row->begin];
    while (pair->column != row->plan)
        pair++;
    return *pair;
}

static void carry_out(tl_world *world, const tl_round *round, const tl_row *row, tl_driver *driver,
                      result *so_far)
{
    tl_dispatcher *self = world->policy_state;
    tl_load *load = row->load;
    /* A coming driver may go to the shop, or quit, and so never be announced. */
    if (driver->state != TL_DRIVER_FREE) {
        look_again(so_far, tl_later(driver->expected_free_at, tl_now(world) + OVERDUE_HOURS));
        return;
    }
    if (!tl_can_haul(world, driver, load)) {
        so_far->changed = true;
        return;
    }
    tl_pair pair = planned_pair(round, row);
    if (pair.priced_at < tl_now(world))
        tl_pair_plan(world, round, load, &pair);
    tl_time leave = fmin(last_chance(world, &pair), load->deadline);
    if (leave > tl_now(world)) {
        look_again(so_far, leave);
        return;
    }
    if (round == &self->road)
        tl_note_going_rate(world, round, load, &pair, self->going_rates);
    if (self->on_send)
        self->on_send(world, load, &pair);
    tl_assign(world, driver, load);
    so_far->changed = true;
}

static result follow(tl_world *world, tl_round *round, const int *columns)
{
    result so_far = {.look_again = INFINITY};
    forget_plans(world, round);
    for (size_t i = 0; i < round->rows.count; i++) {
        tl_row *row = &round->rows.items[i];
        row->is_new = false;
        row->is_planned = columns[i] != TL_UNMATCHED && columns[i] < (int)round->columns.count;
        row->plan = row->is_planned ? columns[i] : TL_UNMATCHED;
        if (!row->is_planned) {
            if (row->may_wait)
                let_wait(world, row, &so_far);
            continue;
        }
        tl_driver *driver = round->columns.items[row->plan].driver;
        tl_note_on(world, round, driver)->is_planned = true;
        carry_out(world, round, row, driver, &so_far);
    }
    return so_far;
}

/* Whether a free driver has no plan, and is not merely hoping for a load home. */
static bool has_idle_driver(const tl_world *world, const tl_pool *pool, const tl_round *round)
{
    const tl_board *board = &pool->free_by_place;
    for (uint32_t i = 0; i < board->count; i++)
        for (const tl_ticket *at = board->postings[i].line->first; at; at = at->next)
            if (pool->fleet->works_in_turns || (!tl_note_on(world, round, at->holder)->is_planned &&
                                                !tl_is_due_home(world, at->holder)))
                return true;
    return false;
}

void tl_dispatcher_on_epoch(tl_world *world, tl_pool *pool)
{
    tl_dispatcher *self = world->policy_state;
    tl_round *round = pool->fleet->works_in_turns ? &self->relay : &self->road;
    result last;
    do {
        const int *columns =
            gather(world, self, pool, round) ? self->match(world, self, round) : NULL;
        if (!columns)
            return;
        last = follow(world, round, columns);
    } while (last.changed && last.planned < pool->waiting.holders &&
             has_idle_driver(world, pool, round));
    if (isfinite(last.look_again))
        tl_request_epoch(world, pool, last.look_again);
}
