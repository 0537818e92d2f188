/* Local search over the open sites, which remembers the best design that it has met.
 *
 * A descent opens or closes one site at a time. No such step pays when a chain is worth having
 * only as a whole, so a kick makes a change at a loss (one site, or all the sites of a lane's best
 * route), mends the neighbourhood, and is kept if the whole has paid. A swap is the shortest kick.
 * Every call returns soon after the budget is spent. */
#ifndef TL_RELAY_SEARCH_H
#define TL_RELAY_SEARCH_H

#include "models/optimizers/siting/relay/layout.h"

typedef struct {
    const uint32_t *sites;
    uint32_t count;
} tl_relay_corridor;

typedef struct {
    tl_relay_layout layout;
    bool *best_open;
    tl_relay_score best;

    tl_relay_corridor *corridors; /* the routes of the heaviest lanes when all sites are open */
    size_t corridor_count;
    size_t kicks, kicks_in_vain;

    tl_relay_score *change; /* scratch, by site */
    bool *pending, *held;
} tl_relay_searcher;

/* The best design is then the better of no sites and all sites. */
bool tl_relay_searcher_init(tl_relay_searcher *searcher, const tl_relay_network *network,
                            tl_budget *budget, tl_arena *arena);
void tl_relay_searcher_free(tl_relay_searcher *searcher);

/* Moves the layout to these sites, and remembers them if they are the best. */
void tl_relay_visit(tl_relay_searcher *searcher, const bool *open);

/* Both go on from where the layout stands, until nothing of their kind helps. */
void tl_relay_descend(tl_relay_searcher *searcher);
void tl_relay_kick(tl_relay_searcher *searcher);

/* One kick at the best design. False when all have been tried on it, or the budget is spent. */
bool tl_relay_kick_best(tl_relay_searcher *searcher);

/* Descends from every site open, or from none. */
void tl_relay_descend_from(tl_relay_searcher *searcher, bool all_open);

#endif
