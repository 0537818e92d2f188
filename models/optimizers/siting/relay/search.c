#include "models/optimizers/siting/relay/search.h"
#include "sim/ranking.h"

#include <math.h>
#include <string.h>

#define NEIGHBOURS 12 /* how many sites around a change are tried again */

static size_t site_count(const tl_relay_searcher *searcher)
{
    return searcher->layout.network->site_count;
}

static bool stopped(const tl_relay_searcher *searcher)
{
    return searcher->layout.out_of_memory || tl_budget_is_spent(searcher->layout.budget);
}

static void commit(tl_relay_searcher *searcher)
{
    tl_relay_layout_commit(&searcher->layout);
    if (!tl_relay_better(searcher->layout.score, searcher->best))
        return;
    searcher->best = searcher->layout.score;
    searcher->kicks_in_vain = 0;
    memcpy(searcher->best_open, searcher->layout.open, site_count(searcher) * sizeof(bool));
}

void tl_relay_visit(tl_relay_searcher *searcher, const bool *open)
{
    tl_relay_layout_set(&searcher->layout, open);
    commit(searcher);
}

static void visit_extreme(tl_relay_searcher *searcher, bool all_open)
{
    memset(searcher->layout.open, all_open, site_count(searcher) * sizeof(bool));
    tl_relay_visit(searcher, searcher->layout.open);
}

/* Flips a site and notes what that changes: nothing, unless it helps. Gives the way back. */
static tl_relay_mark probe(tl_relay_searcher *searcher, uint32_t site)
{
    tl_relay_layout *layout = &searcher->layout;
    tl_relay_mark mark = tl_relay_layout_mark(layout);
    tl_relay_layout_flip(layout, site);
    searcher->change[site] = (tl_relay_score){0};
    if (tl_relay_better(layout->score, mark.score))
        searcher->change[site] = (tl_relay_score){layout->score.unserved - mark.score.unserved,
                                                  layout->score.cost - mark.score.cost};
    return mark;
}

static uint32_t most_promising(const tl_relay_searcher *searcher)
{
    uint32_t best = TL_NO_SITE;
    tl_relay_score least = {0};
    for (uint32_t site = 0; site < site_count(searcher); site++)
        if (tl_relay_better(searcher->change[site], least)) {
            least = searcher->change[site];
            best = site;
        }
    return best;
}

static void wake_neighbours(tl_relay_searcher *searcher, uint32_t site)
{
    const tl_relay_network *network = searcher->layout.network;
    tl_relay_links hops = network->hops_out[site];
    for (uint32_t i = 0; i < hops.count; i++)
        if (i < NEIGHBOURS || searcher->layout.open[hops.items[i].to])
            searcher->pending[hops.items[i].to] = true;
}

/* Probes the pending sites, then takes the best flips first. A flip's worth changes little with
 * the flips before it, so only the most promising is probed again (Minoux's lazy greedy rule). */
static bool take_best_flips(tl_relay_searcher *searcher, bool for_good)
{
    tl_relay_layout *layout = &searcher->layout;
    for (uint32_t site = 0; site < site_count(searcher); site++) {
        searcher->change[site] = (tl_relay_score){0};
        if (searcher->pending[site] && !searcher->held[site] && !stopped(searcher))
            tl_relay_layout_undo(layout, probe(searcher, site));
        searcher->pending[site] = false;
    }
    bool improved = false;
    for (uint32_t site; (site = most_promising(searcher)) != TL_NO_SITE && !stopped(searcher);) {
        tl_relay_mark mark = probe(searcher, site);
        if (most_promising(searcher) != site) {
            tl_relay_layout_undo(layout, mark);
            continue;
        }
        searcher->change[site] = (tl_relay_score){0};
        wake_neighbours(searcher, site);
        improved = true;
        if (for_good)
            commit(searcher);
    }
    return improved;
}

void tl_relay_descend(tl_relay_searcher *searcher)
{
    do
        memset(searcher->pending, true, site_count(searcher) * sizeof(bool));
    while (take_best_flips(searcher, true));
}

void tl_relay_descend_from(tl_relay_searcher *searcher, bool all_open)
{
    if (stopped(searcher))
        return;
    visit_extreme(searcher, all_open);
    tl_relay_descend(searcher);
}

