/* With x = exp(worth / scale), the empty flow from p to q is spread[p] * spread[q] * ease * x[q] /
 * x[p], and a region keeps stock * x trucks standing. Each region's balance is then a quadratic in
 * its own x, and sweeping over the regions solves them all. */
#include "models/dispatch/planner/worth.h"

#include <string.h>

/* The softening: its scale in mean hauls, and its empty flows in standard deviations of freight. */
#define SCALE_HAULS 0.15
#define SPREAD 0.5

/* Chance matters less in more freight than this, and the scale shrinks, down to the least. */
#define DENSE_LOADS_PER_WEEK 2000.0
#define LEAST_SCALE_HAULS 0.07

/* The usual worths balance the freight of so many hours. */
#define USUAL_HOURS 240.0

/* Even a fleet with no truck to spare is taken to keep this many standard deviations of a region's
 * freight in stock. */
#define LEAST_STOCK 0.3

/* Where a truck stands matters in full while freight runs for so many more jobs. */
#define FADING_JOBS 3.0

#define USUAL_SWEEPS 200
#define UPDATE_SWEEPS 4

/* These keep every x, and the product of two, within a double. */
#define MOST_SCALES_ACROSS 100.0
#define MOST_X 1e100

/* A region without freight may still have trucks to send away. */
#define LEAST_LOADS 0.25

typedef struct {
    double surplus[TL_MOST_REGIONS], spread[TL_MOST_REGIONS], stock[TL_MOST_REGIONS];
    double x[TL_MOST_REGIONS];
} balance;

static double spread_of(double loads)
{
    return sqrt(SPREAD * sqrt(loads + LEAST_LOADS));
}

static void sweep(const tl_atlas *atlas, balance *b)
{
    size_t count = atlas->region_count;
    double pull[TL_MOST_REGIONS], push[TL_MOST_REGIONS];
    for (size_t q = 0; q < count; q++) {
        pull[q] = b->spread[q] * b->x[q];
        push[q] = b->spread[q] / b->x[q];
    }
    for (size_t p = 0; p < count; p++) {
        double out = 0, in = 0;
        for (size_t q = 0; q < count; q++) {
            out += atlas->ease[p * count + q] * pull[q];
            in += atlas->ease[q * count + p] * push[q];
        }
        out *= b->spread[p];
        in *= b->spread[p];
        if (out == 0 || in == 0)
            continue;
        /* out / x + stock / x = surplus + in * x: a region that gains trucks is worth less. */
        out += b->stock[p];
        double root = sqrt(b->surplus[p] * b->surplus[p] + 4 * out * in);
        double x = b->surplus[p] > 0 ? 2 * out / (b->surplus[p] + root)
                                     : (root - b->surplus[p]) / (2 * in);
        b->x[p] = fmin(fmax(x, 1 / MOST_X), MOST_X);
        pull[p] = b->spread[p] * b->x[p];
        push[p] = b->spread[p] / b->x[p];
    }
}

/* A truck is worth at least what it would be worth elsewhere, less the price of driving there. */
static void cap(const tl_atlas *atlas, const double *need, double *worth)
{
    size_t count = atlas->region_count;
    for (size_t p = 0; p < count; p++) {
        worth[p] = need[p];
        for (size_t q = 0; q < count; q++)
            worth[p] = tl_later(need[q] - atlas->weights.empty * atlas->distances[p * count + q],
                                worth[p]);
    }
}

static void count_usual_freight(const tl_atlas *atlas, balance *b)
{
    size_t count = atlas->region_count;
    for (size_t p = 0; p < count; p++) {
        double out = 0, in = 0;
        for (size_t q = 0; q < count; q++) {
            out += atlas->loads_per_hour[p * count + q] * USUAL_HOURS;
            in += atlas->loads_per_hour[q * count + p] * USUAL_HOURS;
        }
        b->surplus[p] = in - out;
        b->spread[p] = spread_of(in + out);
        b->x[p] = 1;
    }
}

static double scale_hauls(const tl_atlas *atlas)
{
    double loads_per_week = 0;
    for (size_t i = 0; i < atlas->region_count * atlas->region_count; i++)
        loads_per_week += atlas->loads_per_hour[i] * TL_HOURS_PER_WEEK;
    double density = fmax(1, loads_per_week / DENSE_LOADS_PER_WEEK);
    return fmax(SCALE_HAULS / cbrt(density), LEAST_SCALE_HAULS);
}

bool tl_find_usual_worth(tl_atlas *atlas, tl_arena *arena)
{
    size_t count = atlas->region_count;
    atlas->ease = tl_arena_array(arena, double, count *count);
    if (!atlas->ease)
        return false;
    double scale = scale_hauls(atlas) * atlas->mean_haul;
    for (size_t i = 0; i < count * count; i++)
        if (isfinite(atlas->distances[i]))
            scale = fmax(scale, atlas->distances[i] / MOST_SCALES_ACROSS);
    for (size_t i = 0; i < count * count; i++)
        atlas->ease[i] = i / count == i % count ? 0 : exp(-atlas->distances[i] / scale);
    atlas->worth_scale = scale * atlas->weights.empty;

    balance b = {0};
    count_usual_freight(atlas, &b);
    for (int i = 0; i < USUAL_SWEEPS; i++)
        sweep(atlas, &b);
    double need[TL_MOST_REGIONS];
    for (size_t p = 0; p < count; p++)
        need[p] = atlas->worth_scale * log(b.x[p]);
    cap(atlas, need, atlas->worth);
    return true;
}

