/* Q(A), a generalised assignment problem: round the split answer, improve it by ejections, and then
 * branch.
 *
 * Under the split answer's tolls any assignment costs the split cost, plus each customer's regret
 * over its cheapest outlet, plus the tolls on room that is left empty. Branching bounds those two.
 */
#include "models/optimizers/siting/disruption/recourse.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-10 /* of the cost */

tl_disruption_recourse *tl_disruption_recourse_create(const tl_disruption_problem *problem,
                                                      tl_arena *arena)
{
    size_t customers = problem->customer_count;
    tl_disruption_recourse *r = tl_arena_array(arena, tl_disruption_recourse, 1);
    if (!r || !tl_split_init(&r->split, problem, arena))
        return NULL;
    r->shares = tl_arena_array(arena, double, problem->site_count);
    r->order = tl_arena_array(arena, tl_ranked, customers);
    r->best = tl_arena_array(arena, size_t, customers);
    r->trial = tl_arena_array(arena, size_t, customers);
    r->choices = tl_arena_alloc(arena, problem->site_count + 1, customers * sizeof(tl_ranked));
    if (!r->shares || !r->order || !r->best || !r->trial || !r->choices)
        return NULL;
    for (size_t j = 0; j < customers; j++)
        r->order[j] = (tl_ranked){problem->demands[j], j};
    tl_rank(r->order, customers);
    return r;
}

static double cost_at(const tl_split *split, size_t customer, size_t outlet)
{
    double unit = split->costs[customer * split->outlet_count + outlet];
    return isinf(unit) ? unit : unit * split->problem->demands[customer];
}

static double total_cost(const tl_disruption_recourse *r)
{
    double cost = 0;
    for (size_t j = 0; j < r->split.problem->customer_count; j++)
        cost += cost_at(&r->split, j, r->best[j]);
    return cost;
}

static size_t cheapest_with_room(tl_split *split, size_t customer)
{
    const double *costs = split->costs + customer * split->outlet_count;
    size_t best = split->outlet_count - 1;
    for (size_t o = 0; o + 1 < split->outlet_count; o++)
        if (costs[o] < costs[best] && split->outlets[o].room >= split->problem->demands[customer])
            best = o;
    split->work += split->outlet_count;
    return best;
}

static void empty_outlets(tl_split *split)
{
    for (size_t o = 0; o < split->outlet_count; o++)
        split->outlets[o].room = split->outlets[o].capacity;
}

static void seat(tl_disruption_recourse *r, size_t customer, size_t outlet)
{
    r->best[customer] = outlet;
    r->split.outlets[outlet].room -= r->split.problem->demands[customer];
}

/* Each goes where most of it went, if it fits there, and else to the emergency service. */
static void round_flows(tl_disruption_recourse *r)
{
    tl_split *split = &r->split;
    empty_outlets(split);
    for (size_t k = 0; k < split->problem->customer_count; k++) {
        size_t j = r->order[k].index, most = split->outlet_count - 1;
        const double *flows = split->flows + j * split->outlet_count;
        for (size_t o = 0; o + 1 < split->outlet_count; o++)
            if (flows[o] > flows[most] && split->outlets[o].room >= r->order[k].weight)
                most = o;
        seat(r, j, r->order[k].weight > 0 ? most : cheapest_with_room(split, j));
    }
}

/* Moves the customer to where there is room, or in place of another, which then moves so. */
static bool improve_seat(tl_disruption_recourse *r, size_t j, double tolerance)
{
    tl_split *split = &r->split;
    const double *demands = split->problem->demands;
    size_t count = split->problem->customer_count, ejected = count, refuge = 0;
    double before = cost_at(split, j, r->best[j]);
    split->outlets[r->best[j]].room += demands[j];
    size_t target = cheapest_with_room(split, j);
    double least = cost_at(split, j, target);
    if (least > before - tolerance) {
        target = r->best[j];
        least = before;
    }
    for (size_t k = 0; k < count; k++) {
        size_t at = r->best[k];
        if (at == r->best[j] || cost_at(split, j, at) >= least ||
            split->outlets[at].room + demands[k] < demands[j])
            continue;
        double room = split->outlets[at].room;
        split->outlets[at].room += demands[k] - demands[j];
        size_t to = cheapest_with_room(split, k);
        split->outlets[at].room = room;
        double cost = cost_at(split, j, at) + cost_at(split, k, to) - cost_at(split, k, at);
        if (cost < least - tolerance) {
            least = cost;
            target = at;
            ejected = k;
            refuge = to;
        }
    }
    split->work += count;
    if (ejected < count) {
        split->outlets[target].room += demands[ejected];
        seat(r, ejected, refuge);
    }
    seat(r, j, target);
    return least < before;
}

