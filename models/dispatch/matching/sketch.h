/* A sketch of a pair: its times if the driver never had to rest, but for a restart that would make
 * the load late. That is far quicker than planning it on the duty clocks and hardly ever too
 * dear, so a pair whose sketch loses need not be planned. */
#ifndef TL_DISPATCH_SKETCH_H
#define TL_DISPATCH_SKETCH_H

#include "models/dispatch/matching/pricing.h"

/* A load's present leg, looked up once for all the drivers who are sketched with it. */
typedef struct {
    tl_load *load;
    tl_place end;
    double driving_hours, working_hours; /* the second with the loading */
    tl_time last_start;                  /* see tl_row */
} tl_sketched_leg;

static inline tl_sketched_leg tl_sketch_leg(const tl_world *world, tl_load *load, const tl_row *row)
{
    double hours = tl_drive_hours(world, tl_leg_distance(world, load));
    return (tl_sketched_leg){load, tl_leg_end(load), hours,
                             hours + tl_mean_loading_hours(world, load),
                             row ? row->last_start : INFINITY};
}

static inline tl_time tl_last_start(const tl_world *world, const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    if (link->kind != TL_LEG_DIRECT || isinf(load->due))
        return INFINITY;
    return load->due - tl_duty_arrival(&tl_rested_duty, &link->pool->fleet->rules[TL_ROLE_SOLO],
                                       tl_mean_loading_hours(world, load),
                                       tl_drive_hours(world, load->lane->distance));
}

static inline const tl_restart_outlook *tl_outlook_of(const tl_world *world, const tl_round *round,
                                                      const tl_driver *driver)
{
    tl_driver_note *note = tl_note_on(world, round, driver);
    tl_time from = tl_has_arrived(world, driver) ? driver->free_at : driver->expected_free_at;
    if (note->outlook_from != from) {
        note->outlook_from = from;
        note->outlook = tl_duty_restart_outlook(tl_known_duty(world, driver), driver->rules, from);
    }
    return &note->outlook;
}

/* `view` is how the pair is priced; NULL for tl_present_cost. */
static inline __attribute__((always_inline)) double
tl_sketch_price(const tl_world *world, const tl_round *round, tl_pair_price *view,
                tl_driver *driver, const tl_sketched_leg *leg, double empty_distance)
{
    tl_time free_at = tl_later(tl_now(world), driver->expected_free_at);
    double empty_hours = tl_drive_hours(world, empty_distance);
    tl_time arrival = free_at + empty_hours, start = tl_later(arrival, leg->load->can_start);

    /* The driver finishes a restart before setting out, or makes one of a rest on the way. */
    const tl_restart_outlook *ahead = tl_outlook_of(world, round, driver);
    double delay_hours = ahead->soonest_end - free_at;
    delay_hours = delay_hours < ahead->extra_hours ? delay_hours : ahead->extra_hours;
    bool restarts = empty_hours + leg->working_hours > ahead->hours_left;
    double late_hours = restarts * tl_later(0, arrival + delay_hours - leg->last_start);

    if (view && view != tl_myopic_cost)
        return view(
            world, round, leg->load,
            &(tl_pair){driver, .empty_distance = empty_distance, arrival, start, late_hours});
    tl_pair pair = {driver, .empty_distance = empty_distance, arrival, start, late_hours};
    return view ? tl_myopic_leg_cost(world, round, leg->load, leg->end, leg->driving_hours, &pair)
                : tl_present_cost(world, round, leg->load, &pair);
}

#endif
