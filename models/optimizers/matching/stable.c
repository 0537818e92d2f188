#include "models/optimizers/matching/stable.h"

#include <math.h>
#include <string.h>

typedef struct {
    int receiver;
    double cost_to_proposer, cost_to_receiver;
} proposal;

/* Each proposer's untried proposals are a heap: most are accepted early, and sorting the rest of
 * their lists would be wasted. */
typedef struct {
    proposal *proposals;
    size_t *first;
    int *untried;
    int *receiver_of, *proposer_of;
    double *held_cost; /* to each receiver, of the proposal that it holds */
} market;

static bool check_row(const tl_stable_problem *problem, int row, int *last_row_of, tl_error *error)
{
    if (problem->first[row] > problem->first[row + 1])
        return tl_reject(error, TL_NOWHERE, "the arcs of row %d end before they start", row);
    for (size_t a = problem->first[row]; a < problem->first[row + 1]; a++) {
        tl_stable_arc arc = problem->arcs[a];
        if (arc.column < 0 || arc.column >= problem->columns)
            return tl_reject(error, TL_NOWHERE, "row %d lists column %d, but there are %d columns",
                             row, arc.column, problem->columns);
        if (last_row_of[arc.column] == row)
            return tl_reject(error, TL_NOWHERE, "row %d lists column %d twice", row, arc.column);
        if (isnan(arc.cost_to_row) || isnan(arc.cost_to_column))
            return tl_reject(error, TL_NOWHERE,
                             "a cost of row %d and column %d (counting from 0) is not a number. "
                             "Use inf to rule a pair out.",
                             row, arc.column);
        last_row_of[arc.column] = row;
    }
    return true;
}

static bool prefers(double cost, int partner, double other_cost, int other)
{
    return cost < other_cost || (cost == other_cost && partner < other);
}

static bool comes_before(const proposal *a, const proposal *b)
{
    return prefers(a->cost_to_proposer, a->receiver, b->cost_to_proposer, b->receiver);
}

static void sift_down(proposal *heap, int count, int at)
{
    proposal moved = heap[at];
    while (at < count / 2) {
        int child = 2 * at + 1;
        child += child + 1 < count && comes_before(&heap[child + 1], &heap[child]);
        if (!comes_before(&heap[child], &moved))
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = moved;
}

static void list_proposals(market *m, const tl_stable_problem *problem, int proposers)
{
    bool flip = problem->columns_propose;
    memset(m->first, 0, ((size_t)proposers + 1) * sizeof *m->first);
    for (int row = 0; row < problem->rows; row++)
        for (size_t a = problem->first[row]; a < problem->first[row + 1]; a++)
            m->first[(flip ? problem->arcs[a].column : row) + 1]++;
    for (int p = 0; p < proposers; p++)
        m->first[p + 1] += m->first[p];

    for (int row = 0; row < problem->rows; row++)
        for (size_t a = problem->first[row]; a < problem->first[row + 1]; a++) {
            tl_stable_arc arc = problem->arcs[a];
            if (arc.cost_to_row == INFINITY || arc.cost_to_column == INFINITY)
                continue;
            int p = flip ? arc.column : row;
            m->proposals[m->first[p] + (size_t)m->untried[p]++] =
                flip ? (proposal){row, arc.cost_to_column, arc.cost_to_row}
                     : (proposal){arc.column, arc.cost_to_row, arc.cost_to_column};
        }
    for (int p = 0; p < proposers; p++)
        for (int at = m->untried[p] / 2 - 1; at >= 0; at--)
            sift_down(m->proposals + m->first[p], m->untried[p], at);
}

/* Proposes until someone accepts. Returns the proposer whom that displaces, if any. */
static int propose(market *m, int proposer)
{
    proposal *heap = m->proposals + m->first[proposer];
    m->receiver_of[proposer] = TL_UNMATCHED;
    while (m->untried[proposer] > 0) {
        proposal best = heap[0];
        heap[0] = heap[--m->untried[proposer]];
        sift_down(heap, m->untried[proposer], 0);

        int rival = m->proposer_of[best.receiver];
        if (prefers(best.cost_to_receiver, proposer, m->held_cost[best.receiver], rival)) {
            m->receiver_of[proposer] = best.receiver;
            m->proposer_of[best.receiver] = proposer;
            m->held_cost[best.receiver] = best.cost_to_receiver;
            return rival;
        }
    }
    return TL_UNMATCHED;
}

bool tl_stable_solve(tl_matching_workspace *workspace, const tl_stable_problem *problem,
                     tl_stable_solution *solution, tl_error *error)
{
    if (problem->rows < 0 || problem->columns < 0)
        return tl_reject(error, TL_NOWHERE, "a matching cannot have %d rows and %d columns",
                         problem->rows, problem->columns);
    tl_matching_rewind(workspace, 0);
    int *last_row_of = tl_matching_ints(workspace, problem->columns, TL_UNMATCHED);
    if (!last_row_of)
        return tl_out_of_memory(error);
    for (int row = 0; row < problem->rows; row++)
        if (!check_row(problem, row, last_row_of, error))
            return false;

    bool flip = problem->columns_propose;
    int proposers = flip ? problem->columns : problem->rows;
    int receivers = flip ? problem->rows : problem->columns;
    size_t arcs = problem->rows > 0 ? problem->first[problem->rows] - problem->first[0] : 0;
    market m;
    m.proposals = tl_matching_array(workspace, proposal, arcs);
    m.first = tl_matching_array(workspace, size_t, (size_t)proposers + 1);
    m.untried = tl_matching_ints(workspace, proposers, 0);
    m.receiver_of = tl_matching_array(workspace, int, proposers);
    m.proposer_of = tl_matching_ints(workspace, receivers, TL_UNMATCHED);
    m.held_cost = tl_matching_doubles(workspace, receivers, INFINITY);
    if (workspace->exhausted)
        return tl_out_of_memory(error);

    list_proposals(&m, problem, proposers);
    for (int next = 0; next < proposers; next++)
        for (int p = next; p != TL_UNMATCHED;)
            p = propose(&m, p);

    *solution = (tl_stable_solution){.column_of_row = flip ? m.proposer_of : m.receiver_of,
                                     .row_of_column = flip ? m.receiver_of : m.proposer_of};
    for (int p = 0; p < proposers; p++)
        solution->pairs += m.receiver_of[p] != TL_UNMATCHED;
    return true;
}
