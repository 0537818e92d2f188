#include "models/optimizers/siting/disruption/failures.h"

#include <math.h>
#include <string.h>

#define MOST_CELLS 256
#define MOST_COMMON_CAUSES 16
#define LEAST_CELL 0.01 /* rarer counts of failures are pooled */

tl_site_set tl_site_set_of(const bool *members, size_t site_count)
{
    tl_site_set set = 0;
    for (size_t i = 0; i < site_count; i++)
        set |= members[i] ? tl_only_site(i) : 0;
    return set;
}

bool tl_failures_init(tl_failures *law, const tl_disruption_problem *problem, tl_arena *arena)
{
    size_t sites = problem->site_count;
    if (sites > TL_DISRUPTION_MAX_SITES)
        return tl_reject(arena->error, TL_NOWHERE, "%zu sites can fail. Give at most %d.", sites,
                         TL_DISRUPTION_MAX_SITES);
    *law = (tl_failures){.site_count = sites,
                         .shock_count = sites + problem->shock_count,
                         .scenario_count = problem->scenario_count + 1};
    law->shocks = tl_arena_array(arena, tl_chance, law->shock_count);
    law->scenarios = tl_arena_array(arena, tl_chance, law->scenario_count);
    if (!law->shocks || !law->scenarios)
        return false;
    const double *own = problem->failure_probabilities;
    for (size_t i = 0; i < sites; i++) {
        law->all |= tl_only_site(i);
        law->shocks[i] = (tl_chance){tl_only_site(i), own ? own[i] : 0};
    }
    for (size_t k = 0; k < problem->shock_count; k++)
        law->shocks[sites + k] = (tl_chance){tl_site_set_of(problem->shocks[k].down, sites),
                                             problem->shocks[k].probability};
    double total = 0;
    for (size_t s = 0; s < problem->scenario_count; s++)
        total += problem->scenarios[s].probability;
    for (size_t s = 0; s < problem->scenario_count; s++)
        law->scenarios[s] = (tl_chance){tl_site_set_of(problem->scenarios[s].down, sites),
                                        problem->scenarios[s].probability / fmax(total, 1)};
    law->scenarios[problem->scenario_count].probability = fmax(0, 1 - total);
    return true;
}

static int by_sites(const void *a, const void *b)
{
    const tl_chance *x = a, *y = b;
    if (x->sites != y->sites)
        return x->sites < y->sites ? -1 : 1;
    return (x->probability > y->probability) - (x->probability < y->probability);
}

static void merge_twins(tl_outcomes *list)
{
    if (list->count == 0)
        return;
    qsort(list->items, list->count, sizeof *list->items, by_sites);
    size_t kept = 0;
    for (size_t k = 0; k < list->count; k++)
        if (kept > 0 && list->items[kept - 1].sites == list->items[k].sites)
            list->items[kept - 1].probability += list->items[k].probability;
        else if (list->items[k].probability > 0)
            list->items[kept++] = list->items[k];
    list->count = kept;
}

static bool list_from(const tl_failures *law, size_t first_shock, tl_site_set among, size_t most,
                      tl_outcomes *list)
{
    list->count = 0;
    for (size_t s = 0; s < law->scenario_count; s++)
        if (!tl_vector_push(
                list, (tl_chance){among & ~law->scenarios[s].sites, law->scenarios[s].probability}))
            return false;
    merge_twins(list);
    for (size_t k = first_shock; k < law->shock_count && list->count <= most; k++) {
        tl_chance shock = law->shocks[k];
        if (shock.probability == 0 || !(shock.sites & among))
            continue;
        for (size_t at = 0, count = list->count; at < count; at++) {
            tl_chance was = list->items[at];
            list->items[at].probability *= 1 - shock.probability;
            if (!tl_vector_push(list, (tl_chance){was.sites & ~shock.sites,
                                                  was.probability * shock.probability}))
                return false;
        }
        merge_twins(list);
    }
    if (list->count > most)
        list->count = 0;
    return true;
}

bool tl_failures_list(const tl_failures *law, tl_site_set among, size_t most, tl_outcomes *list)
{
    return list_from(law, 0, among, most, list);
}

tl_site_set tl_failures_draw(const tl_failures *law, tl_stream *stream)
{
    double left = tl_stream_uniform(stream);
    size_t s = 0;
    while (s + 1 < law->scenario_count && left > law->scenarios[s].probability)
        left -= law->scenarios[s++].probability;
    tl_site_set up = law->all & ~law->scenarios[s].sites;
    for (size_t k = 0; k < law->shock_count; k++)
        if (tl_stream_uniform(stream) < law->shocks[k].probability)
            up &= ~law->shocks[k].sites;
    return up;
}

