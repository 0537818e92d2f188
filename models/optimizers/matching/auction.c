/* In each round every row bids for its cheapest column, lowering that column's dual until the
 * runner-up is cheaper by `step`, and whoever held the column bids again. The step shrinks from
 * round to round. Idle bidders, to whom every column costs nothing, make the problem square. */
#include "models/optimizers/matching/auction.h"

#include <math.h>

#include "models/optimizers/matching/reshape.h"
#include "models/optimizers/matching/shortlist.h"

/* The first step as a share of the scale, and each later one as a share of the last. Steps are
 * powers of two, so that whole-number costs give exact duals. */
#define STEP_SHARE 0.25

enum {
    MAX_ROUNDS = 18,           /* after which a step nears the rounding of the duals */
    MAX_BIDS_A_COLUMN = 300,   /* over all rounds */
    PATIENT_BIDS_A_COLUMN = 3, /* after which the first round takes its step to be too small */
    MAX_STEP_GROWTH = 1 << 12,
    MAX_LEAD_STEPS = 64,
    DECISIVE_STEPS = 16,
};

typedef struct {
    const tl_assignment_problem *problem;
    tl_shortlister lister;
    tl_shortlist *lists; /* one for each row, and a last that the idle bidders share */
    const double *idle_costs;
    double *duals;
    int *holder, *queue;
    double step, max_step;
    size_t bids, scans;
} auction;

typedef struct {
    int column;
    double best, second;
} choice;

static choice choose(const tl_shortlist *list, const double *duals)
{
    double best = INFINITY, second = INFINITY;
    int at = 0;
    for (int k = 0; k < list->count; k++) {
        double net = list->costs[k] - duals[list->columns[k]];
        double loser = net > best ? net : best;
        second = loser < second ? loser : second;
        at = net < best ? k : at;
        best = net < best ? net : best;
    }
    return (choice){list->columns[at], best, second < list->cutoff ? second : list->cutoff};
}

static void scan_row(auction *a, int row)
{
    const double *costs = row < a->problem->rows ? tl_dense_row(a->problem, row) : a->idle_costs;
    tl_shortlist_draw_up(&a->lister, costs, a->duals, a->scans++, &a->lists[row]);
}

/* Returns the bidder who is outbid, if any. */
static int bid(auction *a, int bidder)
{
    int row = bidder < a->problem->rows ? bidder : a->problem->rows;
    choice c = choose(&a->lists[row], a->duals);
    if (c.best > a->lists[row].cutoff) {
        scan_row(a, row);
        c = choose(&a->lists[row], a->duals);
    }
    /* A row with no near second choice must not drag a dual out of scale. */
    double lead = c.second - c.best, max_lead = MAX_LEAD_STEPS * a->step;
    a->duals[c.column] -= (lead < max_lead ? lead : max_lead) + a->step;
    a->bids++;
    int outbid = a->holder[c.column];
    a->holder[c.column] = bidder;
    return outbid;
}

static bool hold_round(auction *a, bool first)
{
    int columns = a->problem->columns;
    for (int k = 0; k < columns; k++) {
        a->holder[k] = TL_UNMATCHED;
        a->queue[k] = k;
    }
    size_t patience = PATIENT_BIDS_A_COLUMN * (size_t)columns, raise_at = a->bids + patience;
    for (int waiting = columns; waiting > 0;) {
        int outbid = 0;
        for (int k = 0; k < waiting; k++) {
            a->queue[outbid] = bid(a, a->queue[k]);
            outbid += a->queue[outbid] != TL_UNMATCHED;
        }
        waiting = outbid;
        if (a->bids > MAX_BIDS_A_COLUMN * (size_t)columns)
            return false;
        if (first && a->bids > raise_at && a->step < a->max_step) {
            a->step /= STEP_SHARE;
            raise_at = a->bids + patience;
        }
    }
    return true;
}

/* Whether most rows see the columns off their lists as many steps worse than their best. */
static bool lists_are_decisive(const auction *a)
{
    int decisive = 0;
    for (int row = 0; row < a->problem->rows; row++) {
        double margin = a->lists[row].cutoff - choose(&a->lists[row], a->duals).best;
        decisive += margin > DECISIVE_STEPS * a->step;
    }
    return decisive > a->problem->rows / 2;
}

static double matched_cost(const auction *a)
{
    double cost = 0;
    for (int column = 0; column < a->problem->columns; column++)
        if (a->holder[column] < a->problem->rows)
            cost += tl_dense_row(a->problem, a->holder[column])[column];
    return cost;
}

static bool list_core(tl_matching_workspace *workspace, auction *a, tl_assignment_problem *core)
{
    int rows = a->problem->rows, columns = a->problem->columns, *held = a->queue;
    size_t room = (size_t)rows * (TL_SHORTLIST_LENGTH + 1);
    size_t *first = tl_matching_array(workspace, size_t, (size_t)rows + 1);
    tl_assignment_arc *arcs = tl_matching_array(workspace, tl_assignment_arc, room);
    if (!first || !arcs)
        return false;
    for (int column = 0; column < columns; column++)
        held[a->holder[column]] = column;
    size_t count = first[0] = 0;
    for (int row = 0; row < rows; row++) {
        const tl_shortlist *list = &a->lists[row];
        arcs[count++] = (tl_assignment_arc){held[row], tl_dense_row(a->problem, row)[held[row]]};
        for (int k = 0; k < list->count; k++)
            if (list->columns[k] != held[row])
                arcs[count++] = (tl_assignment_arc){list->columns[k], list->costs[k]};
        first[row + 1] = count;
    }
    *core = (tl_assignment_problem){rows, columns, .first = first, .arcs = arcs};
    return true;
}

tl_auction_outcome tl_auction_run(tl_matching_workspace *workspace,
                                  const tl_assignment_problem *problem, const tl_scan *scan,
                                  double scale, double *duals, tl_assignment_problem *core)
{
    int columns = problem->columns;
    auction a = {problem, {.scan = scan, .columns = columns}, .duals = duals};
    a.step = ldexp(STEP_SHARE, ilogb(fmin(scale, TL_ASSIGNMENT_MAX_COST / MAX_STEP_GROWTH)));
    a.max_step = a.step * MAX_STEP_GROWTH;
    a.lister.net = tl_matching_array(workspace, double, columns);
    a.lister.indices = tl_matching_array(workspace, int, columns);
    a.lists = tl_matching_array(workspace, tl_shortlist, (size_t)problem->rows + 1);
    a.idle_costs = tl_matching_doubles(workspace, columns, 0);
    a.holder = tl_matching_array(workspace, int, columns);
    a.queue = tl_matching_array(workspace, int, columns);
    if (workspace->exhausted)
        return TL_AUCTION_OUT_OF_MEMORY;

    for (int row = 0; row <= problem->rows; row++)
        a.lists[row] = (tl_shortlist){.cutoff = -INFINITY};
    double last_cost = INFINITY;
    for (int round = 0; round < MAX_ROUNDS; round++, a.step *= STEP_SHARE) {
        if (!hold_round(&a, round == 0))
            return TL_AUCTION_GAVE_UP;
        /* Among many ties no list is ever decisive, but the cost stops falling. */
        double cost = matched_cost(&a);
        if (lists_are_decisive(&a) || fabs(cost - last_cost) < a.step / 4)
            break;
        last_cost = cost;
    }
    return list_core(workspace, &a, core) ? TL_AUCTION_CLOSED : TL_AUCTION_OUT_OF_MEMORY;
}
