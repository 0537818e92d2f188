#include "models/dispatch/matching/shortlist.h"

#include <assert.h>

#include "models/dispatch/matching/sketch.h"

#define SMALL_POOL_PAIRS 256
#define SMALL_POOL_PAIRS_PER_NEW_LOAD 64
#define MOST_LISTED 5
#define DRIVERS_LOOKED_OVER 24
#define DRIVERS_PER_LINE 24 /* with fewer, a crowd's latest comers are seen too seldom */
#define SPARE_DRIVERS_LOOKED_OVER                                                                  \
    10 /* or as many more of any kind, by a load that needs no spare */
#define LOADS_LOOKED_OVER 16
#define LOADS_PER_LINE 12
#define MOST_PENDING 64
#define ENOUGH (SIZE_MAX / 4)
#define RELAY_DRIVERS_PER_LOAD 32
#define RELAY_LOADS_PER_LINE 6

typedef struct {
    tl_load *load;
    tl_pair pair;
    double score;
} candidate;

typedef struct {
    tl_driver *driver;
    tl_load *load;
    double price, dual;
} sketch;

/* The best so far, best first; and the sketches that have yet to be planned. */
typedef struct {
    size_t count, room, pending;
    double bar; /* the score to beat */
    candidate best[MOST_LISTED];
    sketch sketches[MOST_PENDING];
    double scores[MOST_PENDING]; /* of those */
} shortlist;

typedef struct {
    tl_world *world;
    const tl_pool *pool;
    tl_nearby *nearby;
    tl_round *round;
    tl_pair_price *view; /* NULL for the cost */
    bool all_allowed, any_booked;
} search;

static void start_list(shortlist *list, size_t room)
{
    assert(room > 0);
    list->count = list->pending = 0;
    list->room = room;
    list->bar = INFINITY;
}

static void plan_and_list(const search *seek, shortlist *list, const sketch *drawn)
{
    tl_pair pair = {.driver = drawn->driver};
    tl_pair_plan(seek->world, seek->round, drawn->load, &pair);
    double score = (seek->view ? drawn->price : pair.cost) - drawn->dual;
    if (score >= list->bar)
        return;
    size_t at = list->count < list->room ? list->count++ : list->count - 1;
    for (; at > 0 && list->best[at - 1].score > score; at--)
        list->best[at] = list->best[at - 1];
    list->best[at] = (candidate){drawn->load, pair, score};
    if (list->count == list->room)
        list->bar = list->best[list->count - 1].score;
}

/* Plans the sketches, best first, for as long as they clear the bar. */
static void plan_pending(const search *seek, shortlist *list)
{
    for (;;) {
        size_t best = 0;
        double least = list->bar;
        for (size_t i = 0; i < list->pending; i++) {
            best = list->scores[i] < least ? i : best;
            least = list->scores[i] < least ? list->scores[i] : least;
        }
        if (least >= list->bar)
            break;
        list->scores[best] = INFINITY;
        plan_and_list(seek, list, &list->sketches[best]);
    }
    list->pending = 0;
}

/* Sketches the pair if it is allowed, and returns whether it is. */
static inline __attribute__((always_inline)) bool consider(const search *seek, shortlist *list,
                                                           tl_driver *driver,
                                                           const tl_sketched_leg *leg,
                                                           double distance, double dual)
{
    tl_load *load = leg->load;
    if (!seek->all_allowed && !tl_can_haul(seek->world, driver, load))
        return false;
    double price =
        tl_sketch_price(seek->world, seek->round, seek->view ? seek->view : seek->round->cost,
                        driver, leg, distance);
    if (price - dual >= list->bar)
        return true;
    list->sketches[list->pending] = (sketch){driver, load, price, dual};
    list->scores[list->pending++] = price - dual;
    if (list->pending == MOST_PENDING)
        plan_pending(seek, list);
    return true;
}

/* No driver from this far, or farther, costs less. Only the present cost has such a floor. */
static double floor_of(const search *seek, const tl_load *load, double distance)
{
    if (seek->round->cost)
        return -INFINITY;
    tl_time arrival = tl_now(seek->world) + tl_drive_hours(seek->world, distance);
    return seek->round->weights.empty * distance +
           tl_wait_cost(seek->round, load, tl_later(arrival, load->can_start));
}

static void enter(const search *seek, shortlist *list)
{
    plan_pending(seek, list);
    for (size_t i = 0; i < list->count; i++)
        tl_round_add(seek->world, seek->round, list->best[i].load, &list->best[i].pair);
}

