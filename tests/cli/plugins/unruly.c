/* Policies that each break one rule. */
#include <math.h>

#include "include/tlsim/plugin.h"

typedef struct {
    tlsim_id driver, load;
} memory;

static tlsim_id any_driver(const tlsim_host *host)
{
    const tlsim_driver *first = host->free_drivers(host, 1)[0];
    return first ? first->id : 0;
}

static void keep_first_driver(const tlsim_host *host, void *state, const tlsim_load *load)
{
    memory *kept = state;
    kept->driver = kept->driver ? kept->driver : any_driver(host);
    host->assign(host, kept->driver, load->id);
}

static void keep_first_load(const tlsim_host *host, void *state, const tlsim_load *load)
{
    memory *kept = state;
    kept->load = kept->load ? kept->load : load->id;
    host->assign(host, any_driver(host), kept->load);
}

static void take_anyone(const tlsim_host *host, void *state, const tlsim_load *load)
{
    (void)state;
    host->assign(host, any_driver(host), load->id);
}

static void take_any_pool(const tlsim_host *host, void *state, const tlsim_load *load)
{
    (void)state;
    for (tlsim_id id = 1; id <= host->driver_count; id++)
        if (host->driver(host, id) && !host->can_haul(host, id, load->id))
            host->assign(host, id, load->id);
}

static void swap_ids(const tlsim_host *host, void *state, const tlsim_load *load)
{
    (void)state;
    host->assign(host, load->id, any_driver(host));
}

static void invent_load(const tlsim_host *host, void *state)
{
    (void)state;
    host->assign(host, any_driver(host), UINT64_MAX);
}

static void leave_the_map(const tlsim_host *host, void *state)
{
    (void)state;
    host->distance(host, 0, host->place_count);
}

static void give_up(const tlsim_host *host, void *state)
{
    (void)state;
    host->fail(host, "100%s lost.");
}

static void ask_for_no_time(const tlsim_host *host, void *state)
{
    (void)state;
    host->request_epoch(host, NAN);
}

static void ask_again(const tlsim_host *host, void *state)
{
    (void)state;
    host->request_epoch(host, host->now(host));
}

static void do_nothing(const tlsim_host *host, void *state)
{
    (void)host;
    (void)state;
}

static const tlsim_policy policies[] = {
    {.name = "busy", .state_size = sizeof(memory), .on_load_ready = keep_first_driver},
    {.name = "stale", .state_size = sizeof(memory), .on_load_ready = keep_first_load},
    {.name = "anyone", .on_load_ready = take_anyone},
    {.name = "poacher", .on_load_ready = take_any_pool},
    {.name = "swapped", .on_load_ready = swap_ids},
    {.name = "invented", .on_epoch = invent_load},
    {.name = "early", .open = invent_load, .on_epoch = do_nothing},
    {.name = "lost", .on_epoch = leave_the_map},
    {.name = "quitter", .on_epoch = give_up},
    {.name = "timeless", .on_epoch = ask_for_no_time},
    {.name = "ditherer", .on_epoch = ask_again},
    {.name = "idle", .on_epoch = do_nothing},
};

TLSIM_PLUGIN(policies);
