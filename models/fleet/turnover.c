/* Quitting, at a flat hazard. A newcomer takes over the seat where it is, so a quit costs money and
 * changes nothing else. */
#include <math.h>

#include "models/fleet/operations.h"

typedef struct {
    tl_driver *driver;
    tl_stream tenures;
} tl_seat;

static void on_quit(void *context, void *subject);

static void schedule_quit(tl_world *world, tl_seat *seat)
{
    double years = -log(tl_stream_uniform(&seat->tenures)) / world->scenario->turnover.annual_rate;
    tl_calendar_schedule(&world->calendar, tl_now(world) + years * TL_HOURS_PER_YEAR,
                         TL_PHASE_HAPPEN, on_quit, seat);
}

static void on_quit(void *context, void *subject)
{
    tl_world *world = context;
    tl_seat *seat = subject;
    if (tl_now(world) >= world->ledger.start)
        seat->driver->record.quits++;
    schedule_quit(world, seat);
}

bool tl_turnover_start(tl_world *world)
{
    if (world->scenario->turnover.annual_rate == 0)
        return true;
    tl_seat *seats = tl_arena_array(&world->arena, tl_seat, world->driver_count);
    for (size_t d = 0; seats && d < world->driver_count; d++) {
        seats[d] = (tl_seat){&world->drivers[d], tl_stream_open(world->seed, TL_DRAW_QUITS, d, 0)};
        schedule_quit(world, &seats[d]);
    }
    return seats != NULL;
}