static void rank_choices(tl_disruption_recourse *r)
{
    tl_split *split = &r->split;
    size_t count = split->outlet_count;
    for (size_t j = 0; j < split->problem->customer_count; j++) {
        tl_ranked *choices = r->choices + j * count;
        for (size_t o = 0; o < count; o++)
            choices[o] = (tl_ranked){
                cost_at(split, j, o) + split->outlets[o].toll * split->problem->demands[j], o};
        tl_rank(choices, count);
        for (size_t o = 0; o < count; o++)
            choices[o].weight -= choices[count - 1].weight;
        split->work += 10 * count;
    }
}

/* The least regret and empty room that the customers from `depth` on can end with. */
static double regret_to_come(tl_disruption_recourse *r, size_t depth)
{
    tl_split *split = &r->split;
    size_t count = split->outlet_count, customers = split->problem->customer_count;
    double regret = 0;
    for (size_t k = depth; k < customers; k++) {
        const tl_ranked *choice = r->choices + (r->order[k].index + 1) * count - 1;
        while (split->outlets[choice->index].room < r->order[k].weight)
            choice--;
        regret += choice->weight;
    }
    for (size_t o = 0; o + 1 < count; o++) {
        const tl_outlet *outlet = &split->outlets[o];
        double empty = outlet->toll > 0 ? outlet->room : 0;
        for (size_t k = customers; k > depth && empty > 0; k--) {
            if (r->order[k - 1].weight > outlet->room)
                break;
            empty -= r->order[k - 1].weight;
        }
        regret += empty > 0 ? empty * outlet->toll : 0;
    }
    split->work += customers - depth + count;
    return regret;
}

/* Returns whether the branch was searched to its end. */
static bool branch(tl_disruption_recourse *r, size_t depth, double regret)
{
    tl_split *split = &r->split;
    double least = regret + regret_to_come(r, depth);
    if (least >= r->best_regret)
        return true;
    if (depth == split->problem->customer_count) {
        r->best_regret = least;
        memcpy(r->best, r->trial, depth * sizeof *r->best);
        return true;
    }
    size_t j = r->order[depth].index;
    const tl_ranked *choices = r->choices + j * split->outlet_count;
    for (size_t k = split->outlet_count; k-- > 0 && regret + choices[k].weight < r->best_regret;) {
        tl_outlet *outlet = &split->outlets[choices[k].index];
        double room = outlet->room;
        if (room < r->order[depth].weight)
            continue;
        r->trial[j] = choices[k].index;
        outlet->room -= r->order[depth].weight;
        bool ended = split->work < r->last_step && branch(r, depth + 1, regret + choices[k].weight);
        outlet->room = room;
        if (!ended)
            return false;
    }
    return true;
}

tl_disruption_response tl_disruption_respond(tl_disruption_recourse *recourse, const bool *usable,
                                             uint64_t effort)
{
    tl_disruption_recourse *r = recourse;
    tl_split *split = &r->split;
    const tl_disruption_problem *problem = split->problem;
    for (size_t i = 0; i < problem->site_count; i++)
        r->shares[i] = usable[i];
    double bound = tl_split_solve(split, r->shares);
    round_flows(r);
    for (bool improved = true; improved;) {
        double cost = total_cost(r);
        improved = false;
        for (size_t j = 0; j < problem->customer_count && cost * (1 - TOLERANCE) > bound; j++)
            improved |= improve_seat(r, j, TOLERANCE * cost);
    }
    r->best_regret = total_cost(r) * (1 - TOLERANCE) - bound;
    bool proven = r->best_regret <= 0;
    if (!proven && effort > 0) {
        rank_choices(r);
        empty_outlets(split);
        r->last_step = split->work + (effort < INT64_MAX ? effort : INT64_MAX);
        proven = branch(r, 0, 0);
    }
    tl_disruption_response response = {.cost = total_cost(r), .sites = r->best};
    response.bound = proven ? response.cost : bound;
    for (size_t j = 0; j < problem->customer_count; j++) {
        r->best[j] = split->outlets[r->best[j]].site;
        response.emergency_demand += r->best[j] == problem->site_count ? problem->demands[j] : 0;
    }
    return response;
}
