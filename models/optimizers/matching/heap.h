/* The queue of Dijkstra's method: nodes by distance, where a distance may be lowered. */
#ifndef TL_MATCHING_HEAP_H
#define TL_MATCHING_HEAP_H

#include "models/optimizers/matching/workspace.h"

typedef struct {
    double distance;
    int node;
} tl_label;

typedef struct {
    tl_label *labels; /* the nearest is first */
    int *place;       /* of each node in `labels`, or -1 */
    int count;
} tl_heap;

static inline tl_heap tl_heap_take(tl_matching_workspace *workspace, int nodes)
{
    tl_heap heap = {.labels = tl_matching_array(workspace, tl_label, nodes)};
    heap.place = tl_matching_ints(workspace, nodes, -1);
    return heap;
}

static inline void tl_heap_put(tl_heap *heap, int at, tl_label label)
{
    heap->labels[at] = label;
    heap->place[label.node] = at;
}

/* Adds the node, or moves it nearer. */
static inline void tl_heap_lower(tl_heap *heap, int node, double distance)
{
    int at = heap->place[node] < 0 ? heap->count++ : heap->place[node];
    for (; at > 0 && distance < heap->labels[(at - 1) / 2].distance; at = (at - 1) / 2)
        tl_heap_put(heap, at, heap->labels[(at - 1) / 2]);
    tl_heap_put(heap, at, (tl_label){distance, node});
}

static inline tl_label tl_heap_pop(tl_heap *heap)
{
    tl_label *labels = heap->labels;
    tl_label nearest = labels[0], moved = labels[--heap->count];
    int at = 0;
    while (at < heap->count / 2) {
        /* A second child just past the end is `moved` itself, which stops the descent. */
        int child = 2 * at + 1;
        child += labels[child + 1].distance < labels[child].distance;
        if (labels[child].distance >= moved.distance)
            break;
        tl_heap_put(heap, at, labels[child]);
        at = child;
    }
    tl_heap_put(heap, at, moved);
    heap->place[nearest.node] = -1;
    return nearest;
}

static inline void tl_heap_clear(tl_heap *heap)
{
    while (heap->count > 0)
        heap->place[heap->labels[--heap->count].node] = -1;
}

#endif