/* Keeps the best pair's load and driver from being taken as spare by others. */
static void reserve(const search *seek, shortlist *list)
{
    enter(seek, list);
    tl_row *row = list->count > 0 ? tl_round_find(seek->round, list->best[0].load) : NULL;
    if (row) {
        tl_driver_note *note = tl_note_on(seek->world, seek->round, list->best[0].pair.driver);
        row->is_planned = note->is_planned = true;
        note->dual = 0;
    }
}

/* Returns how many drivers of the line could haul the load, up to `most`; or ENOUGH once none from
 * so far can clear the bar. */
static size_t look_over(const search *seek, shortlist *list, const tl_line *line,
                        const tl_sketched_leg *leg, size_t most, bool spare_only)
{
    if (!line->first)
        return 0;
    const tl_load *load = leg->load;
    size_t found = 0;
    double distance = tl_distance(seek->world->map, line->place, tl_load_link(load)->from);
    double least = floor_of(seek, load, distance);
    if (isfinite(least) && list->count + list->pending >= list->room)
        plan_pending(seek, list);
    for (const tl_ticket *at = line->first; at && found < most; at = at->next) {
        if (least >= list->bar)
            return ENOUGH;
        const tl_driver_note *note = tl_note_on(seek->world, seek->round, at->holder);
        if (spare_only && note->is_planned)
            continue;
        double dual = note->is_planned ? note->dual : 0;
        found += (seek->all_allowed && least - dual >= list->bar) ||
                 consider(seek, list, at->holder, leg, distance, dual);
    }
    return found;
}

static void seek_drivers(const search *seek, tl_sketched_leg leg, size_t most)
{
    const tl_load *load = leg.load;
    const tl_pool *pool = seek->pool;
    const tl_place *near = tl_places_near(seek->world, seek->nearby, tl_load_link(load)->from);
    shortlist list;
    start_list(&list, MOST_LISTED);
    for (size_t found = 0; *near != TL_NO_PLACE && found < most; near++) {
        found += look_over(seek, &list, &pool->at_place[*near], &leg, DRIVERS_PER_LINE, false);
        found += look_over(seek, &list, &pool->coming_to[*near], &leg, DRIVERS_PER_LINE, false);
    }
    enter(seek, &list);
}

static void look_over_board(const search *seek, shortlist *list, const tl_board *board,
                            const tl_sketched_leg *leg)
{
    for (uint32_t i = 0; i < board->count; i++)
        look_over(seek, list, board->postings[i].line, leg, 1, true);
}

/* A free driver is sought first, being surer than one who is coming. */
static void seek_spare_driver(const search *seek, tl_sketched_leg leg)
{
    const tl_load *load = leg.load;
    const tl_pool *pool = seek->pool;
    const tl_place *near = tl_places_near(seek->world, seek->nearby, tl_load_link(load)->from);
    shortlist list;
    start_list(&list, 1);
    for (size_t found = 0; *near != TL_NO_PLACE && found < SPARE_DRIVERS_LOOKED_OVER; near++)
        found += look_over(seek, &list, &pool->at_place[*near], &leg, MOST_LISTED, true);
    if (list.count + list.pending == 0) {
        look_over_board(seek, &list, &pool->free_by_place, &leg);
        look_over_board(seek, &list, &pool->coming_by_place, &leg);
    }
    reserve(seek, &list);
}

/* Booked loads and the others get a list each, lest the many crowd out the pressing. */
static void seek_loads(const search *seek, tl_driver *driver, bool booked)
{
    const tl_world *world = seek->world;
    const tl_place *near = tl_places_near(seek->world, seek->nearby, driver->place);
    shortlist list;
    start_list(&list, MOST_LISTED);
    /* A pair that costs more than its load pays now would not change the matching. A driver who
     * is due home suits few loads, and lists them all the same. */
    list.bar = seek->view || tl_is_due_home(world, driver) ? INFINITY : 0;
    size_t seen = 0;
    for (; *near != TL_NO_PLACE && seen < LOADS_LOOKED_OVER; near++) {
        const tl_link *link = world->direct_links[*near];
        size_t last = seen + LOADS_PER_LINE;
        for (const tl_ticket *at = link ? link->waiting.first : NULL; at && seen < last;
             at = at->next) {
            tl_load *load = at->holder;
            if ((load->can_start > tl_now(world)) != booked)
                continue;
            seen++;
            const tl_row *row = tl_round_find(seek->round, load);
            if (row && row->is_new && !seek->view)
                continue;
            tl_sketched_leg leg = tl_sketch_leg(world, load, row);
            consider(seek, &list, driver, &leg, tl_distance(world->map, driver->place, *near),
                     row ? row->dual : seek->round->largest_dual);
        }
    }
    enter(seek, &list);
}

