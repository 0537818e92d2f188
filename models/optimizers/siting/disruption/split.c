#include "models/optimizers/siting/disruption/split.h"

#include <math.h>

#define CRUMB 1e-13 /* of a demand: what rounding leaves */

bool tl_split_init(tl_split *split, const tl_disruption_problem *problem, tl_arena *arena)
{
    size_t outlets = problem->site_count + 1, customers = problem->customer_count;
    *split = (tl_split){.problem = problem,
                        .outlets = tl_arena_array(arena, tl_outlet, outlets),
                        .costs = tl_arena_array(arena, double, outlets *customers),
                        .flows = tl_arena_array(arena, double, outlets *customers),
                        .worth = tl_arena_array(arena, double, customers),
                        .gains = tl_arena_array(arena, tl_ranked, customers)};
    return split->outlets && split->costs && split->flows && split->worth && split->gains;
}

static double unit_cost(const tl_disruption_problem *problem, size_t site, size_t customer)
{
    if (site == problem->site_count)
        return problem->emergency_costs[customer];
    bool fits = problem->demands[customer] <= tl_split_capacity(problem, site);
    return fits ? problem->unit_costs[site * problem->customer_count + customer] : INFINITY;
}

static double *flow(const tl_split *split, size_t customer, size_t outlet)
{
    return &split->flows[customer * split->outlet_count + outlet];
}

static double price(const tl_split *split, size_t customer, size_t outlet)
{
    return split->costs[customer * split->outlet_count + outlet] + split->outlets[outlet].toll;
}

/* How much more of the customer the outlet may take. */
static double allowance(const tl_split *split, size_t customer, size_t outlet)
{
    double share = split->outlets[outlet].share;
    return share >= 1 ? INFINITY
                      : share * split->problem->demands[customer] - *flow(split, customer, outlet);
}

static void offer(tl_split *split, size_t customer, size_t from, double distance)
{
    double crumb = CRUMB * split->problem->demands[customer];
    for (size_t to = 0; to < split->outlet_count; to++) {
        tl_outlet *outlet = &split->outlets[to];
        double reached = distance + price(split, customer, to);
        if (reached < outlet->distance && !outlet->settled &&
            allowance(split, customer, to) > crumb) {
            outlet->distance = reached;
            outlet->from = from;
            outlet->moved = customer;
        }
    }
    split->work += split->outlet_count;
}

/* The cheapest chain in which the customer enters an outlet and pushes others on, until one has
 * room. Raises the tolls of the full outlets, which keeps every step's length at 0 or more. */
static size_t find_path(tl_split *split, size_t customer)
{
    tl_outlet *outlets = split->outlets;
    size_t count = split->outlet_count, nearest;
    for (size_t o = 0; o < count; o++) {
        outlets[o].distance = INFINITY;
        outlets[o].settled = false;
    }
    offer(split, customer, count, 0);
    for (;;) {
        nearest = count - 1;
        for (size_t o = 0; o < count; o++)
            if (!outlets[o].settled && outlets[o].distance < outlets[nearest].distance)
                nearest = o;
        if (outlets[nearest].room > 0)
            break;
        outlets[nearest].settled = true;
        /* The one that enters is not pushed on: that is no shorter, and might move only a crumb. */
        for (size_t other = 0; other <= customer; other++)
            if (other != outlets[nearest].moved &&
                *flow(split, other, nearest) > CRUMB * split->problem->demands[other])
                offer(split, other, nearest,
                      outlets[nearest].distance - price(split, other, nearest));
        split->work += customer + count;
    }
    for (size_t o = 0; o < count; o++)
        if (outlets[o].settled)
            outlets[o].toll += fmax(0, outlets[nearest].distance - outlets[o].distance);
    return nearest;
}

static double push(tl_split *split, size_t end, double amount)
{
    tl_outlet *outlets = split->outlets;
    size_t count = split->outlet_count;
    amount = fmin(amount, outlets[end].room);
    for (size_t o = end; o < count; o = outlets[o].from) {
        amount = fmin(amount, allowance(split, outlets[o].moved, o));
        if (outlets[o].from < count)
            amount = fmin(amount, *flow(split, outlets[o].moved, outlets[o].from));
    }
    outlets[end].room -= amount;
    for (size_t o = end; o < count; o = outlets[o].from) {
        *flow(split, outlets[o].moved, o) += amount;
        if (outlets[o].from < count)
            *flow(split, outlets[o].moved, outlets[o].from) -= amount;
    }
    return amount;
}

double tl_split_solve(tl_split *split, const double *shares)
{
    const tl_disruption_problem *problem = split->problem;
    size_t count = 0;
    for (size_t i = 0; i <= problem->site_count; i++) {
        double share = i < problem->site_count ? shares[i] : 1;
        double room = i < problem->site_count ? share * tl_split_capacity(problem, i) : INFINITY;
        if (share > 0)
            split->outlets[count++] =
                (tl_outlet){.site = i, .share = share, .capacity = room, .room = room};
    }
    split->outlet_count = count;
    for (size_t j = 0; j < problem->customer_count; j++) {
        for (size_t o = 0; o < count; o++) {
            split->costs[j * count + o] = unit_cost(problem, split->outlets[o].site, j);
            *flow(split, j, o) = 0;
        }
        double left = problem->demands[j];
        while (left > CRUMB * problem->demands[j])
            left -= push(split, find_path(split, j), left);
    }
    double cost = 0;
    for (size_t at = 0; at < problem->customer_count * count; at++)
        cost += split->flows[at] > 0 ? split->flows[at] * split->costs[at] : 0;
    return cost;
}

/* The most that the site could earn, if each customer paid it its worth: a knapsack. */
static double earnings(tl_split *split, size_t site)
{
    const tl_disruption_problem *problem = split->problem;
    size_t count = 0;
    for (size_t j = 0; j < problem->customer_count; j++) {
        double gain = split->worth[j] - unit_cost(problem, site, j);
        if (gain > 0)
            split->gains[count++] = (tl_ranked){gain, j};
    }
    tl_rank(split->gains, count);
    split->work += problem->customer_count + 10 * count;
    double room = tl_split_capacity(problem, site), total = 0;
    for (size_t k = 0; k < count && room > 0; k++) {
        double amount = fmin(room, problem->demands[split->gains[k].index]);
        total += amount * split->gains[k].weight;
        room -= amount;
    }
    return total;
}

void tl_split_cut(tl_split *split, double *cut)
{
    const tl_disruption_problem *problem = split->problem;
    cut[problem->site_count] = 0;
    for (size_t j = 0; j < problem->customer_count; j++) {
        double worth = 0;
        for (size_t o = 0; o < split->outlet_count; o++)
            if (*flow(split, j, o) > CRUMB * problem->demands[j])
                worth = fmax(worth, price(split, j, o));
        split->worth[j] = fmin(worth, problem->emergency_costs[j]);
        cut[problem->site_count] += split->worth[j] * problem->demands[j];
    }
    for (size_t i = 0; i < problem->site_count; i++)
        cut[i] = -earnings(split, i);
}
