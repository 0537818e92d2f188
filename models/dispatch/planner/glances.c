#include "models/dispatch/planner/glances.h"

#include <string.h>

#include "models/dispatch/matching/pricing.h"
#include "models/dispatch/planner/homing.h"
#include "models/fleet/itinerary.h"

/* Of a region, so many trucks' tags are read. Fewer get a glance if they would have to drive here:
 * those at the door differ in where they are bound, which the tags do not tell. */
#define MOST_TAGS 64
#define MOST_GLANCES_AFAR 6

/* Just short of the table's end, so that a next step can be read. */
#define LAST_STEP (TL_SLACK_STEPS - 1.001F)

/* Less lateness than this could be the rounding of single precision. */
#define LEAST_LATE_HOURS 0.01F

#define STEPS_PER_HOUR (1 / TL_PACE_STEP_HOURS)

/* For a truck with no home date. */
static const float no_homeward[TL_MOST_REGIONS * TL_SLACK_STEPS];

static inline float larger(float a, float b)
{
    return a > b ? a : b;
}

static inline float smaller(float a, float b)
{
    return a < b ? a : b;
}

static inline int period_of(double hours)
{
    double period = hours * (1 / TL_PERIOD_HOURS);
    return (int)(period < TL_PERIODS - 1 ? period : TL_PERIODS - 1);
}

static inline int group_of(const tl_world *world, const tl_truck *truck)
{
    return truck->region * TL_PERIODS + period_of(truck->free_at - tl_now(world));
}

static void add_home(const tl_world *world, const tl_planner *self, const tl_truck *truck,
                     tl_glance *glance)
{
    const tl_homeward *table = truck->homeward;
    double most_hours = tl_slack_by_count(self->atlas, truck, truck->deliveries_left - 1);
    glance->homeward = tl_homeward_row(table, truck->home_region, 0);
    glance->home_region = truck->home_region;
    glance->home_in = (float)(truck->home_by - tl_now(world) - tl_home_doubt_hours(self));
    glance->most_step = smaller((float)(most_hours * table->steps_per_hour), LAST_STEP);
    if (truck->has_set_days && truck->is_exact)
        glance->least_step =
            smaller((float)(table->grace_hours * table->steps_per_hour), LAST_STEP);
    glance->price = (float)(truck->keep_value - truck->dual);
}

/* Gives the truck's tag. */
static inline tl_tag glance_at_truck(const tl_world *world, const tl_planner *self, int index,
                                     tl_glance *glance)
{
    const tl_truck *truck = &self->trucks.items[index];
    tl_tag tag = {(float)(tl_value_of_truck(self, truck->region, truck->free_at) - truck->dual),
                  (float)(truck->free_at - tl_now(world))};
    *glance = (tl_glance){
        .pace = &self->sheet.usual_pace,
        .homeward = no_homeward,
        .price = tag.price,
        .free_in = tag.free_in,
        .paced_from = tag.free_in + self->sheet.rates.hitch_hours,
        .truck = index,
    };
    if (!truck->driver)
        return tag;
    glance->pace = &truck->pace;
    glance->paced_from = (float)(truck->pace.from - tl_now(world));
    glance->used_steps = (float)(truck->used_hours * STEPS_PER_HOUR);
    glance->stretch = (float)truck->pace.stretch;
    if (truck->homeward)
        add_home(world, self, truck, glance);
    return tag;
}

static void glance_at_trucks(const tl_world *world, tl_planner *self)
{
    tl_worksheet *sheet = &self->sheet;
    int *first = sheet->first_glance;
    memset(first, 0, sizeof sheet->first_glance);
    for (size_t i = 0; i < self->trucks.count; i++)
        if (self->trucks.items[i].is_listed)
            first[group_of(world, &self->trucks.items[i]) + 2]++;
    for (size_t group = 0; group < self->atlas->region_count * TL_PERIODS; group++)
        first[group + 2] += first[group + 1];
    for (size_t region = 0; region < self->atlas->region_count; region++)
        sheet->least_price[region] = INFINITY;
    for (size_t i = 0; i < self->trucks.count; i++) {
        const tl_truck *truck = &self->trucks.items[i];
        if (!truck->is_listed)
            continue;
        int at = first[group_of(world, truck) + 1]++;
        tl_tag tag = glance_at_truck(world, self, (int)i, &sheet->glances.items[at]);
        sheet->tags.items[at] = tag;
        sheet->least_price[truck->region] = smaller(tag.price, sheet->least_price[truck->region]);
    }
}

