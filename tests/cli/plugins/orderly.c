/* Policies that keep the rules. */
#include <math.h>
#include <stdio.h>

#include "include/tlsim/plugin.h"

static void take_closest_driver(const tlsim_host *host, void *state, const tlsim_load *load)
{
    (void)state;
    const tlsim_driver *best = NULL;
    double least = INFINITY;
    for (const tlsim_driver *const *each = host->drivers_for(host, load->id); *each; each++) {
        double distance = host->distance(host, (*each)->place, load->from);
        if (!best || distance < least ||
            (distance == least && (*each)->free_since < best->free_since)) {
            best = *each;
            least = distance;
        }
    }
    if (best)
        host->assign(host, best->id, load->id);
}

static void take_oldest_load(const tlsim_host *host, void *state, const tlsim_driver *driver)
{
    (void)state;
    const tlsim_load *best = NULL;
    for (const tlsim_load *const *each = host->loads_for(host, driver->id); *each; each++)
        if (!best || (*each)->waiting_since < best->waiting_since ||
            ((*each)->waiting_since == best->waiting_since && (*each)->number < best->number))
            best = *each;
    if (best)
        host->assign(host, driver->id, best->id);
}

/* The state counts the draws. */
static void match_by_lot(const tlsim_host *host, void *state)
{
    uint64_t *draws = state;
    for (const tlsim_driver *const *each = host->free_drivers(host, SIZE_MAX); *each; each++) {
        tlsim_id best = 0;
        double highest = 0;
        for (const tlsim_load *const *load = host->waiting_loads(host, 3); *load; load++) {
            double lot = host->uniform(host, 7, (*draws)++);
            if (lot > highest && host->can_haul(host, (*each)->id, (*load)->id)) {
                best = (*load)->id;
                highest = lot;
            }
        }
        if (best)
            host->assign(host, (*each)->id, best);
    }
}

static void hold_until_hour_five(const tlsim_host *host, void *state)
{
    if (host->now(host) < 5)
        host->request_epoch(host, 5);
    else
        match_by_lot(host, state);
}

/* Prints what it sees of the first pair. */
static void tell(const tlsim_host *host, void *state)
{
    (void)state;
    const tlsim_load *load = host->load(host, host->waiting_loads(host, 1)[0]->id);
    const tlsim_driver *driver = host->driver(host, host->free_drivers(host, 1)[0]->id);
    fprintf(stderr, "%s>%s %g ready %g due %g; driver at %s of %u; start %g arrival %g; ",
            host->place_name(host, load->from), host->place_name(host, load->to), load->distance,
            load->ready, load->due, host->place_name(host, driver->place), host->driver_count,
            host->estimated_start(host, driver->id, load->id),
            host->estimated_arrival(host, driver->id, load->id));
    host->assign(host, driver->id, load->id);
    bool gone = !host->load(host, load->id) && !host->driver(host, driver->id) &&
                !host->can_haul(host, driver->id, load->id);
    fputs(gone ? "gone; " : "still there; ", stderr);
}

static void say_open(const tlsim_host *host, void *state)
{
    (void)state;
    fprintf(stderr, "open with %u places; ", host->place_count);
}

static void say_close(const tlsim_host *host, void *state)
{
    (void)state;
    fprintf(stderr, "close at %g\n", host->now(host));
}

static const tlsim_policy policies[] = {
    {.name = "copy", .on_load_ready = take_closest_driver, .on_driver_free = take_oldest_load},
    {.name = "lottery", .state_size = sizeof(uint64_t), .on_epoch = match_by_lot},
    {.name = "hold", .state_size = sizeof(uint64_t), .on_epoch = hold_until_hour_five},
    {.name = "tell", .open = say_open, .close = say_close, .on_epoch = tell},
};

TLSIM_PLUGIN(policies);
