#include <math.h>

#include "sim/calendar.h"
#include "sim/stream.h"
#include "tests/support/check.h"

enum {
    MOST_EVENTS = 2000
};

typedef struct {
    tl_time time;
    tl_phase phase;
    tl_event handle;
    bool pending;
} booking;

/* A calendar, beside a plain list in order of scheduling that says what it must do. */
typedef struct {
    tl_calendar calendar;
    booking list[MOST_EVENTS];
    size_t count, handled;
    tl_stream random;
    unsigned kinds; /* of delay, as a set of bits */
} model;

static size_t below(model *m, size_t limit)
{
    return (size_t)(tl_stream_bits(&m->random) % limit);
}

static const booking *first_pending(const model *m)
{
    const booking *first = NULL;
    for (const booking *b = m->list; b < m->list + m->count; b++)
        if (b->pending && (!first || b->time < first->time ||
                           (b->time == first->time && b->phase < first->phase)))
            first = b;
    return first;
}

static void on_event(void *context, void *subject);

enum {
    WHOLE_HOURS, /* so that ties are the rule */
    NO_DELAY,
    EXPONENTIAL,
    ANY_MAGNITUDE,
    FAR_OFF,
    NEVER,
    KINDS_OF_DELAY
};

static double draw_delay(model *m)
{
    size_t kind = below(m, KINDS_OF_DELAY);
    while (!(m->kinds >> kind & 1U))
        kind = below(m, KINDS_OF_DELAY);
    double share = tl_stream_uniform(&m->random);
    double delays[KINDS_OF_DELAY] = {
        [WHOLE_HOURS] = floor(12 * share),
        [EXPONENTIAL] = -log(share),
        [ANY_MAGNITUDE] = pow(10, 330 * share * share * share - 320),
        [FAR_OFF] = 1e9 + share,
        [NEVER] = INFINITY,
    };
    return delays[kind];
}

static void schedule_any(model *m)
{
    if (m->count == MOST_EVENTS)
        return;
    booking *b = &m->list[m->count++];
    b->time = m->calendar.now + draw_delay(m);
    b->phase = (tl_phase)below(m, TL_PHASE_EXPIRE + 1);
    b->pending = true;
    b->handle = tl_calendar_schedule(&m->calendar, b->time, b->phase, on_event, b);
}

/* Often of an event that is long gone, and whose slot another has taken. */
static void cancel_any(model *m)
{
    booking *b = &m->list[below(m, m->count)];
    assert_int_equal(tl_calendar_cancel(&m->calendar, b->handle), b->pending);
    b->pending = false;
}

static void on_event(void *context, void *subject)
{
    model *m = context;
    booking *b = subject;
    assert_ptr_equal(b, first_pending(m));
    assert_near(m->calendar.now, b->time, 0);
    b->pending = false;
    m->handled++;
    for (size_t i = below(m, 4); i > 0; i--)
        schedule_any(m);
    if (below(m, 3) == 0)
        cancel_any(m);
}

TEST(events_come_by_time_then_phase_then_scheduling_whatever_is_cancelled)
{
    for (unsigned seed = 1; seed < 1U << KINDS_OF_DELAY; seed++) {
        model m = {.random = tl_stream_open((tl_seed){seed, 0}, 0, 0, 0), .kinds = seed};
        for (size_t i = 1 + below(&m, 800); i > 0; i--)
            schedule_any(&m);
        for (size_t i = seed % 3 * m.count; i > 0; i--)
            cancel_any(&m);
        while (first_pending(&m)) {
            tl_time until =
                below(&m, 2) ? first_pending(&m)->time : m.calendar.now + draw_delay(&m);
            while (tl_calendar_step(&m.calendar, until, &m))
                assert_true(m.calendar.now <= until);
            const booking *next = first_pending(&m);
            assert_true(!next || next->time > until);
            if (below(&m, 2)) /* often ahead of an event that the last step had in hand */
                schedule_any(&m);
        }
        assert_false(tl_calendar_step(&m.calendar, INFINITY, &m));
        assert_int_equal(m.calendar.handled, m.handled);
        tl_calendar_free(&m.calendar);
    }
}

static void count_call(void *calls, void *subject)
{
    (void)subject;
    ++*(int *)calls;
}

TEST(a_step_takes_an_event_at_the_limit_and_leaves_the_clock_before_a_later_one)
{
    tl_calendar calendar = {0};
    int calls = 0;
    assert_false(tl_calendar_step(&calendar, INFINITY, &calls));
    tl_calendar_schedule(&calendar, 5, TL_PHASE_EXPIRE, count_call, NULL);
    assert_false(tl_calendar_cancel(&calendar, (tl_event){0}));
    assert_false(tl_calendar_step(&calendar, nextafter(5, 0), &calls));
    assert_near(calendar.now, 0, 0);
    assert_true(tl_calendar_step(&calendar, 5, &calls));
    assert_near(calendar.now, 5, 0);
    assert_int_equal(calls, 1);
    tl_calendar_free(&calendar);
}

TEST(cancelled_timers_do_not_pile_up)
{
    tl_calendar calendar = {0};
    for (int i = 0; i < 100000; i++)
        tl_calendar_cancel(&calendar,
                           tl_calendar_schedule(&calendar, i, TL_PHASE_EXPIRE, count_call, NULL));
    assert_true(calendar.heap.capacity < 1000 && calendar.slots.capacity < 1000);
    tl_calendar_free(&calendar);
}

static void tick(void *calendar, void *gap_hours)
{
    tl_time next = ((tl_calendar *)calendar)->now + *(double *)gap_hours;
    tl_calendar_schedule(calendar, next, TL_PHASE_HAPPEN, tick, gap_hours);
}

/* A queue that looked through the crowd at each tick would take 10^10 steps here. */
TEST(a_crowd_at_one_far_instant_waits_out_every_tick_before_it)
{
    static const tl_time far_off[] = {1e12, INFINITY};
    for (size_t k = 0; k < TL_COUNT(far_off); k++) {
        tl_calendar calendar = {0};
        double gap_hours = 1e6;
        for (int i = 0; i < 100000; i++)
            tl_calendar_schedule(&calendar, far_off[k], TL_PHASE_HAPPEN, tick, &gap_hours);
        tick(&calendar, &gap_hours);
        while (tl_calendar_step(&calendar, 1e11, &calendar))
            assert_near(calendar.now, (double)calendar.handled * gap_hours, 0);
        assert_int_equal(calendar.handled, 100000);
        tl_calendar_free(&calendar);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_come_by_time_then_phase_then_scheduling_whatever_is_cancelled),
        cmocka_unit_test(
            a_step_takes_an_event_at_the_limit_and_leaves_the_clock_before_a_later_one),
        cmocka_unit_test(cancelled_timers_do_not_pile_up),
        cmocka_unit_test(a_crowd_at_one_far_instant_waits_out_every_tick_before_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
