#include "tests/support/relay_plain.h"

#include <math.h>
#include <string.h>

#define ROOT_STEPS 300
#define NODE_STEPS 60
#define AVERAGING 0.1

typedef double by_site[PLAIN_SITES];

/* Costs are for one load, and INFINITY beyond reach. */
typedef struct {
    const tl_relay_problem *problem;
    size_t sites;
    by_site hop[PLAIN_SITES], *entry, *exit, *to_go;
    by_site *trial, *usage; /* by lane */
    double best;
} plain;

typedef struct {
    bool may_open[PLAIN_SITES], must_open[PLAIN_SITES];
    by_site opening;
    by_site *toll;
} node;

static double least(double a, double b)
{
    return a < b ? a : b;
}

static void tabulate(plain *run, const bool *open)
{
    by_site chain[PLAIN_SITES];
    memcpy(chain, run->hop, sizeof chain);
    for (size_t via = 0; via < run->sites; via++)
        for (size_t k = 0; k < run->sites && open[via]; k++)
            for (size_t l = 0; l < run->sites; l++)
                chain[k][l] = least(chain[k][l], chain[k][via] + chain[via][l]);
    for (size_t place = 0; place < run->problem->geography->place_count; place++)
        for (size_t k = 0; k < run->sites; k++) {
            double cost = INFINITY;
            for (size_t l = 0; l < run->sites && open[k]; l++)
                cost = open[l] ? least(cost, chain[k][l] + run->exit[place][l]) : cost;
            run->to_go[place][k] = cost;
        }
}

static double evaluate(plain *run, const bool *open)
{
    tabulate(run, open);
    double total = 0;
    for (size_t k = 0; k < run->sites; k++)
        total += open[k] ? run->problem->sites[k].cost_per_week : 0;
    for (size_t i = 0; i < run->problem->lane_count; i++) {
        const tl_relay_lane *lane = &run->problem->lanes[i];
        double cost = run->problem->cost_per_distance.direct * lane->direct_distance;
        for (size_t k = 0; k < run->sites; k++)
            cost = least(cost, run->entry[lane->origin][k] + run->to_go[lane->destination][k]);
        total += lane->loads_per_week * cost;
    }
    run->best = least(run->best, total);
    return total;
}

static void search(plain *run, bool *open)
{
    for (double cost = evaluate(run, open), before = INFINITY; cost < before;) {
        before = cost;
        for (size_t k = 0; k < run->sites; k++)
            for (size_t l = k; l < run->sites; l++) {
                if (l != k && open[k] == open[l])
                    continue;
                bool moved[PLAIN_SITES];
                memcpy(moved, open, sizeof moved);
                moved[k] = !open[k];
                moved[l] = !open[l];
                double moved_cost = evaluate(run, moved);
                if (moved_cost < cost) {
                    cost = moved_cost;
                    memcpy(open, moved, sizeof moved);
                }
            }
    }
}

/* A*. Marks the sites of the cheapest route in `used`. */
static double route(const plain *run, const tl_relay_lane *lane, const double *toll, bool *used)
{
    double loads = lane->loads_per_week;
    double best = loads * run->problem->cost_per_distance.direct * lane->direct_distance;
    by_site cost, ahead;
    size_t before[PLAIN_SITES], last = PLAIN_SITES;
    for (size_t k = 0; k < run->sites; k++) {
        cost[k] = loads * run->entry[lane->origin][k] + toll[k];
        ahead[k] = loads * run->to_go[lane->destination][k];
        before[k] = PLAIN_SITES;
    }
    for (;;) {
        size_t at = PLAIN_SITES;
        double estimate = best;
        for (size_t k = 0; k < run->sites; k++)
            if (cost[k] + ahead[k] < estimate) {
                estimate = cost[k] + ahead[k];
                at = k;
            }
        if (at == PLAIN_SITES)
            break;
        ahead[at] = INFINITY;
        if (cost[at] + loads * run->exit[lane->destination][at] < best) {
            best = cost[at] + loads * run->exit[lane->destination][at];
            last = at;
        }
        for (size_t k = 0; k < run->sites; k++)
            if (cost[at] + loads * run->hop[at][k] + toll[k] < cost[k] && isfinite(ahead[k])) {
                cost[k] = cost[at] + loads * run->hop[at][k] + toll[k];
                before[k] = at;
            }
    }
    for (; last != PLAIN_SITES; last = before[last])
        used[last] = true;
    return best;
}

/* The bound at the trial tolls. Folds its solution into the averages with weight `share`. */
static double relax(plain *run, node *here, double share, double *agreement)
{
    by_site takings = {0};
    bool open[PLAIN_SITES];
    double value = 0;
    for (size_t i = 0; i < run->problem->lane_count; i++)
        for (size_t k = 0; k < run->sites; k++)
            takings[k] += run->trial[i][k];
    for (size_t k = 0; k < run->sites; k++) {
        double net = run->problem->sites[k].cost_per_week - takings[k];
        open[k] = here->must_open[k] || (here->may_open[k] && net < 0);
        value += open[k] ? net : 0;
        here->opening[k] += share * (open[k] - here->opening[k]);
    }
    *agreement = 0;
    for (size_t i = 0; i < run->problem->lane_count; i++) {
        bool used[PLAIN_SITES] = {0};
        value += route(run, &run->problem->lanes[i], run->trial[i], used);
        for (size_t k = 0; k < run->sites; k++) {
            run->usage[i][k] += share * (used[k] - run->usage[i][k]);
            *agreement += (used[k] - open[k]) * (run->trial[i][k] - here->toll[i][k]);
        }
    }
    return value;
}

