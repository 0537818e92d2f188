/* The law of failures: all its outcomes, samples of them, and cells that average them. */
#ifndef TL_DISRUPTION_FAILURES_H
#define TL_DISRUPTION_FAILURES_H

#include "models/optimizers/siting/disruption/disruption.h"
#include "sim/stream.h"
#include "sim/vector.h"

__extension__ typedef unsigned __int128 tl_site_set;

static inline tl_site_set tl_only_site(size_t site)
{
    return (tl_site_set)1 << site;
}

static inline bool tl_has_site(tl_site_set set, size_t site)
{
    return (set >> site) & 1;
}

tl_site_set tl_site_set_of(const bool *members, size_t site_count);

/* In an outcome the sites are those that are up; in an event, those that it takes down. */
typedef struct {
    tl_site_set sites;
    double probability;
} tl_chance;

typedef TL_VECTOR(tl_chance) tl_outcomes;

typedef struct {
    size_t site_count;
    tl_site_set all;
    tl_chance *shocks; /* first each site's own failure, by site */
    size_t shock_count;
    tl_chance *scenarios; /* they add up to 1 */
    size_t scenario_count;
} tl_failures;

bool tl_failures_init(tl_failures *law, const tl_disruption_problem *problem, tl_arena *arena);

/* Lists the ways in which `among` can survive, or leaves the list empty if there are more than
 * `most`. False, here and below, means that memory ran out. */
bool tl_failures_list(const tl_failures *law, tl_site_set among, size_t most, tl_outcomes *list);

/* The survivors of all the sites. */
tl_site_set tl_failures_draw(const tl_failures *law, tl_stream *stream);

/* All the outcomes, and `complete`, if there are at most `most`; else a sample of `size`. */
bool tl_failures_sample(const tl_failures *law, size_t most, size_t size, tl_stream *stream,
                        tl_outcomes *list, bool *complete);

/* Parts of the space of outcomes, with the chance that each site is up in each. */
typedef struct {
    size_t count;
    tl_two_stage_scenario *items;
    double *shares; /* [cell * site_count + site] */
} tl_cells;

/* A cell for each outcome. */
bool tl_cells_of(const tl_outcomes *list, size_t site_count, tl_arena *arena, tl_cells *cells);

/* The outcomes themselves where they are few. Otherwise they are told apart by the shocks and the
 * scenario, if those are few, and by how many of `watched` fail by themselves. */
bool tl_failures_partition(const tl_failures *law, tl_site_set watched, tl_arena *arena,
                           tl_cells *cells);

#endif
