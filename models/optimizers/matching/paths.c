#include "models/optimizers/matching/paths.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "models/optimizers/matching/reshape.h"

/* Reading a dense column takes about as long as scanning this many rows. */
enum {
    COLUMN_SCAN_COST = 8
};

/* Most sparse searches reach only a few nodes. Up to this many are kept in a plain list, which is
 * quicker than a heap because reading it takes no branch that the processor could guess wrong. */
enum {
    MOST_LISTED = 40
};

/* Dijkstra's method on reduced costs, from one unmatched node of `from`. */
typedef struct {
    const tl_scan *scan;
    const tl_assignment_problem *problem; /* if sparse, its rows are the nodes of `from` */
    tl_side *from, *to;
    bool from_columns;
    size_t scans;
    double tolerance;

    /* The best way yet to end: at an unmatched node of `to`, or by leaving a column unmatched. */
    double length;
    int end, released;

    /* By node of `to`. A distance is INFINITY between searches, and NAN once settled. */
    double *distance;
    int64_t *via;
    tl_label *settled;
    int settled_count;

    /* Sparse: the nodes that are reached but not settled are in the list, or else in the heap. */
    int *listed, listed_count;
    tl_heap heap;

    double *unreached, *gathered; /* dense: all INFINITY, and the costs of one column */
} search;

tl_matching tl_matching_empty(tl_matching_workspace *workspace, int rows, int columns)
{
    tl_matching matching = {.rows.count = rows, .columns.count = columns};
    matching.rows.mate = tl_matching_ints(workspace, rows, TL_UNMATCHED);
    matching.rows.dual = tl_matching_doubles(workspace, rows, 0);
    matching.columns.mate = tl_matching_ints(workspace, columns, TL_UNMATCHED);
    matching.columns.dual = tl_matching_doubles(workspace, columns, 0);
    return matching;
}

void tl_matching_clear(tl_matching *matching)
{
    for (int row = 0; row < matching->rows.count; row++)
        matching->rows.mate[row] = TL_UNMATCHED;
    for (int column = 0; column < matching->columns.count; column++)
        matching->columns.mate[column] = TL_UNMATCHED;
}

/* Whether to settle the nearest node, and not make do with the end that has been found. The duals
 * stay feasible if they move no further than the search has come. */
static inline bool goes_further(search *s, double nearest)
{
    if (nearest < s->length - s->tolerance)
        return true;
    s->length = nearest < s->length ? nearest : s->length;
    return false;
}

/* Each `step` follows the arcs of a node and gives the next node to settle, or TL_UNMATCHED if
 * none is nearer than the end. */
static int step_by_heap(search *s, int node, double base)
{
    const tl_assignment_arc *arcs = s->problem->arcs;
    const double *duals = s->to->dual;
    double *distance = s->distance, length = s->length;
    for (size_t a = s->problem->first[node], last = s->problem->first[node + 1]; a < last; a++) {
        int target = arcs[a].column;
        double offered = arcs[a].cost - duals[target] + base;
        if (!((offered < length) & (offered < distance[target])))
            continue;
        s->via[target] = node;
        if (s->to->mate[target] == TL_UNMATCHED) {
            length = offered;
            s->end = target;
        } else {
            distance[target] = offered;
            tl_heap_lower(&s->heap, target, offered);
        }
    }
    s->length = length;
    s->scans++;
    bool nearer = s->heap.count > 0 && goes_further(s, s->heap.labels[0].distance);
    return nearer ? tl_heap_pop(&s->heap).node : TL_UNMATCHED;
}

/* These two choose without a branch. */
static inline int pick_node(bool first, int a, int b)
{
    return b + (-(int)first & (a - b));
}

static inline double pick_distance(bool first, double a, double b)
{
    return (const double[]){b, a}[first];
}

