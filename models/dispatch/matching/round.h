/* A round: the loads of one pool, and the drivers who are worth considering for each.
 *
 * A small round lists every allowed pair. A large one lives on from epoch to epoch: a load or a
 * driver is given a shortlist on coming into sight (shortlist.h), and a pair stays until either of
 * its two leaves. So an epoch costs O(recent arrivals), whatever the fleet and the backlog. */
#ifndef TL_DISPATCH_ROUND_H
#define TL_DISPATCH_ROUND_H

#include "models/fleet/policy.h"

typedef struct {
    tl_driver *driver;
    int row, column;
    tl_time driver_free_at; /* tells whether the driver has moved since */
    tl_time priced_at;
    double empty_distance;
    tl_time arrival, start; /* at the load; and of loading */
    double late_hours;      /* for the pickup and the delivery together */
    double cost;
} tl_pair;

typedef struct {
    tl_load *load;
    uint64_t number; /* tells whether the load's memory has been used again since */
    double dual;     /* in the last matching */
    bool is_new;     /* has yet to get its shortlist */
    bool is_planned; /* has a driver in the last matching, or a spare one on its shortlist */
} tl_row;

/* What a round remembers of a driver. */
typedef struct {
    tl_time listed_free_at; /* the driver's free_at when last given a shortlist */
    double dual;
    int column; /* valid only if drivers[] agrees */
    int last_row;
    bool is_listed, is_planned;
} tl_driver_note;

/* How a policy sees a pair. */
typedef struct tl_round tl_round;
typedef double tl_pair_price(const tl_world *world, const tl_round *round, const tl_load *load,
                             const tl_pair *pair);

/* Rows are loads and columns are drivers. */
struct tl_round {
    tl_pair_price *cost;         /* to the dispatcher */
    tl_pair_price *drivers_view; /* by which a driver's shortlist is chosen; NULL for the cost */
    double empty_price;

    TL_VECTOR(tl_row) rows;
    TL_VECTOR(tl_driver *) drivers;
    TL_VECTOR(tl_pair) pairs, sorted;
    TL_VECTOR(size_t) first; /* once closed, row i has pairs[first[i]] up to pairs[first[i + 1]] */
    TL_VECTOR(int) index;    /* a hash table of the rows */
    tl_driver_note *notes;   /* by driver */
    double largest_dual;     /* of a row */
};

static inline tl_driver_note *tl_note_on(const tl_world *world, const tl_round *round,
                                         const tl_driver *driver)
{
    return &round->notes[driver - world->drivers];
}

/* A pair as it would be if the driver never had to rest. Quick, and hardly ever too dear. */
tl_pair tl_pair_sketch(const tl_world *world, const tl_round *round, tl_driver *driver,
                       const tl_load *load);

/* The pair with its times planned against the duty clocks. */
tl_pair tl_pair_plan(const tl_world *world, const tl_round *round, tl_driver *driver,
                     const tl_load *load);

/* A round is opened, which drops all who have left and brings the rest up to date; added to; and
 * closed, which sorts it into rows and columns. Running out of memory sets the world's error. */
void tl_round_open(tl_world *world, const tl_pool *pool, tl_round *round);
void tl_round_empty(tl_round *round);
bool tl_round_close(tl_world *world, tl_round *round);

/* NULL if the load has no row; or, from the second, if memory has run out. Valid until the next row
 * is added. */
tl_row *tl_round_find(const tl_round *round, const tl_load *load);
tl_row *tl_round_enter(tl_world *world, tl_round *round, tl_load *load);

/* A pair that is there already does no harm. */
void tl_round_add(tl_world *world, tl_round *round, tl_load *load, tl_pair pair);

void tl_round_free(tl_round *round);

#endif
