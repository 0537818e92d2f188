/* Only a few of all pairs are weighed. A load keeps the truck that it has and that truck's nearest
 * rivals, by their cost less their dual in the last plan. Now and then it looks over a sample of
 * others, the more often the nearer its start, so its truck goes on improving while it is booked.
 * Drivers who are hard to suit look over the loads too, and bid for the best. */
#include "models/dispatch/fleet_prices.h"
#include "models/dispatch/planner/glances.h"
#include "models/dispatch/planner/homing.h"

/* A load's search adds so many candidates at most, and it keeps so many. */
#define TRUCKS_LISTED 4
#define TRUCKS_KEPT 6
#define LOADS_LISTED 3 /* by a driver's search; no more than by a load's */

#define TRUCKS_SAMPLED 40
#define TRUCKS_SAMPLED_AFRESH 64 /* for a load that has no good truck */
#define TRUCKS_REGIONS 6
#define LOADS_SAMPLED 32
#define LOADS_REGIONS 12

/* A plan with no more pairs than this weighs them all. */
#define SMALL_PLAN_PAIRS 400

/* In hauls: by how much a pair may be worse than the best, to become a candidate and to stay one;
 * and by how much a load's best may grow worse before it looks again at once. */
#define RIVAL_HAULS 0.01
#define KEPT_RIVAL_HAULS 0.2
#define SETBACK_HAULS 0.1

/* A load looks again when this share of the time until it can start has passed. Among few
 * loads each booking changes much, and they look in every plan, and further. */
#define FEW_ROWS 64
#define SEEK_SHARE 0.5

/* When a driver looks for loads: see should_bid. */
#define BIDS_AHEAD_HOURS 12.0
#define BIDS_EVERY_HOURS 8.0
#define HOMEWARD_JOBS 5.0

/* The best sketches so far, best first. A score is a cost less a dual. */
typedef struct {
    int count, room;
    double bar; /* the score to beat */
    double scores[TRUCKS_LISTED];
    tl_pairing pairs[TRUCKS_LISTED];
} shortlist;

static inline void open_list(shortlist *list, int room, double bar)
{
    list->count = 0, list->room = room, list->bar = bar;
}

static bool is_allowed(const tl_world *world, const tl_truck *truck, const tl_load *load)
{
    return !truck->driver ||
           (truck->driver->state == TL_DRIVER_HOME_TIME ? tl_may_haul
                                                        : tl_can_haul)(world, truck->driver, load);
}

/* Whether the pair is allowed, and costs less than `bar`. */
static inline bool sketch(const tl_world *world, const tl_planner *self, double bar,
                          tl_pairing *pair)
{
    tl_sketch_pairing(world, self, bar, pair);
    return pair->cost < bar && is_allowed(world, &self->trucks.items[pair->truck],
                                          self->sheet.rows.items[pair->row]->load);
}

static inline void consider(const tl_world *world, const tl_planner *self, shortlist *list, int row,
                            int truck, double dual)
{
    tl_pairing pair = {.row = row, .truck = truck};
    if (!sketch(world, self, list->bar + dual, &pair))
        return;
    double score = pair.cost - dual;
    int at = list->count < list->room ? list->count++ : list->count - 1;
    for (; at > 0 && list->scores[at - 1] > score; at--) {
        list->scores[at] = list->scores[at - 1];
        list->pairs[at] = list->pairs[at - 1];
    }
    list->scores[at] = score;
    list->pairs[at] = pair;
    if (list->count == list->room)
        list->bar = list->scores[list->count - 1];
}

/* What the haul takes from the truck's value. */
static inline double value_lost(const tl_planner *self, int row, int truck, tl_time end)
{
    return self->trucks.items[truck].keep_value -
           tl_value_of_truck(self, self->sheet.rows.items[row]->to, end);
}

static int name_of(const tl_world *world, const tl_planner *self, int truck)
{
    int drivers = tl_first_row_truck(world);
    return truck < drivers ? truck
                           : drivers + (int)(self->sheet.rows.items[truck - drivers] -
                                             self->rows_by_slot.items);
}

/* Room has been made for it. */
static inline void add_arc(tl_planner *self, const tl_candidate *candidate, int truck, double cost)
{
    size_t at = self->sheet.candidates.count++;
    self->sheet.candidates.items[at] = *candidate;
    self->sheet.arcs.items[at] = (tl_assignment_arc){truck, cost};
}