static int step_by_list(search *s, int node, double base)
{
    const tl_assignment_arc *arcs = s->problem->arcs;
    const double *duals = s->to->dual;
    const int *mate = s->to->mate;
    double *distance = s->distance, length = s->length;
    int64_t *via = s->via;
    int *listed = s->listed, count = s->listed_count, end = s->end;
    for (size_t a = s->problem->first[node], last = s->problem->first[node + 1]; a < last; a++) {
        int target = arcs[a].column;
        double offered = arcs[a].cost - duals[target] + base, known = distance[target];
        bool is_nearer = (offered < length) & (offered < known);
        bool ends = is_nearer & (mate[target] == TL_UNMATCHED), goes_on = is_nearer != ends;
        via[target] = pick_node(is_nearer, node, (int)via[target]);
        end = pick_node(ends, target, end);
        length = pick_distance(ends, offered, length);
        distance[target] = pick_distance(goes_on, offered, known);
        listed[count] = target;
        count += goes_on & (known == INFINITY);
    }
    s->length = length;
    s->end = end;
    s->listed_count = count;
    s->scans++;

    int nearest = -1;
    for (int k = 0; k < count; k++) {
        nearest = pick_node(distance[listed[k]] < length, k, nearest);
        length = distance[listed[k]] < length ? distance[listed[k]] : length;
    }
    if (nearest < 0 || !goes_further(s, length))
        return TL_UNMATCHED;
    int next = listed[nearest];
    listed[nearest] = listed[--s->listed_count];
    return next;
}

static int step_sparse(search *s, int node, double base)
{
    if (s->heap.count == 0 && s->listed_count <= MOST_LISTED)
        return step_by_list(s, node, base);
    while (s->listed_count > 0) {
        int listed = s->listed[--s->listed_count];
        tl_heap_lower(&s->heap, listed, s->distance[listed]);
    }
    return step_by_heap(s, node, base);
}

static const double *costs_of(search *s, int node)
{
    s->scans += s->from_columns ? COLUMN_SCAN_COST : 1;
    if (!s->from_columns)
        return tl_dense_row(s->problem, node);
    for (int row = 0; row < s->to->count; row++)
        s->gathered[row] = tl_dense_row(s->problem, row)[node];
    return s->gathered;
}

static int step_dense(search *s, int node, double base)
{
    const tl_side *to = s->to;
    double least =
        s->scan->relax(costs_of(s, node), to->dual, base, node, s->distance, s->via, to->count);
    if (least >= s->length)
        return TL_UNMATCHED;
    int target = s->scan->nearest(s->distance, least, to->mate, to->count);
    if (to->mate[target] != TL_UNMATCHED)
        return target;
    s->length = s->distance[target];
    s->end = target;
    return TL_UNMATCHED;
}

static void find_path(search *s, int source)
{
    s->length = INFINITY;
    s->end = s->released = TL_UNMATCHED;
    s->settled_count = 0;
    s->from->dual[source] = 0;
    double distance = 0;
    for (int node = source;;) {
        /* At distance `base` this node's dual would reach zero, where a column may stay out. */
        double base = distance - s->from->dual[node];
        if (s->from_columns && base < s->length) {
            s->length = base;
            s->released = node;
        }
        int next = s->problem->first ? step_sparse(s, node, base) : step_dense(s, node, base);
        if (next == TL_UNMATCHED)
            return;
        distance = s->distance[next];
        s->distance[next] = NAN;
        s->settled[s->settled_count++] = (tl_label){distance, next};
        node = s->to->mate[next];
    }
}

static void update_duals(search *s, int source)
{
    s->from->dual[source] = s->length;
    for (int k = 0; k < s->settled_count; k++) {
        tl_label label = s->settled[k];
        double slack = label.distance < s->length ? s->length - label.distance : 0;
        double *dual = &s->from->dual[s->to->mate[label.node]];
        s->to->dual[label.node] -= slack;
        *dual += slack;
        if (s->from_columns && *dual > 0) /* by rounding */
            *dual = 0;
    }
}