static bool is_settled(const tl_row *row)
{
    return row->is_planned || row->may_wait;
}

/* The first load of the line that no plan has, and that the driver could take. */
static tl_load *first_spare_load(const search *seek, const tl_line *line, const tl_driver *driver)
{
    const tl_load *first = tl_first_load_for(seek->world, line, driver, INFINITY);
    size_t refused = 0;
    for (const tl_ticket *at = first ? &first->ticket : NULL; at && refused < LOADS_PER_LINE;
         at = at->next) {
        const tl_row *row = tl_round_find(seek->round, at->holder);
        if (row && is_settled(row))
            continue;
        if (tl_can_haul(seek->world, driver, at->holder))
            return at->holder;
        refused++;
    }
    return NULL;
}

/* Looks at every line however far, and counts a load's wait for it, so that none is left for ever.
 */
static void seek_spare_load(const search *seek, tl_driver *driver)
{
    const tl_board *waiting = &seek->pool->waiting;
    shortlist list;
    start_list(&list, MOST_LISTED);
    for (uint32_t i = 0; i < waiting->count; i++) {
        tl_load *load = first_spare_load(seek, waiting->postings[i].line, driver);
        if (!load)
            continue;
        tl_sketched_leg leg = tl_sketch_leg(seek->world, load, NULL);
        consider(seek, &list, driver, &leg,
                 tl_distance(seek->world->map, driver->place, waiting->postings[i].place),
                 seek->view
                     ? 0
                     : tl_wait_cost(seek->round, load, tl_now(seek->world) + TL_HOURS_PER_DAY));
    }
    reserve(seek, &list);
}

/* Those due home do not count, since few loads suit them. */
static size_t count_spare_drivers(const search *seek, const tl_board *board, size_t most)
{
    size_t count = 0;
    for (uint32_t i = 0; i < board->count && count < most; i++)
        for (const tl_ticket *at = board->postings[i].line->first; at && count < most;
             at = at->next)
            count += !tl_note_on(seek->world, seek->round, at->holder)->is_planned &&
                     !tl_is_due_home(seek->world, at->holder);
    return count;
}

static void renew_unplanned_loads(const search *seek)
{
    const tl_board *waiting = &seek->pool->waiting;
    for (uint32_t i = 0; i < waiting->count; i++)
        for (const tl_ticket *at = waiting->postings[i].line->first; at; at = at->next) {
            tl_row *row = tl_round_enter(seek->world, seek->round, at->holder);
            if (row && !is_settled(row))
                row->is_new = true;
        }
}

/* A driver who is due home searches only once: later loads come to look. */
static void list_driver(const search *seek, tl_driver *driver, bool is_backlog)
{
    tl_driver_note *note = tl_note_on(seek->world, seek->round, driver);
    bool is_new = !note->is_listed || note->listed_free_at != driver->free_at;
    note->is_listed = true;
    note->listed_free_at = driver->free_at;
    if (is_new)
        seek_loads(seek, driver, false);
    if (is_new && seek->any_booked)
        seek_loads(seek, driver, true);
    if (is_backlog && !note->is_planned && (is_new || !tl_is_due_home(seek->world, driver)))
        seek_spare_load(seek, driver);
}

/* Without a backlog only those who have joined since the last time have anything to seek. */
static void list_drivers(const search *seek, const tl_board *board, uint64_t *joins_seen,
                         bool is_backlog)
{
    uint64_t joins = is_backlog ? 0 : *joins_seen;
    *joins_seen = board->joins;
    for (uint32_t i = 0; i < board->count; i++) {
        const tl_line *line = board->postings[i].line;
        for (const tl_ticket *at = line->last_serial > joins ? tl_first_newcomer(line->first, joins)
                                                             : NULL;
             at; at = tl_first_newcomer(at->next, joins))
            list_driver(seek, at->holder, is_backlog);
    }
}

