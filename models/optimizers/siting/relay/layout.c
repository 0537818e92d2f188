#include "models/optimizers/siting/relay/layout.h"

#include <math.h>

#include "models/optimizers/siting/relay/chains.h"

bool tl_relay_better(tl_relay_score score, tl_relay_score than)
{
    if (score.unserved != than.unserved)
        return score.unserved < than.unserved;
    return score.cost < than.cost - 1e-11 * fabs(than.cost) - 1e-12;
}

static void keep_usable(const tl_relay_layout *layout, tl_relay_links all, tl_relay_links *usable)
{
    uint32_t most = layout->network->problem->single_assignment ? 1 : all.count;
    usable->count = 0;
    for (uint32_t i = 0; i < all.count && usable->count < most; i++)
        if (layout->open[all.items[i].to])
            usable->items[usable->count++] = all.items[i];
}

static void relink(tl_relay_layout *layout, tl_place place)
{
    keep_usable(layout, layout->network->entries[place], &layout->entries[place]);
    keep_usable(layout, layout->network->exits[place], &layout->exits[place]);
}

static void list_open_sites(tl_relay_layout *layout)
{
    layout->open_count = 0;
    for (uint32_t site = 0; site < layout->network->site_count; site++)
        if (layout->open[site])
            layout->open_sites[layout->open_count++] = site;
}

static void toggle(tl_relay_layout *layout, uint32_t site)
{
    layout->open[site] = !layout->open[site];
    list_open_sites(layout);
    tl_relay_links customers = layout->network->customers[site];
    for (uint32_t i = 0; i < customers.count; i++)
        relink(layout, customers.items[i].to);
}

tl_relay_choice tl_relay_layout_choose(const tl_relay_layout *layout, const tl_relay_demand *lane)
{
    tl_relay_rates rate = layout->network->problem->cost_per_distance;
    tl_relay_links entries = layout->entries[lane->origin];
    tl_relay_links exits = layout->exits[lane->destination];
    /* A relay route must beat the direct one by more than rounding. */
    double least = lane->direct_cost * (1 - 1e-13);
    uint32_t entry = TL_NO_SITE, exit = 0;
    for (uint32_t i = 0; i < entries.count; i++) {
        const double *chain = &layout->chain[entries.items[i].to * layout->network->site_count];
        for (uint32_t j = 0; j < exits.count; j++) {
            double local = entries.items[i].distance + exits.items[j].distance;
            double hops = chain[exits.items[j].to];
            double cost = rate.local * local + rate.lane * hops;
            if (cost < least && local + hops <= lane->max_length) {
                least = cost;
                entry = i;
                exit = j;
            }
        }
    }
    layout->budget->work += 12 + 2 * entries.count * exits.count;
    if (entry == TL_NO_SITE)
        return (tl_relay_choice){.cost = lane->direct_cost, .entry.to = TL_NO_SITE};
    return (tl_relay_choice){least, entries.items[entry], exits.items[exit]};
}

static void count_lane(tl_relay_score *score, int sign, double loads, double cost)
{
    if (isinf(cost))
        score->unserved += sign;
    else
        score->cost += sign * loads * cost;
}

static tl_relay_approach approach(const tl_relay_layout *layout, tl_relay_links links,
                                  const double *chain, size_t stride)
{
    tl_relay_rates rate = layout->network->problem->cost_per_distance;
    tl_relay_approach best = {INFINITY, INFINITY};
    for (uint32_t i = 0; i < links.count; i++) {
        double local = links.items[i].distance, hops = chain[links.items[i].to * stride];
        double cost = rate.local * local + rate.lane * hops;
        best.cost = cost < best.cost ? cost : best.cost;
        best.length = local + hops < best.length ? local + hops : best.length;
    }
    /* Shaved, so that rounding cannot hide a route through the site. */
    return (tl_relay_approach){best.cost * (1 - 1e-10), best.length * (1 - 1e-10)};
}

/* The site must be open. A place that is assigned to it alone has all its lanes looked at. */
static void measure_approaches(tl_relay_layout *layout, uint32_t site)
{
    const tl_relay_network *network = layout->network;
    size_t sites = network->site_count;
    const tl_relay_approach assigned = {-INFINITY, -INFINITY};
    bool single = network->problem->single_assignment;
    for (tl_place place = 0; place < network->place_count; place++) {
        tl_relay_links entries = layout->entries[place], exits = layout->exits[place];
        layout->to_site[place] = single && entries.count && entries.items[0].to == site
                                     ? assigned
                                     : approach(layout, entries, &layout->chain[site], sites);
        layout->from_site[place] = single && exits.count && exits.items[0].to == site
                                       ? assigned
                                       : approach(layout, exits, &layout->chain[site * sites], 1);
        layout->budget->work += 8 + 2 * (entries.count + exits.count);
    }
}