/* Prices a sketched pair in full, and enters it. */
static void enter(const tl_world *world, tl_planner *self, tl_pairing *pair)
{
    const tl_truck *truck = &self->trucks.items[pair->truck];
    tl_time leaves = truck->free_at + pair->start - pair->arrival;
    bool can_be_timed = truck->driver && truck->is_exact;
    bool is_near = (self->takes_care ? truck->free_at : leaves) < tl_now(world) + TL_EXACT_HOURS;
    if (can_be_timed && is_near) {
        tl_time_pairing(world, self, pair);
        leaves = truck->free_at + pair->start - pair->arrival;
    }
    pair->cost += tl_booked_way_home(world, self, pair);
    if (!isfinite(pair->cost))
        return;
    tl_candidate candidate = {
        name_of(world, self, pair->truck),
        tl_ends_rotation(self, pair),
        is_near,
        pair->cost - value_lost(self, pair->row, pair->truck, pair->end),
        pair->start,
        pair->end,
        .holds_until = can_be_timed && !is_near ? leaves - TL_EXACT_HOURS : leaves,
    };
    add_arc(self, &candidate, pair->truck, pair->cost);
}

/* The truck that a candidate of the last plan names, or TL_UNMATCHED. A load that has been sent
 * hands its followers on to its driver. */
static inline int truck_named(const tl_world *world, const tl_planner *self, int name)
{
    int drivers = tl_first_row_truck(world), truck = name;
    if (name >= drivers) {
        truck = self->sheet.truck_of_slot.items[name - drivers];
        if (truck == TL_UNMATCHED && self->rows_by_slot.items[name - drivers].taken < drivers)
            truck = self->rows_by_slot.items[name - drivers].taken;
    }
    return truck != TL_UNMATCHED && self->trucks.items[truck].is_listed ? truck : TL_UNMATCHED;
}

/* Enters a candidate of the last plan again, if its score is below the bar. */
static inline void carry(const tl_world *world, tl_planner *self, int row, const tl_candidate *last,
                         double bar)
{
    int index = truck_named(world, self, last->truck);
    if (index == TL_UNMATCHED)
        return;
    tl_truck *truck = &self->trucks.items[index];
    if (truck->listed_by == row || truck->order >= self->sheet.rows.items[row]->order)
        return;
    truck->listed_by = row;
    bool is_overdue = self->sheet.rows.items[row]->unsure_cost > 0;
    bool is_handed_on = truck->driver && index != last->truck;
    if ((last->is_near ? truck->has_news : truck->has_changed) || is_handed_on || is_overdue ||
        self->takes_care || last->holds_until <= tl_now(world)) {
        tl_pairing pair = {.row = row, .truck = index};
        if (sketch(world, self, bar + truck->dual, &pair))
            enter(world, self, &pair);
        return;
    }
    double cost = last->cost + value_lost(self, row, index, last->end);
    if (cost - truck->dual < bar)
        add_arc(self, last, index, cost);
}

static inline double score_of_arc(const tl_planner *self, size_t arc)
{
    return self->sheet.arcs.items[arc].cost -
           self->trucks.items[self->sheet.arcs.items[arc].column].dual;
}

/* `premiums` is by fleet. */
static void add_premiums(const tl_planner *self, const tl_least_premium *premiums, double distance,
                         tl_sample *sample)
{
    for (int i = 0; i < sample->count; i++) {
        const tl_driver *driver = self->trucks.items[sample->found[i]].driver;
        if (!driver)
            continue;
        tl_least_premium own = premiums[tl_fleet_of(driver)->number];
        sample->scores[i] += (float)tl_in_units(own.loaded + own.per_empty_distance * distance,
                                                self->atlas->weights.unit);
    }
}

static void seek_trucks(const tl_world *world, tl_planner *self, int index, bool is_served,
                        shortlist *list)
{
    const tl_row_of_plan *row = self->sheet.rows.items[index];
    size_t regions = self->atlas->region_count;
    const tl_region *sources = &self->atlas->sources[row->from * regions];
    int wanted = is_served ? TRUCKS_SAMPLED : TRUCKS_SAMPLED_AFRESH;
    bool looks_far = !is_served || self->sheet.rows.count <= FEW_ROWS || regions < TRUCKS_REGIONS;
    size_t most = looks_far ? regions : TRUCKS_REGIONS;
    tl_least_premium premiums[TL_MAX_FLEETS];
    bool has_fleets = tl_has_several_fleets(world->scenario);
    if (has_fleets)
        tl_least_premiums(world, row->load, row->least_leg_cost, premiums);
    for (size_t i = 0; i < most && (wanted > 0 || (!is_served && list->count == 0)); i++) {
        tl_sample sample;
        tl_sample_trucks(self, index, sources[i], list->bar, &sample);
        if (has_fleets)
            add_premiums(self, premiums, self->atlas->distances[sources[i] * regions + row->from],
                         &sample);
        for (int truck; (truck = tl_take_best(&sample, list->bar)) != TL_UNMATCHED;)
            if (self->trucks.items[truck].listed_by != index)
                consider(world, self, list, index, truck, self->trucks.items[truck].dual);
        wanted -= sample.seen;
    }
}