/* Spare partners are sought by whichever side is the fewer. */
void tl_list_newcomers(tl_world *world, const tl_pool *pool, tl_nearby *nearby, tl_round *round)
{
    search seek = {world, pool, nearby, round, .all_allowed = tl_can_always_haul(world, pool)};
    size_t unplanned = pool->waiting.holders, unplanned_old = unplanned;
    for (size_t i = 0; i < round->rows.count; i++) {
        seek.any_booked |= round->rows.items[i].load->can_start > tl_now(world);
        unplanned -= is_settled(&round->rows.items[i]);
        unplanned_old -= is_settled(&round->rows.items[i]) || round->rows.items[i].is_new;
    }
    size_t spare = count_spare_drivers(&seek, &pool->free_by_place, unplanned);
    if (spare < unplanned)
        spare += count_spare_drivers(&seek, &pool->coming_by_place, unplanned);
    bool is_backlog = spare < unplanned;
    if (!is_backlog && unplanned_old > 0)
        renew_unplanned_loads(&seek);

    for (size_t i = 0; i < round->rows.count; i++) {
        tl_row *row = &round->rows.items[i];
        if (!row->is_new)
            continue;
        row->last_start = tl_last_start(world, row->load);
        tl_sketched_leg leg = tl_sketch_leg(world, row->load, row);
        bool needs_spare = !row->may_wait && !is_backlog;
        seek_drivers(&seek, leg,
                     DRIVERS_LOOKED_OVER + (needs_spare ? 0 : SPARE_DRIVERS_LOOKED_OVER));
        if (needs_spare)
            seek_spare_driver(&seek, leg);
    }
    seek.view = round->drivers_view;
    list_drivers(&seek, &pool->free_by_place, &round->free_joins, is_backlog);
    list_drivers(&seek, &pool->coming_by_place, &round->coming_joins, is_backlog);
}

bool tl_is_small(const tl_pool *pool, const tl_round *round)
{
    size_t new_loads = 0;
    for (size_t i = 0; i < round->rows.count; i++)
        new_loads += round->rows.items[i].is_new;
    size_t pairs =
        pool->waiting.holders * (pool->free_by_place.holders + pool->coming_by_place.holders);
    return pairs <= SMALL_POOL_PAIRS || pairs <= SMALL_POOL_PAIRS_PER_NEW_LOAD * new_loads;
}

static void list_pair(tl_world *world, tl_round *round, tl_driver *driver, tl_load *load)
{
    tl_pair pair = {.driver = driver};
    tl_pair_plan(world, round, load, &pair);
    tl_round_add(world, round, load, &pair);
}

static void list_board(tl_world *world, tl_round *round, const tl_board *board, tl_load *load)
{
    for (uint32_t i = 0; i < board->count; i++)
        for (const tl_ticket *at = board->postings[i].line->first; at; at = at->next)
            if (tl_can_haul(world, at->holder, load))
                list_pair(world, round, at->holder, load);
}

/* Starts from the first load of the line that any free driver could take. */
static void list_relay_line(tl_world *world, tl_round *round, const tl_line *line,
                            size_t most_drivers)
{
    const tl_link *link = tl_load_link(line->first->holder);
    tl_driver *driver = NULL;
    const tl_load *first = NULL;
    while (!first && (driver = tl_next_for_turn(world, link, driver)))
        first = tl_first_load_for(world, line, driver, INFINITY);
    const tl_ticket *at = first ? &first->ticket : NULL;
    for (size_t seen = 0; at && seen < RELAY_LOADS_PER_LINE; at = at->next, seen++) {
        driver = NULL;
        for (size_t found = 0;
             found < most_drivers && (driver = tl_next_for_turn(world, link, driver));)
            if (tl_can_haul(world, driver, at->holder)) {
                list_pair(world, round, driver, at->holder);
                found++;
            }
    }
}

void tl_list_afresh(tl_world *world, const tl_pool *pool, tl_round *round)
{
    size_t drivers = pool->waiting.holders + MOST_LISTED;
    for (uint32_t i = 0; i < pool->waiting.count; i++) {
        const tl_line *line = pool->waiting.postings[i].line;
        if (pool->fleet->works_in_turns)
            list_relay_line(world, round, line,
                            drivers < RELAY_DRIVERS_PER_LOAD ? drivers : RELAY_DRIVERS_PER_LOAD);
        for (const tl_ticket *at = line->first; at && !pool->fleet->works_in_turns; at = at->next) {
            list_board(world, round, &pool->free_by_place, at->holder);
            list_board(world, round, &pool->coming_by_place, at->holder);
        }
    }
}
