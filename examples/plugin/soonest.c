/* A dispatch policy as a plugin: pair each load with the driver who can start on it soonest, and
 * each driver with the load. Unlike `nearest`, it counts the rests that a tired driver must take.
 * docs/plugins.md says how to build and run it. */
#include <math.h>

#include "include/tlsim/plugin.h"

static void take_soonest_driver(const tlsim_host *host, void *state, const tlsim_load *load)
{
    (void)state;
    const tlsim_driver *best = NULL;
    double soonest = INFINITY;
    for (const tlsim_driver *const *each = host->drivers_for(host, load->id); *each; each++) {
        double start = host->estimated_start(host, (*each)->id, load->id);
        if (start < soonest) {
            best = *each;
            soonest = start;
        }
    }
    if (best)
        host->assign(host, best->id, load->id);
}

static void take_soonest_load(const tlsim_host *host, void *state, const tlsim_driver *driver)
{
    (void)state;
    const tlsim_load *best = NULL;
    double least = INFINITY;
    for (const tlsim_load *const *each = host->loads_for(host, driver->id); *each; each++) {
        /* Ten hours of waiting weigh as one hour's later start, so that no load waits for ever. */
        double waited = host->now(host) - (*each)->waiting_since;
        double cost = host->estimated_start(host, driver->id, (*each)->id) - waited / 10;
        if (cost < least) {
            best = *each;
            least = cost;
        }
    }
    if (best)
        host->assign(host, driver->id, best->id);
}

static const tlsim_policy policies[] = {
    {.name = "soonest", .on_load_ready = take_soonest_driver, .on_driver_free = take_soonest_load},
};

TLSIM_PLUGIN(policies);