/* Enters the row's candidates of the last plan, its own truck first, and the drivers who have bid
 * for it. Gives the best score of them. */
static double carry_candidates(const tl_world *world, tl_planner *self, int index)
{
    tl_worksheet *sheet = &self->sheet;
    const tl_row_of_plan *row = sheet->rows.items[index];
    size_t first = sheet->candidates.count;
    double bar = score_of_arc(self, first - 1), best = INFINITY;
    int at = row->first_candidate, end = at + row->candidates;
    if (at < end && row->taken != TL_UNMATCHED)
        carry(world, self, index, &self->last_candidates.items[at++], INFINITY);
    if (sheet->candidates.count > first) {
        sheet->start_columns.items[index] = sheet->arcs.items[first].column;
        bar = score_of_arc(self, first) + KEPT_RIVAL_HAULS * tl_haul_price(self->atlas);
    }
    for (; at < end; at++)
        carry(world, self, index, &self->last_candidates.items[at], bar);
    for (int bid = sheet->first_bid.items[index]; bid != TL_UNMATCHED;
         bid = sheet->bids.items[bid].next)
        carry(world, self, index,
              &(tl_candidate){sheet->bids.items[bid].truck, .holds_until = -INFINITY}, INFINITY);
    for (size_t arc = first; arc < sheet->candidates.count; arc++)
        best = score_of_arc(self, arc) < best ? score_of_arc(self, arc) : best;
    return best;
}

static void renew_candidates(const tl_world *world, tl_planner *self, int index)
{
    tl_row_of_plan *row = self->sheet.rows.items[index];
    double haul = tl_haul_price(self->atlas);
    double without = score_of_arc(self, self->sheet.candidates.count - 1);
    double best = carry_candidates(world, self, index);
    bool is_served = !self->takes_care && row->unsure_cost == 0 &&
                     best - row->least_cost <= row->price + SETBACK_HAULS * haul;
    if (is_served && self->sheet.start_columns.items[index] != TL_UNMATCHED &&
        tl_now(world) < row->seeks_at)
        return;
    double share = self->sheet.rows.count > FEW_ROWS ? SEEK_SHARE : 0;
    row->seeks_at = tl_now(world) + share * (row->can_start - tl_now(world));
    shortlist list;
    open_list(&list, TRUCKS_LISTED, isfinite(best) ? best + RIVAL_HAULS * haul : without);
    seek_trucks(world, self, index, is_served, &list);
    for (int i = 0; i < list.count; i++)
        enter(world, self, &list.pairs[i]);
}

/* Keeps the first, which may be the truck that the load has, and the best of the others. */
static void prune(tl_planner *self, size_t first)
{
    tl_worksheet *sheet = &self->sheet;
    while (sheet->candidates.count > first + TRUCKS_KEPT) {
        size_t worst = first + 1;
        double most = score_of_arc(self, worst);
        for (size_t arc = first + 2; arc < sheet->candidates.count; arc++) {
            double score = score_of_arc(self, arc);
            worst = score > most ? arc : worst;
            most = score > most ? score : most;
        }
        size_t last = --sheet->candidates.count;
        sheet->candidates.items[worst] = sheet->candidates.items[last];
        sheet->arcs.items[worst] = sheet->arcs.items[last];
    }
}

static bool bid_for_loads(const tl_world *world, tl_planner *self, int index)
{
    tl_worksheet *sheet = &self->sheet;
    shortlist list;
    open_list(&list, LOADS_LISTED,
              self->trucks.items[index].dual + RIVAL_HAULS * tl_haul_price(self->atlas));
    size_t regions = self->atlas->region_count;
    const tl_region *targets = &self->atlas->targets[self->trucks.items[index].region * regions];
    int wanted = LOADS_SAMPLED;
    for (size_t i = 0; i < regions && i < LOADS_REGIONS && wanted > 0; i++) {
        tl_sample sample;
        tl_sample_rows(world, self, index, targets[i], list.bar, &sample);
        for (int row; (row = tl_take_best(&sample, list.bar)) != TL_UNMATCHED;)
            consider(world, self, &list, row, index,
                     sheet->rows.items[row]->price + sheet->rows.items[row]->least_cost);
        wanted -= sample.seen;
    }
    for (int i = 0; i < list.count; i++) {
        int *first = &sheet->first_bid.items[list.pairs[i].row];
        if (!tl_vector_push(&sheet->bids, (tl_bid){index, *first}))
            return false;
        *first = (int)sheet->bids.count - 1;
    }
    return true;
}