static tl_row_glance glance_at_row(const tl_world *world, const tl_planner *self,
                                   const tl_row_of_plan *row)
{
    tl_time now = tl_now(world);
    bool is_late = isinf(row->spare_hours);
    return (tl_row_glance){
        .price = (float)row->price,
        .ready_in = (float)(row->can_start - now),
        .start_by =
            (float)((is_late || row->deadline < row->pickup_due ? row->deadline : row->pickup_due) -
                    now),
        .end_by = is_late ? INFINITY : (float)(row->due - now),
        .valued_from = (float)(tl_later(self->booked_until, row->soonest_end) - now),
        .trip_hours = (float)row->trip_hours,
        .unloading_hours = (float)row->unloading_hours,
        .drive_steps = (float)(row->drive_hours * STEPS_PER_HOUR),
        .to = row->to,
    };
}

bool tl_list_glances(const tl_world *world, tl_planner *self)
{
    const tl_atlas *atlas = self->atlas;
    tl_worksheet *sheet = &self->sheet;
    if (!tl_vector_reserve(&sheet->glances, self->trucks.count) ||
        !tl_vector_reserve(&sheet->tags, self->trucks.count) ||
        !tl_vector_reserve(&sheet->row_glances, sheet->rows.count))
        return false;
    const tl_homeward *table = atlas->homeward[0] ? atlas->homeward[0] : atlas->homeward[1];
    sheet->rates = (tl_glance_rates){
        .wait = (float)atlas->weights.wait,
        .missed_window = (float)(atlas->weights.late * TL_MISSED_WINDOW_HOURS),
        .truck_hour = (float)(self->worths.live_share * atlas->truck_hour),
        .hitch_hours = (float)world->hitch_hours[TL_LEG_DIRECT],
        .hours_per_distance = (float)tl_drive_hours(world, 1),
        .slack_steps_per_hour = table ? (float)table->steps_per_hour : 0,
    };
    for (int step = 0; step < TL_PACE_STEPS + 2; step++)
        sheet->usual_pace.hours[step] = (float)(step * TL_PACE_STEP_HOURS * atlas->stretch);
    for (size_t i = 0; i < sheet->rows.count; i++)
        sheet->row_glances.items[i] = glance_at_row(world, self, sheet->rows.items[i]);
    glance_at_trucks(world, self);
    return true;
}

/* A pair's cost but for getting home, and where in the table that is to be read. */
typedef struct {
    float cost, between;
    const float *home;
} estimate;

/* Above the row's least_cost and the empty move's price, and with the truck's dual taken off.
 * Without branches on the truck or the row, since which way they would go cannot be foretold. */
TL_INLINE estimate estimate_pair(const tl_atlas *atlas, const tl_glance_rates *rates,
                                 const tl_glance *truck, const tl_row_glance *row,
                                 float empty_hours)
{
    float steps = truck->used_steps + empty_hours * (float)STEPS_PER_HOUR;
    float arrival = truck->free_in + empty_hours;
    if (empty_hours > 0)
        arrival = larger(arrival, truck->paced_from + tl_paced_hours(truck->pace, steps) -
                                      rates->hitch_hours);
    float start = larger(arrival, row->ready_in), wait = start - row->ready_in;
    float end = larger(start + row->trip_hours,
                       truck->paced_from + tl_paced_hours(truck->pace, steps + row->drive_steps));
    float late_hours = larger(start - row->start_by, end - row->end_by);
    float cost = truck->price + rates->wait * wait * (1 + wait * (float)(0.5 / TL_HOURS_PER_DAY)) +
                 rates->missed_window * (0.5F + copysignf(0.5F, late_hours - LEAST_LATE_HOURS)) +
                 rates->truck_hour * (larger(end, row->valued_from) - row->valued_from);

    float way_home = (float)atlas->distances[row->to * atlas->region_count + truck->home_region];
    float slack = truck->home_in - end - row->unloading_hours -
                  way_home * rates->hours_per_distance * truck->stretch;
    float step =
        larger(smaller(slack * rates->slack_steps_per_hour, truck->most_step), truck->least_step);
    int below = (int)step;
    const float *home = &truck->homeward[row->to * TL_SLACK_STEPS + below];
    __builtin_prefetch(home);
    return (estimate){cost, step - (float)below, home};
}