static void step(plain *run, const node *here, double rise)
{
    double norm = 1e-9;
    for (size_t i = 0; i < run->problem->lane_count; i++)
        for (size_t k = 0; k < run->sites; k++) {
            double slope = run->usage[i][k] - here->opening[k];
            norm += slope > 0 || here->toll[i][k] > 0 ? slope * slope : 0;
        }
    for (size_t i = 0; i < run->problem->lane_count; i++)
        for (size_t k = 0; k < run->sites; k++) {
            double toll = here->toll[i][k] + rise / norm * (run->usage[i][k] - here->opening[k]);
            run->trial[i][k] = toll > 0 && !here->must_open[k] ? toll : 0;
        }
}

static bool pruned(const plain *run, double bound)
{
    return bound >= run->best * (1 - 1e-6);
}

static double climb(plain *run, node *here, int steps)
{
    size_t bytes = run->problem->lane_count * sizeof(by_site);
    tabulate(run, here->may_open);
    step(run, here, 0);
    double agreement, bound = relax(run, here, steps == ROOT_STEPS ? 1 : AVERAGING, &agreement),
                      factor = 0.5;
    memcpy(here->toll, run->trial, bytes);
    for (int i = 0, in_vain = 0; i < steps && !pruned(run, bound); i++) {
        step(run, here, factor * (run->best - bound));
        double value = relax(run, here, AVERAGING, &agreement);
        if (value > bound) {
            bound = value;
            memcpy(here->toll, run->trial, bytes);
            factor = agreement >= 0 ? least(2, 1.1 * factor) : factor;
            in_vain = 0;
        } else if (++in_vain % 10 == 0) {
            factor *= 0.66;
        }
    }
    return bound;
}

/* The next node's tolls follow this one's in memory. */
static void branch(plain *run, node *here, int steps)
{
    if (pruned(run, climb(run, here, steps)))
        return;
    bool rounded[PLAIN_SITES] = {0};
    size_t site = PLAIN_SITES, lanes = run->problem->lane_count;
    for (size_t k = 0; k < run->sites; k++) {
        bool undecided = here->may_open[k] && !here->must_open[k];
        rounded[k] = undecided ? here->opening[k] > 0.5 : here->must_open[k];
        if (undecided &&
            (site == PLAIN_SITES || fabs(here->opening[k] - 0.5) < fabs(here->opening[site] - 0.5)))
            site = k;
    }
    if (steps == ROOT_STEPS)
        search(run, rounded);
    evaluate(run, rounded);
    for (int open = 1; open >= 0 && site != PLAIN_SITES; open--) {
        node child = *here;
        child.may_open[site] = child.must_open[site] = open;
        child.toll = memcpy(here->toll + lanes, here->toll, lanes * sizeof(by_site));
        branch(run, &child, NODE_STEPS);
    }
}

static double leg(const tl_relay_problem *problem, tl_place from, tl_place to, bool local)
{
    double distance = tl_distance(problem->geography, from, to);
    if (!tl_within(distance, local ? problem->max_local_distance : problem->max_lane_distance))
        return INFINITY;
    return distance * (local ? problem->cost_per_distance.local : problem->cost_per_distance.lane);
}

double relay_plain_optimum(const tl_relay_problem *problem, tl_arena *arena)
{
    size_t places = problem->geography->place_count, sites = problem->site_count;
    plain run = {
        .problem = problem,
        .sites = sites,
        .entry = tl_arena_array(arena, by_site, places),
        .exit = tl_arena_array(arena, by_site, places),
        .to_go = tl_arena_array(arena, by_site, places),
        .trial = tl_arena_array(arena, by_site, problem->lane_count),
        .usage = tl_arena_array(arena, by_site, problem->lane_count),
        .best = INFINITY,
    };
    node root = {.toll = tl_arena_array(arena, by_site, (problem->lane_count * (sites + 1)))};
    if (sites > PLAIN_SITES || !run.entry || !run.exit || !run.to_go || !run.trial || !run.usage ||
        !root.toll)
        return NAN;
    bool open[PLAIN_SITES] = {0};
    for (size_t k = 0; k < sites; k++) {
        tl_place here = problem->sites[k].place;
        root.may_open[k] = open[k] = true;
        for (size_t l = 0; l < sites; l++)
            run.hop[k][l] = leg(problem, here, problem->sites[l].place, false);
        for (tl_place place = 0; place < places; place++) {
            run.entry[place][k] = leg(problem, place, here, true);
            run.exit[place][k] = leg(problem, here, place, true);
        }
    }
    search(&run, open);
    branch(&run, &root, ROOT_STEPS);
    return run.best;
}