/* Those who would soon stand idle look for themselves, and so do those whom few loads suit. */
static bool should_bid(const tl_world *world, const tl_planner *self, size_t index)
{
    const tl_truck *truck = &self->trucks.items[index];
    tl_driver_memo *memo = &self->driver_memos[index];
    if (memo->bids_at > tl_now(world) || !truck->is_listed ||
        truck->free_at > tl_now(world) + BIDS_AHEAD_HOURS)
        return false;
    memo->bids_at = tl_now(world) + BIDS_EVERY_HOURS;
    return !memo->load || (truck->homeward && truck->home_by - truck->free_at <
                                                  HOMEWARD_JOBS * self->atlas->job_hours);
}

static bool list_bids(const tl_world *world, tl_planner *self)
{
    tl_worksheet *sheet = &self->sheet;
    if (!tl_vector_reserve(&sheet->first_bid, sheet->rows.count))
        return false;
    sheet->bids.count = 0;
    for (size_t row = 0; row < sheet->rows.count; row++)
        sheet->first_bid.items[row] = TL_UNMATCHED;
    for (size_t i = 0; i < world->driver_count; i++)
        if (should_bid(world, self, i) && !bid_for_loads(world, self, (int)i))
            return false;
    return true;
}

static void enter_all(const tl_world *world, tl_planner *self, int row)
{
    for (int truck = 0; truck < (int)self->trucks.count; truck++) {
        tl_pairing pair = {.row = row, .truck = truck};
        if (self->trucks.items[truck].is_listed && sketch(world, self, INFINITY, &pair))
            enter(world, self, &pair);
    }
}

static bool is_small(const tl_planner *self)
{
    size_t pairs = 0;
    for (size_t i = 0; i < self->trucks.count && pairs <= SMALL_PLAN_PAIRS; i++)
        pairs += self->trucks.items[i].is_listed * self->sheet.rows.count;
    return pairs <= SMALL_PLAN_PAIRS;
}

/* Asks the cache for what the next rows will read. */
static inline void warm_row(const tl_world *world, const tl_planner *self, int index)
{
    const char *after_next = (const char *)self->sheet.rows.items[index + 2];
    for (size_t at = 0; at < sizeof(tl_row_of_plan); at += 64)
        __builtin_prefetch(after_next + at);
    const tl_row_of_plan *next = self->sheet.rows.items[index + 1];
    for (int n = 0; n < next->candidates; n++) {
        int truck = self->last_candidates.items[next->first_candidate + n].truck;
        if (truck >= tl_first_row_truck(world))
            truck = self->sheet.truck_of_slot.items[truck - tl_first_row_truck(world)];
        __builtin_prefetch(&self->trucks.items[truck < 0 ? 0 : truck].dual);
    }
}

bool tl_list_candidates(const tl_world *world, tl_planner *self)
{
    tl_worksheet *sheet = &self->sheet;
    bool weighs_all = sheet->is_small = is_small(self);
    if (!tl_vector_reserve(&sheet->first_arc, sheet->rows.count + 1) ||
        !tl_vector_reserve(&sheet->start_columns, sheet->rows.count) ||
        (!weighs_all && !(tl_list_glances(world, self) && list_bids(world, self))))
        return false;
    sheet->candidates.count = sheet->first_arc.items[0] = 0;
    for (int i = 0; i < (int)sheet->rows.count; i++) {
        const tl_row_of_plan *row = sheet->rows.items[i];
        size_t most = sheet->candidates.count + 1 + TRUCKS_LISTED +
                      (weighs_all ? SMALL_PLAN_PAIRS : (size_t)row->candidates + sheet->bids.count);
        if (!tl_vector_reserve(&sheet->candidates, most) || !tl_vector_reserve(&sheet->arcs, most))
            return false;
        if (i + 2 < (int)sheet->rows.count)
            warm_row(world, self, i);
        add_arc(self, &(tl_candidate){.truck = TL_UNMATCHED}, tl_first_row_truck(world) + i,
                row->going_without);
        sheet->start_columns.items[i] = TL_UNMATCHED;
        if (weighs_all) {
            enter_all(world, self, i);
        } else {
            renew_candidates(world, self, i);
            prune(self, sheet->first_arc.items[i] + 1);
        }
        sheet->first_arc.items[i + 1] = sheet->candidates.count;
    }
    return true;
}