/* Sets these sites, holds them so while the neighbourhood is mended, and keeps a gain. */
static bool kick(tl_relay_searcher *searcher, tl_relay_corridor corridor, bool open)
{
    tl_relay_layout *layout = &searcher->layout;
    tl_relay_mark mark = tl_relay_layout_mark(layout);
    for (uint32_t i = 0; i < corridor.count && !stopped(searcher); i++) {
        uint32_t site = corridor.sites[i];
        if (layout->open[site] == open)
            continue;
        tl_relay_layout_flip(layout, site);
        searcher->held[site] = true;
        wake_neighbours(searcher, site);
    }
    while (take_best_flips(searcher, false))
        continue;
    memset(searcher->held, false, site_count(searcher) * sizeof(bool));

    bool gained = tl_relay_better(layout->score, mark.score);
    if (gained)
        commit(searcher);
    else
        tl_relay_layout_undo(layout, mark);
    return gained;
}

static bool kicks_left(const tl_relay_searcher *searcher)
{
    return searcher->kicks_in_vain < site_count(searcher) + searcher->corridor_count &&
           !stopped(searcher);
}

static void kick_next(tl_relay_searcher *searcher)
{
    size_t sites = site_count(searcher);
    size_t which = searcher->kicks++ % (sites + searcher->corridor_count);
    uint32_t site = (uint32_t)which;
    bool gained = which < sites
                      ? kick(searcher, (tl_relay_corridor){&site, 1}, !searcher->layout.open[which])
                      : kick(searcher, searcher->corridors[which - sites], true);
    searcher->kicks_in_vain = gained ? 0 : searcher->kicks_in_vain + 1;
}

void tl_relay_kick(tl_relay_searcher *searcher)
{
    for (searcher->kicks_in_vain = 0; kicks_left(searcher);)
        kick_next(searcher);
    tl_relay_descend(searcher);
}

bool tl_relay_kick_best(tl_relay_searcher *searcher)
{
    if (!kicks_left(searcher))
        return false;
    if (memcmp(searcher->layout.open, searcher->best_open, site_count(searcher) * sizeof(bool)) !=
        0)
        tl_relay_visit(searcher, searcher->best_open);
    kick_next(searcher);
    return true;
}

/* All sites must be open. A lane is worth what relays save it, or else what it costs. */
static bool find_corridors(tl_relay_searcher *searcher, tl_arena *arena)
{
    const tl_relay_layout *layout = &searcher->layout;
    const tl_relay_network *network = layout->network;
    size_t most = network->site_count, count = 0;
    tl_ranked *ranking = tl_arena_array(arena, tl_ranked, network->lane_count);
    uint32_t *before = tl_arena_array(arena, uint32_t, network->site_count);
    searcher->corridors = tl_arena_array(arena, tl_relay_corridor, most);
    if (!ranking || !before || !searcher->corridors)
        return false;
    for (size_t i = 0; i < network->lane_count; i++) {
        double direct = network->lanes[i].direct_cost, relayed = layout->lane_cost[i];
        if (relayed < direct)
            ranking[count++] = (tl_ranked){
                network->lanes[i].loads * (isinf(direct) ? relayed : direct - relayed), i};
    }
    tl_rank(ranking, count);

    for (size_t i = 0; i < count && searcher->corridor_count < most; i++) {
        tl_relay_choice choice = tl_relay_layout_choose(layout, &network->lanes[ranking[i].index]);
        if (choice.entry.to == choice.exit.to)
            continue;
        tl_relay_corridor *corridor = &searcher->corridors[searcher->corridor_count++];
        tl_relay_layout_fan_out(layout, choice.entry.to, before);
        corridor->sites = tl_relay_trace(before, choice.exit.to, arena, &corridor->count);
        if (!corridor->sites)
            return false;
    }
    return true;
}

bool tl_relay_searcher_init(tl_relay_searcher *searcher, const tl_relay_network *network,
                            tl_budget *budget, tl_arena *arena)
{
    size_t sites = network->site_count;
    *searcher = (tl_relay_searcher){
        .best_open = tl_arena_array(arena, bool, sites),
        .change = tl_arena_array(arena, tl_relay_score, sites),
        .pending = tl_arena_array(arena, bool, sites),
        .held = tl_arena_array(arena, bool, sites),
    };
    if (!searcher->best_open || !searcher->change || !searcher->pending || !searcher->held ||
        !tl_relay_layout_init(&searcher->layout, network, budget, arena))
        return false;
    searcher->best = searcher->layout.score;
    visit_extreme(searcher, true);
    return find_corridors(searcher, arena);
}

void tl_relay_searcher_free(tl_relay_searcher *searcher)
{
    tl_relay_layout_free(&searcher->layout);
}