static void flip_path(search *s)
{
    int target = s->end;
    if (s->from_columns) {
        target = s->from->mate[s->released];
        s->from->mate[s->released] = TL_UNMATCHED;
        s->from->dual[s->released] = 0;
    }
    while (target != TL_UNMATCHED) {
        int node = (int)s->via[target], vacated = s->from->mate[node];
        s->from->mate[node] = target;
        s->to->mate[target] = node;
        target = vacated;
    }
}

static void forget_distances(search *s)
{
    if (!s->problem->first) {
        memcpy(s->distance, s->unreached, (size_t)s->to->count * sizeof *s->distance);
        return;
    }
    for (int k = 0; k < s->settled_count; k++)
        s->distance[s->settled[k].node] = INFINITY;
    for (int k = 0; k < s->heap.count; k++)
        s->distance[s->heap.labels[k].node] = INFINITY;
    while (s->listed_count > 0)
        s->distance[s->listed[--s->listed_count]] = INFINITY;
    tl_heap_clear(&s->heap);
}

static void augment_from(search *s, int source)
{
    find_path(s, source);
    assert(s->length < INFINITY);
    update_duals(s, source);
    flip_path(s);
    forget_distances(s);
}

static tl_paths_outcome match_rows(search *s, size_t budget)
{
    for (int row = 0; row < s->from->count; row++) {
        if (s->from->mate[row] != TL_UNMATCHED)
            continue;
        if (s->scans >= budget)
            return TL_PATHS_OVER_BUDGET;
        augment_from(s, row);
    }
    return TL_PATHS_OPTIMAL;
}

/* Only a start other than zero leaves a column unmatched with a dual below zero. */
static tl_paths_outcome clear_vacant_duals(tl_matching_workspace *workspace, search *s,
                                           size_t budget, tl_assignment_problem *transposed)
{
    for (int column = 0; column < s->from->count; column++) {
        if (s->from->mate[column] != TL_UNMATCHED || s->from->dual[column] == 0)
            continue;
        if (s->scans >= budget)
            return TL_PATHS_OVER_BUDGET;
        if (s->problem->first && s->problem != transposed) {
            if (!tl_reshape_transpose_sparse(workspace, s->problem, transposed))
                return TL_PATHS_OUT_OF_MEMORY;
            s->problem = transposed;
        }
        augment_from(s, column);
    }
    return TL_PATHS_OPTIMAL;
}

tl_paths_outcome tl_paths_augment(tl_matching_workspace *workspace,
                                  const tl_assignment_problem *problem, const tl_scan *scan,
                                  size_t budget, tl_matching *matching)
{
    size_t mark = workspace->taken;
    int nodes = problem->columns; /* no fewer than the rows */
    search s = {scan, problem, .from = &matching->rows, .to = &matching->columns,
                .tolerance = matching->tolerance};
    s.distance = tl_matching_doubles(workspace, nodes, INFINITY);
    s.via = tl_matching_array(workspace, int64_t, nodes);
    s.settled = tl_matching_array(workspace, tl_label, nodes);
    if (problem->first) {
        s.listed = tl_matching_array(workspace, int, (size_t)nodes + 1);
        s.heap = tl_matching_heap(workspace, nodes);
    } else {
        s.unreached = tl_matching_doubles(workspace, nodes, INFINITY);
        s.gathered = tl_matching_array(workspace, double, problem->rows);
    }
    if (workspace->exhausted)
        return TL_PATHS_OUT_OF_MEMORY;
    memset(s.via, 0, (size_t)nodes * sizeof *s.via);

    tl_paths_outcome outcome = match_rows(&s, budget);
    tl_assignment_problem transposed;
    if (outcome == TL_PATHS_OPTIMAL) {
        s.from = &matching->columns;
        s.to = &matching->rows;
        s.from_columns = true;
        outcome = clear_vacant_duals(workspace, &s, budget, &transposed);
    }
    workspace->taken = mark;
    return outcome;
}