bool tl_failures_sample(const tl_failures *law, size_t most, size_t size, tl_stream *stream,
                        tl_outcomes *list, bool *complete)
{
    if (!tl_failures_list(law, law->all, most, list))
        return false;
    *complete = list->count > 0;
    for (size_t k = 0; k < size && !*complete; k++)
        if (!tl_vector_push(list, (tl_chance){tl_failures_draw(law, stream), 1 / (double)size}))
            return false;
    merge_twins(list);
    return true;
}

static bool make_room(tl_cells *cells, size_t count, size_t site_count, tl_arena *arena)
{
    *cells = (tl_cells){.items = tl_arena_array(arena, tl_two_stage_scenario, count),
                        .shares = tl_arena_array(arena, double, count *site_count)};
    return cells->items && cells->shares;
}

static double *add_cell(tl_cells *cells, size_t site_count, double probability)
{
    cells->items[cells->count] = (tl_two_stage_scenario){cells->count, probability, 0};
    return cells->shares + cells->count++ * site_count;
}

bool tl_cells_of(const tl_outcomes *list, size_t site_count, tl_arena *arena, tl_cells *cells)
{
    if (!make_room(cells, list->count, site_count, arena))
        return false;
    for (size_t k = 0; k < list->count; k++) {
        double *shares = add_cell(cells, site_count, list->items[k].probability);
        for (size_t i = 0; i < site_count; i++)
            shares[i] = tl_has_site(list->items[k].sites, i);
    }
    return true;
}

/* The chance that from `low` to `high` of the sites fail by themselves. */
static double chance_of_count(const tl_failures *law, tl_site_set sites, size_t low, size_t high)
{
    double chances[TL_DISRUPTION_MAX_SITES + 1] = {1}, total = 0;
    for (size_t i = 0; i < law->site_count; i++) {
        double q = tl_has_site(sites, i) ? law->shocks[i].probability : 0;
        for (size_t k = high + 1; q > 0 && k-- > 0;)
            chances[k] = chances[k] * (1 - q) + (k > 0 ? chances[k - 1] * q : 0);
    }
    for (size_t k = low; k <= high; k++)
        total += chances[k];
    return total;
}

/* Splits each cell by the number of its watched sites that fail by themselves. */
static bool split_by_count(const tl_failures *law, tl_site_set watched, const tl_cells *whole,
                           tl_arena *arena, tl_cells *cells)
{
    size_t sites = law->site_count;
    if (!make_room(cells, whole->count * (sites + 1), sites, arena))
        return false;
    for (size_t low = 0, high = 0; high <= sites; high++) {
        double chance = chance_of_count(law, watched, low, high), up[TL_DISRUPTION_MAX_SITES];
        if (high < sites &&
            (chance < LEAST_CELL || chance_of_count(law, watched, high + 1, sites) < LEAST_CELL))
            continue;
        for (size_t i = 0; i < sites; i++)
            up[i] = (1 - law->shocks[i].probability) *
                    chance_of_count(law, watched & ~tl_only_site(i), low, high) / chance;
        for (size_t k = 0; k < whole->count; k++) {
            double *shares = add_cell(cells, sites, whole->items[k].probability * chance);
            for (size_t i = 0; i < sites; i++)
                shares[i] = fmin(1, up[i]) * whole->shares[k * sites + i];
        }
        low = high + 1;
    }
    return true;
}

/* One cell, with each site's chance to escape the shocks and the scenario. */
static bool average_common_causes(const tl_failures *law, tl_arena *arena, tl_cells *cells)
{
    if (!make_room(cells, 1, law->site_count, arena))
        return false;
    double *shares = add_cell(cells, law->site_count, 1);
    for (size_t i = 0; i < law->site_count; i++) {
        for (size_t s = 0; s < law->scenario_count; s++)
            shares[i] +=
                tl_has_site(law->scenarios[s].sites, i) ? 0 : law->scenarios[s].probability;
        for (size_t k = law->site_count; k < law->shock_count; k++)
            shares[i] *= tl_has_site(law->shocks[k].sites, i) ? 1 - law->shocks[k].probability : 1;
    }
    return true;
}

bool tl_failures_partition(const tl_failures *law, tl_site_set watched, tl_arena *arena,
                           tl_cells *cells)
{
    tl_outcomes list = {0};
    tl_cells common;
    bool done = tl_failures_list(law, law->all, MOST_CELLS, &list);
    if (done && list.count > 0)
        done = tl_cells_of(&list, law->site_count, arena, cells);
    else
        done = done && list_from(law, law->site_count, law->all, MOST_COMMON_CAUSES, &list) &&
               (list.count > 0 ? tl_cells_of(&list, law->site_count, arena, &common)
                               : average_common_causes(law, arena, &common)) &&
               split_by_count(law, watched, &common, arena, cells);
    tl_vector_free(&list);
    return done || tl_out_of_memory(arena->error);
}
