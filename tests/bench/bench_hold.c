/* Our half of bench_speed.py: the hold model, in which each event schedules one more, an
 * exponential time later. Prints the CPU nanoseconds that an event takes, and the final clock.
 *
 *     bench_hold PENDING WARMUP_EVENTS TIMED_EVENTS */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "sim/calendar.h"
#include "sim/stream.h"

typedef struct {
    tl_calendar calendar;
    tl_stream draws;
} model;

static void hold(void *context, void *subject)
{
    model *m = context;
    tl_calendar_schedule(&m->calendar, m->calendar.now - log(tl_stream_uniform(&m->draws)),
                         TL_PHASE_HAPPEN, hold, subject);
}

static void handle(model *m, long events)
{
    while (events-- > 0)
        tl_calendar_step(&m->calendar, INFINITY, m);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return 2;
    model m = {.draws = tl_stream_open((tl_seed){1, 0}, 0, 0, 0)};
    for (long pending = strtol(argv[1], NULL, 10); pending > 0; pending--)
        hold(&m, NULL);
    handle(&m, strtol(argv[2], NULL, 10));
    long events = strtol(argv[3], NULL, 10);
    clock_t start = clock();
    handle(&m, events);
    printf("%g %.9g\n", 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / (double)events,
           m.calendar.now);
    bool failed = m.calendar.out_of_memory;
    tl_calendar_free(&m.calendar);
    return failed;
}