void tl_worths_start(const tl_atlas *atlas, tl_worths *worths)
{
    memcpy(worths->worth, atlas->worth, sizeof worths->worth);
    memcpy(worths->need, atlas->worth, sizeof worths->need);
}

static void read_lanes(const tl_world *world, const tl_atlas *atlas, tl_worths *worths)
{
    const tl_freight *freight = &world->scenario->demand.freight;
    for (size_t p = 0; p < atlas->region_count; p++)
        worths->out_per_hour[p] = worths->in_per_hour[p] = worths->inbound_hours[p] = 0;
    tl_time booked_until = tl_now(world) + tl_notice_hours(world);
    for (size_t i = 0; i < freight->lane_count; i++) {
        const tl_lane *lane = &freight->lanes[i];
        if (lane->starts > booked_until || lane->ends < booked_until ||
            !tl_goes_direct(world->network, i))
            continue;
        double rate = lane->loads_per_week / TL_HOURS_PER_WEEK;
        tl_region to = atlas->region_of[lane->destination];
        worths->out_per_hour[atlas->region_of[lane->origin]] += rate;
        worths->in_per_hour[to] += rate;
        worths->inbound_hours[to] +=
            rate * (tl_drive_hours(world, lane->distance) + atlas->handling_hours) * atlas->stretch;
    }
    for (size_t p = 0; p < atlas->region_count; p++)
        worths->inbound_hours[p] /= worths->in_per_hour[p] > 0 ? worths->in_per_hour[p] : 1;
    worths->lanes_hold_until = tl_now(world) + TL_HOURS_PER_WEEK / 2;
}

/* The busy hours from the end of the bookings to so many hours from now. */
static double unbooked_hours(const tl_world *world, double hours)
{
    tl_time from = tl_now(world) + tl_notice_hours(world);
    tl_time to = fmin(tl_now(world) + hours, world->scenario->demand.freight.span_hours);
    const tl_timetable *timetable = &world->plan->timetable;
    return to > from ? tl_busy_time(timetable, to) - tl_busy_time(timetable, from) : 0;
}

/* The trucks that no load needs stand by, more of them where freight is less certain. */
static void forecast(const tl_world *world, const tl_atlas *atlas, const tl_worths *worths,
                     balance *b)
{
    double out_hours = unbooked_hours(world, TL_OUTLOOK_HOURS), spare = 0, shares = 0;
    for (size_t p = 0; p < atlas->region_count; p++) {
        double out = worths->out_per_hour[p] * out_hours;
        double in = worths->in_per_hour[p] *
                    unbooked_hours(world, TL_OUTLOOK_HOURS - worths->inbound_hours[p]);
        b->surplus[p] = worths->trucks[p] + in - out;
        b->spread[p] =
            spread_of((worths->out_per_hour[p] + worths->in_per_hour[p]) * TL_OUTLOOK_HOURS);
        b->stock[p] = sqrt(worths->out_per_hour[p] * TL_OUTLOOK_HOURS + LEAST_LOADS);
        spare += b->surplus[p];
        shares += b->stock[p];
    }
    double kept = fmax(spare, LEAST_STOCK * shares);
    for (size_t p = 0; p < atlas->region_count; p++) {
        double share = b->stock[p] / shares;
        b->surplus[p] += (kept - spare) * share;
        b->stock[p] = kept * share * exp(atlas->worth[p] / atlas->worth_scale);
        b->x[p] = exp(worths->need[p] / atlas->worth_scale);
    }
}

void tl_worths_update(const tl_world *world, const tl_atlas *atlas, tl_worths *worths)
{
    double hours_left =
        world->scenario->demand.freight.span_hours - tl_now(world) - tl_notice_hours(world);
    double fading_hours = fmin(TL_OUTLOOK_HOURS, FADING_JOBS * atlas->job_hours);
    worths->live_share = hours_left > 0 ? fmin(1, hours_left / fading_hours) : 0;
    if (tl_now(world) >= worths->lanes_hold_until)
        read_lanes(world, atlas, worths);
    if (atlas->worth_scale == 0)
        return;
    balance b;
    forecast(world, atlas, worths, &b);
    for (int i = 0; i < UPDATE_SWEEPS; i++)
        sweep(atlas, &b);
    for (size_t p = 0; p < atlas->region_count; p++)
        worths->need[p] = atlas->worth_scale * log(b.x[p]);
    cap(atlas, worths->need, worths->worth);
    for (size_t p = 0; p < atlas->region_count; p++)
        worths->worth[p] *= worths->live_share;
}
