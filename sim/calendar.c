/* A four-way heap of small entries. A cancelled event stays in the heap, known by its stale
 * generation, until it surfaces or the cancelled outnumber the pending. */
#include "sim/calendar.h"

#include <assert.h>

enum {
    ARITY = 4,
    PHASE_SHIFT = 62,
    CANCELLED_TOLERATED = 64,
};

typedef struct tl_calendar_entry {
    tl_time time;
    uint64_t tie_order; /* phase, then the count of events scheduled before */
    tl_event event;
} entry;

typedef struct tl_calendar_slot {
    tl_handler *handler;
    void *subject;
    uint32_t generation;
    uint32_t next_free;
} slot;

static bool precedes(const entry *a, const entry *b)
{
    return a->time < b->time || (a->time == b->time && a->tie_order < b->tie_order);
}

static void sift_up(entry *heap, size_t at, entry moving)
{
    while (at > 0 && precedes(&moving, &heap[(at - 1) / ARITY])) {
        heap[at] = heap[(at - 1) / ARITY];
        at = (at - 1) / ARITY;
    }
    heap[at] = moving;
}

static void sift_down(entry *heap, size_t count, size_t at, entry moving)
{
    for (size_t first = ARITY * at + 1; first < count; first = ARITY * at + 1) {
        size_t end = first + ARITY < count ? first + ARITY : count;
        size_t least = first;
        for (size_t child = first + 1; child < end; child++)
            least = precedes(&heap[child], &heap[least]) ? child : least;
        if (!precedes(&heap[least], &moving))
            break;
        heap[at] = heap[least];
        at = least;
    }
    heap[at] = moving;
}

static bool is_pending(const tl_calendar *calendar, tl_event event)
{
    return event.slot > 0 && calendar->slots.items[event.slot - 1].generation == event.generation;
}

static uint32_t claim_slot(tl_calendar *calendar)
{
    uint32_t number = calendar->first_free_slot;
    if (number > 0) {
        calendar->first_free_slot = calendar->slots.items[number - 1].next_free;
        return number;
    }
    if (calendar->slots.count == UINT32_MAX || !tl_vector_push(&calendar->slots, (slot){0}))
        return 0;
    return (uint32_t)calendar->slots.count;
}

static void release_slot(tl_calendar *calendar, uint32_t number)
{
    slot *freed = &calendar->slots.items[number - 1];
    freed->generation++;
    freed->next_free = calendar->first_free_slot;
    calendar->first_free_slot = number;
}

tl_event tl_calendar_schedule(tl_calendar *calendar, tl_time time, tl_phase phase,
                              tl_handler *handler, void *subject)
{
    assert(time >= calendar->now);
    bool has_room = tl_vector_reserve(&calendar->heap, calendar->heap.count + 1);
    uint32_t number = has_room ? claim_slot(calendar) : 0;
    if (number == 0) {
        calendar->out_of_memory = true;
        return (tl_event){0};
    }
    slot *claimed = &calendar->slots.items[number - 1];
    claimed->handler = handler;
    claimed->subject = subject;

    entry added = {
        .time = time,
        .tie_order = (uint64_t)phase << PHASE_SHIFT | calendar->scheduled++,
        .event = {number, claimed->generation},
    };
    sift_up(calendar->heap.items, calendar->heap.count++, added);
    return added.event;
}

static void sweep_cancelled(tl_calendar *calendar)
{
    entry *heap = calendar->heap.items;
    size_t kept = 0;
    for (size_t i = 0; i < calendar->heap.count; i++)
        if (is_pending(calendar, heap[i].event))
            sift_up(heap, kept++, heap[i]);
    calendar->heap.count = kept;
    calendar->cancelled = 0;
}

bool tl_calendar_cancel(tl_calendar *calendar, tl_event event)
{
    if (!is_pending(calendar, event))
        return false;
    release_slot(calendar, event.slot);
    if (++calendar->cancelled > calendar->heap.count / 2 + CANCELLED_TOLERATED)
        sweep_cancelled(calendar);
    return true;
}

bool tl_calendar_step(tl_calendar *calendar, tl_time until, void *context)
{
    entry *heap = calendar->heap.items;
    while (!calendar->out_of_memory && calendar->heap.count > 0 && heap[0].time <= until) {
        entry next = heap[0];
        size_t left = --calendar->heap.count;
        sift_down(heap, left, 0, heap[left]);
        if (!is_pending(calendar, next.event)) {
            calendar->cancelled--;
            continue;
        }
        slot due = calendar->slots.items[next.event.slot - 1];
        release_slot(calendar, next.event.slot);
        calendar->now = next.time;
        calendar->handled++;
        due.handler(context, due.subject);
        return true;
    }
    return false;
}

void tl_calendar_free(tl_calendar *calendar)
{
    free(calendar->heap.items);
    free(calendar->slots.items);
    *calendar = (tl_calendar){0};
}
