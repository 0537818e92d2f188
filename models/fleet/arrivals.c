/* When loads become ready: a Poisson process on each lane, or the times of a log. Nothing here
 * depends on the fleet, so every case sees the same loads. */
#include <math.h>

#include "models/fleet/operations.h"

typedef struct tl_source {
    tl_stream gaps;
    uint64_t made;
} tl_source;

static void on_lane_arrival(void *context, void *subject);

static void schedule_on_lane(tl_world *world, tl_source *source)
{
    const tl_lane *lane = &world->scenario->demand.freight.lanes[source - world->sources];
    if (source->made == lane->count) {
        world->sources_running--;
        return;
    }
    double gap = -log(tl_stream_uniform(&source->gaps)) * TL_HOURS_PER_WEEK / lane->loads_per_week;
    if (tl_now(world) + gap <= world->ledger.end)
        tl_calendar_schedule(&world->calendar, tl_now(world) + gap, TL_PHASE_HAPPEN,
                             on_lane_arrival, source);
}

static void on_lane_arrival(void *context, void *subject)
{
    tl_world *world = context;
    tl_source *source = subject;
    tl_load_arrive(world, (size_t)(source - world->sources), source->made++, NAN);
    schedule_on_lane(world, source);
}

static void on_logged_arrival(void *context, void *subject);

static void schedule_from_log(tl_world *world)
{
    const tl_freight *freight = &world->scenario->demand.freight;
    if (world->log_position == freight->log_count)
        world->sources_running--;
    else
        tl_calendar_schedule(&world->calendar, freight->log[world->log_position].ready,
                             TL_PHASE_HAPPEN, on_logged_arrival, NULL);
}

static void on_logged_arrival(void *context, void *subject)
{
    (void)subject;
    tl_world *world = context;
    const tl_logged_load *logged = &world->scenario->demand.freight.log[world->log_position++];
    tl_load_arrive(world, logged->lane, world->sources[logged->lane].made++, logged->due);
    schedule_from_log(world);
}

bool tl_arrivals_start(tl_world *world)
{
    const tl_freight *freight = &world->scenario->demand.freight;
    world->sources = tl_arena_array(&world->arena, tl_source, freight->lane_count);
    if (!world->sources)
        return false;
    if (freight->log) {
        world->sources_running = 1;
        schedule_from_log(world);
        return true;
    }
    world->sources_running = freight->lane_count;
    for (size_t lane = 0; lane < freight->lane_count; lane++) {
        world->sources[lane].gaps =
            tl_stream_open(world->seed, TL_DRAW_ARRIVALS, freight->lanes[lane].stream_key, 0);
        schedule_on_lane(world, &world->sources[lane]);
    }
    return true;
}
