/* An itinerary: the steps of a move or a job, and the one evaluator that times them.
 *
 * A dispatcher's estimate and what then happens are the same steps, laid end to end against the
 * same duty clocks by the same loop. They differ only in what is left to chance: handling times,
 * detention, pace, traffic and breakdowns. Inline, because dispatch spends its time here. */
#ifndef TL_FLEET_ITINERARY_H
#define TL_FLEET_ITINERARY_H

#include "models/fleet/drivers/journey.h"

typedef enum {
    TL_STEP_WAIT, /* off duty, for a time and then for a door or an appointment */
    TL_STEP_WORK, /* loading, unloading, hooking a trailer, or a call on a tour */
    TL_STEP_DRIVE,
} tl_step_kind;

typedef struct {
    tl_step_kind kind;
    tl_place to;
    union {
        struct {
            tl_time not_before, appointment;
            const tl_opening_hours *doors;
        };
        tl_dwell dwell;
        struct {
            double distance;       /* the map's; once carried out, what was driven */
            const tl_load *aboard; /* NULL for an empty truck */
        };
    };
    tl_time start, end; /* filled in by the evaluator; a rest may put off the start of work */
} tl_step;

#define TL_MOST_STEPS 6

/* Only `count` need be set before steps are added. */
typedef struct {
    int count;
    tl_step steps[TL_MOST_STEPS];
} tl_itinerary;

/* Each of these returns the step that it adds, or the last one. */

static inline tl_step *tl_add_wait(tl_itinerary *way, const tl_opening_hours *doors,
                                   tl_time not_before)
{
    tl_step *step = &way->steps[way->count++];
    step->kind = TL_STEP_WAIT;
    step->not_before = not_before;
    step->appointment = NAN;
    step->doors = doors;
    return step;
}

static inline tl_step *tl_add_work(tl_itinerary *way, tl_dwell dwell)
{
    tl_step *step = &way->steps[way->count++];
    step->kind = TL_STEP_WORK;
    step->dwell = dwell;
    return step;
}

static inline tl_step *tl_add_drive(tl_itinerary *way, const tl_load *aboard, tl_place to,
                                    double distance)
{
    tl_step *step = &way->steps[way->count++];
    step->kind = TL_STEP_DRIVE;
    step->to = to;
    step->distance = distance;
    step->aboard = aboard;
    return step;
}

/* Waits for the load and the door at the start of a leg, and then loads or hooks the trailer.
 * `loading` is NULL for the mean time. */
static inline tl_step *tl_add_pickup(tl_itinerary *way, const tl_world *world, const tl_link *link,
                                     const tl_load *load, const tl_dwell *loading)
{
    bool at_customer = tl_leg_starts_at_customer(link->kind);
    tl_add_wait(way, tl_doors(world, link->from, at_customer), load->ready)->appointment =
        tl_start_appointment(load, link->kind);
    if (!at_customer)
        return tl_add_work(way, (tl_dwell){world->scenario->network.swap_hours, 0});
    return tl_add_work(way, loading ? *loading : (tl_dwell){tl_mean_loading_hours(world, load), 0});
}

/* Drives a leg, and waits to be let in at its end. */
static inline tl_step *tl_add_haul(tl_itinerary *way, const tl_world *world, tl_leg_kind kind,
                                   const tl_load *aboard, tl_place to, double distance)
{
    tl_add_drive(way, aboard, to, distance);
    tl_step *wait = tl_add_wait(way, tl_doors(world, to, tl_leg_ends_at_customer(kind)), 0);
    wait->appointment = tl_end_appointment(aboard, kind);
    return wait;
}

/* Starts an itinerary with the drive from a place to the load, its pickup at the mean time, and the
 * haul of its leg. */
static inline void tl_start_with_leg(tl_itinerary *way, const tl_world *world, tl_place from,
                                     const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    way->count = 0;
    tl_add_drive(way, NULL, link->from, tl_distance(world->map, from, link->from));
    tl_add_pickup(way, world, link, load, NULL);
    tl_add_haul(way, world, link->kind, load, tl_leg_end(load), tl_leg_distance(world, load));
}

/* The work and the driving alone, without waits or rests. */
static inline double tl_working_hours(const tl_world *world, const tl_itinerary *way)
{
    double hours = 0;
    for (const tl_step *step = way->steps; step < way->steps + way->count; step++)
        hours += step->kind == TL_STEP_WORK    ? step->dwell.handling_hours
                 : step->kind == TL_STEP_DRIVE ? tl_drive_hours(world, step->distance)
                                               : 0;
    return hours;
}

/* The clocks that an itinerary is timed against: a driver's own, by way of a journey that books
 * each step; or a copy, made only if some step must be charged to it. */