/* Only a lane whose way through the site is as cheap as its route can gain or lose by the flip. */
static void reprice_lanes(tl_relay_layout *layout)
{
    const tl_relay_network *network = layout->network;
    for (size_t i = 0; i < network->lane_count; i++) {
        const tl_relay_demand *lane = &network->lanes[i];
        tl_relay_approach in = layout->to_site[lane->origin];
        tl_relay_approach out = layout->from_site[lane->destination];
        /* Opposite infinities give NaN, which passes both tests as it should. */
        if (in.cost + out.cost > layout->lane_cost[i] || in.length + out.length > lane->max_length)
            continue;
        double cost = tl_relay_layout_choose(layout, lane).cost;
        if (cost == layout->lane_cost[i])
            continue;
        count_lane(&layout->score, -1, lane->loads, layout->lane_cost[i]);
        count_lane(&layout->score, 1, lane->loads, cost);
        tl_relay_layout_write(layout, &layout->lane_cost[i], cost);
    }
    layout->budget->work += 2 * network->lane_count;
}

void tl_relay_layout_flip(tl_relay_layout *layout, uint32_t site)
{
    if (!tl_vector_push(&layout->journal, (tl_relay_change){NULL, site}))
        layout->out_of_memory = true;
    double cost = layout->network->problem->sites[site].cost_per_week;
    if (layout->open[site]) {
        measure_approaches(layout, site);
        toggle(layout, site);
        tl_relay_chains_remove(layout, site);
        layout->score.cost -= cost;
    } else {
        tl_relay_chains_add(layout, site);
        toggle(layout, site);
        measure_approaches(layout, site);
        layout->score.cost += cost;
    }
    reprice_lanes(layout);
}

tl_relay_mark tl_relay_layout_mark(const tl_relay_layout *layout)
{
    return (tl_relay_mark){layout->journal.count, layout->score};
}

void tl_relay_layout_undo(tl_relay_layout *layout, tl_relay_mark mark)
{
    layout->budget->work += 4 * (layout->journal.count - mark.changes);
    while (layout->journal.count > mark.changes) {
        tl_relay_change change = layout->journal.items[--layout->journal.count];
        if (change.at)
            *change.at = change.was;
        else
            toggle(layout, (uint32_t)change.was);
    }
    layout->score = mark.score;
}

void tl_relay_layout_commit(tl_relay_layout *layout)
{
    const tl_relay_network *network = layout->network;
    tl_relay_score score = {0};
    for (uint32_t i = 0; i < layout->open_count; i++)
        score.cost += network->problem->sites[layout->open_sites[i]].cost_per_week;
    for (size_t i = 0; i < network->lane_count; i++)
        count_lane(&score, 1, network->lanes[i].loads, layout->lane_cost[i]);
    layout->score = score;
    layout->journal.count = 0;
    layout->budget->work += network->lane_count;
}

void tl_relay_layout_set(tl_relay_layout *layout, const bool *open)
{
    const tl_relay_network *network = layout->network;
    for (size_t site = 0; site < network->site_count; site++)
        layout->open[site] = open[site];
    list_open_sites(layout);
    for (tl_place place = 0; place < network->place_count; place++)
        relink(layout, place);
    tl_relay_chains_measure(layout);
    for (size_t i = 0; i < network->lane_count; i++)
        layout->lane_cost[i] = tl_relay_layout_choose(layout, &network->lanes[i]).cost;
    tl_relay_layout_commit(layout);
}

static tl_relay_links *room_for(const tl_relay_links *lists, size_t count, tl_arena *arena)
{
    tl_relay_links *room = tl_arena_array(arena, tl_relay_links, count);
    for (size_t i = 0; room && i < count; i++) {
        room[i].items = tl_arena_array(arena, tl_relay_link, lists[i].count);
        if (!room[i].items)
            return NULL;
    }
    return room;
}

bool tl_relay_layout_init(tl_relay_layout *layout, const tl_relay_network *network,
                          tl_budget *budget, tl_arena *arena)
{
    size_t places = network->place_count, sites = network->site_count;
    *layout = (tl_relay_layout){
        .network = network,
        .budget = budget,
        .open = tl_arena_array(arena, bool, sites),
        .chain = tl_arena_array(arena, double, (sites * sites)),
        .lane_cost = tl_arena_array(arena, double, network->lane_count),
        .entries = room_for(network->entries, places, arena),
        .exits = room_for(network->exits, places, arena),
        .open_sites = tl_arena_array(arena, uint32_t, sites),
        .to_site = tl_arena_array(arena, tl_relay_approach, places),
        .from_site = tl_arena_array(arena, tl_relay_approach, places),
        .stale = tl_arena_array(arena, uint32_t, sites),
    };
    if (!layout->open || !layout->chain || !layout->lane_cost || !layout->entries ||
        !layout->exits || !layout->open_sites || !layout->to_site || !layout->from_site ||
        !layout->stale)
        return false;
    tl_relay_layout_set(layout, layout->open);
    return true;
}

void tl_relay_layout_free(tl_relay_layout *layout)
{
    tl_vector_free(&layout->journal);
}