/* A pass of its own, so that the reads of the table, which miss the cache, overlap. */
static void keep_below(double bar, double shared_cost, const estimate *estimates, tl_sample *sample)
{
    int count = 0;
    for (int n = 0; n < sample->seen; n++) {
        const float *home = estimates[n].home;
        float score = (float)shared_cost + estimates[n].cost + home[0] +
                      estimates[n].between * (home[1] - home[0]);
        sample->scores[count] = score;
        sample->found[count] = sample->found[n];
        count += score < (float)bar;
    }
    sample->count = count;
}

/* Where among `count` a sample starts. It differs from plan to plan. */
static inline int first_sampled(const tl_planner *self, int seeker, int count)
{
    uint32_t mixed = ((uint32_t)seeker + (uint32_t)self->plans * 0x85EBCA6BU) * 0x9E3779B9U;
    return (int)((uint64_t)mixed * (uint64_t)count >> 32);
}

/* Lists the region's glances whose price, with the wait for them, is below `most_price`. A truck
 * that is free in `in_time` hours or less causes no wait. */
static int read_tags(const tl_planner *self, int row, tl_region region, float most_price,
                     float in_time, int *passed)
{
    const tl_worksheet *sheet = &self->sheet;
    float wait_price = sheet->rates.wait, room = most_price - sheet->least_price[region];
    if (!(room > 0))
        return 0;
    float last = in_time + (wait_price > 0 ? room / wait_price : INFINITY);
    if (last < 0)
        return 0;
    const int *first = &sheet->first_glance[(size_t)region * TL_PERIODS];
    int begin = first[0], end = first[period_of(last) + 1], passes = 0;
    int left = end - begin < MOST_TAGS ? end - begin : MOST_TAGS;
    for (int at = begin + first_sampled(self, row, end - begin); left > 0; left--) {
        tl_tag tag = sheet->tags.items[at];
        passed[passes] = at;
        passes += tag.price + wait_price * (larger(tag.free_in, in_time) - in_time) < most_price;
        at = at + 1 < end ? at + 1 : begin;
    }
    return passes;
}

void tl_sample_trucks(const tl_planner *self, int row, tl_region region, double bar,
                      tl_sample *sample)
{
    const tl_atlas *atlas = self->atlas;
    const tl_row_of_plan *own = self->sheet.rows.items[row];
    double distance = atlas->distances[region * atlas->region_count + own->from];
    double shared_cost = atlas->weights.empty * distance + own->least_cost;
    tl_glance_rates rates = self->sheet.rates;
    tl_row_glance glance = self->sheet.row_glances.items[row];
    float hours = (float)distance * rates.hours_per_distance;
    int passed[MOST_TAGS], most = region == own->from ? TL_MOST_GLANCES : MOST_GLANCES_AFAR;
    int passes =
        read_tags(self, row, region, (float)(bar - shared_cost), glance.ready_in - hours, passed);
    sample->seen = passes < most ? passes : most;
    estimate estimates[TL_MOST_GLANCES];
    for (int n = 0; n < sample->seen; n++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.*): every entry below `passes` has been written. */
        const tl_glance *truck = &self->sheet.glances.items[passed[n]];
        estimates[n] = estimate_pair(atlas, &rates, truck, &glance, hours);
        sample->found[n] = truck->truck;
    }
    keep_below(bar, shared_cost, estimates, sample);
}

void tl_sample_rows(const tl_world *world, const tl_planner *self, int truck, tl_region region,
                    double bar, tl_sample *sample)
{
    const tl_atlas *atlas = self->atlas;
    const tl_truck *own = &self->trucks.items[truck];
    int begin = self->sheet.first_row[region], end = self->sheet.first_row[region + 1];
    double distance = atlas->distances[own->region * atlas->region_count + region];
    sample->seen = sample->count = 0;
    if (begin == end || isinf(distance))
        return;
    tl_glance_rates rates = self->sheet.rates;
    tl_glance glance;
    glance_at_truck(world, self, truck, &glance);
    float hours = (float)distance * rates.hours_per_distance;
    sample->seen = end - begin < TL_MOST_GLANCES ? end - begin : TL_MOST_GLANCES;
    estimate estimates[TL_MOST_GLANCES];
    for (int n = 0, at = begin + first_sampled(self, truck, end - begin); n < sample->seen; n++) {
        const tl_row_glance *row = &self->sheet.row_glances.items[at];
        estimates[n] = estimate_pair(atlas, &rates, &glance, row, hours);
        estimates[n].cost -= row->price;
        sample->found[n] = at;
        at = at + 1 < end ? at + 1 : begin;
    }
    keep_below(bar, atlas->weights.empty * distance + own->dual, estimates, sample);
}