typedef struct {
    tl_journey *journey;
    const tl_duty *duty;
    const tl_duty_rules *rules;
    tl_duty *copy;
    int charged_steps;
    bool is_kept; /* if not, the copy has only the seats that the rules read */
} tl_clocks;

#define TL_INLINE static inline __attribute__((always_inline))

TL_INLINE tl_duty *tl_clocks_to_charge(tl_clocks *clocks)
{
    if (clocks->duty != clocks->copy) {
        clocks->copy->seats[0] = clocks->duty->seats[0];
        if (clocks->is_kept || !clocks->rules->reads_one_seat)
            clocks->copy->seats[1] = clocks->duty->seats[1];
    }
    clocks->duty = clocks->copy;
    return clocks->copy;
}

TL_INLINE void tl_time_work(tl_clocks *clocks, tl_step *step, bool is_charged)
{
    double hours = step->dwell.handling_hours + step->dwell.detention_hours;
    if (clocks->journey) {
        step->start = tl_journey_serve(clocks->journey, step->dwell);
        step->end = clocks->journey->time;
        return;
    }
    step->end = step->start + hours;
    if (!is_charged && !clocks->rules->work_may_wait)
        return;
    tl_time end =
        tl_duty_work(tl_clocks_to_charge(clocks), clocks->rules, step->start, hours, NULL);
    if (end > step->end)
        step->start = end - hours;
    step->end = end;
}

TL_INLINE void tl_time_drive(const tl_world *world, tl_clocks *clocks, tl_step *step,
                             bool is_charged)
{
    if (clocks->journey) {
        step->distance = tl_journey_drive(clocks->journey, step->aboard, step->to, step->distance);
        step->end = clocks->journey->time;
        return;
    }
    double hours = tl_drive_hours(world, step->distance);
    if (hours <= 0)
        step->end = step->start;
    else if (is_charged)
        step->end =
            tl_duty_drive(tl_clocks_to_charge(clocks), clocks->rules, step->start, hours, NULL);
    else
        step->end = tl_duty_arrival(clocks->duty, clocks->rules, step->start, hours);
}

TL_INLINE tl_time tl_time_step(const tl_world *world, tl_step *step, tl_clocks *clocks,
                               bool is_charged, tl_time time)
{
    step->start = time;
    if (step->kind == TL_STEP_WORK) {
        tl_time_work(clocks, step, is_charged);
    } else if (step->kind == TL_STEP_DRIVE) {
        tl_time_drive(world, clocks, step, is_charged);
    } else {
        step->end = tl_let_in(step->doors, step->appointment, tl_later(time, step->not_before));
        if (clocks->journey)
            tl_journey_wait(clocks->journey, step->end);
    }
    return step->end;
}

/* The evaluator. Returns the end of the last step. Where the compiler knows the steps, unrolling
 * leaves only their arithmetic. */
TL_INLINE tl_time tl_time_steps(const tl_world *world, tl_itinerary *way, tl_clocks *clocks,
                                tl_time time)
{
    int count = way->count;
    if (__builtin_constant_p(count)) {
#pragma GCC unroll 6
        for (int i = 0; i < count; i++)
            time = tl_time_step(world, &way->steps[i], clocks, i < clocks->charged_steps, time);
        return time;
    }
    for (int i = 0; i < count; i++)
        time = tl_time_step(world, &way->steps[i], clocks, i < clocks->charged_steps, time);
    return time;
}

/* Times the steps for a driver with these clocks who starts at `start`, with nothing left to
 * chance. `after` gets the clocks at the end, and may be NULL. */
TL_INLINE tl_time tl_estimate(const tl_world *world, tl_itinerary *way, const tl_duty *duty,
                              const tl_duty_rules *rules, tl_time start, tl_duty *after)
{
    tl_duty scratch;
    tl_clocks clocks = {NULL,         duty, rules, after ? after : &scratch, after ? way->count : 0,
                        after != NULL};
    /* A step is charged only if a later one reads the clocks. */
#pragma GCC unroll 6
    for (int i = way->count - 1; i > clocks.charged_steps; i--)
        if (way->steps[i].kind == TL_STEP_DRIVE ||
            (way->steps[i].kind == TL_STEP_WORK && rules->work_may_wait))
            clocks.charged_steps = i;
    tl_time end = tl_time_steps(world, way, &clocks, start);
    if (after)
        tl_clocks_to_charge(&clocks);
    return end;
}

/* Has the driver do the steps from now on, and books them in the ledger. */
TL_INLINE tl_time tl_carry_out(tl_world *world, tl_itinerary *way, tl_driver *driver)
{
    tl_journey journey = {world, driver, .time = tl_now(world)};
    return tl_time_steps(world, way, &(tl_clocks){.journey = &journey}, journey.time);
}

#endif
