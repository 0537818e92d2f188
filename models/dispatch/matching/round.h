/* A round: the loads of one pool, and the drivers who are worth considering for each.
 *
 * A small round lists every allowed pair. A large one lives on from epoch to epoch: a load or a
 * driver is given a shortlist on coming into sight (shortlist.h), and a pair stays until either of
 * its two leaves. So an epoch costs O(recent arrivals), whatever the fleet and the backlog. */
#ifndef TL_DISPATCH_ROUND_H
#define TL_DISPATCH_ROUND_H

#include "models/dispatch/matching/weights.h"
#include "models/fleet/policy.h"
#include "models/optimizers/matching/workspace.h"

typedef struct {
    tl_driver *driver;
    int column;
    int next; /* among those added to its row since the round was opened */
    tl_time priced_at;
    double empty_distance;
    tl_time arrival, start; /* at the load; and of loading */
    double late_hours;      /* for the pickup and the delivery together */
    double slack_hours;     /* by which the start could slip before either is late */
    double cost;
} tl_pair;

typedef TL_VECTOR(tl_pair) tl_pairs;

typedef struct {
    tl_load *load;
    uint64_t number;     /* tells whether the load's memory has been used again since */
    double dual;         /* in the last matching */
    double put_off_cost; /* of going without a driver in this matching */
    bool may_wait;       /* at that cost, even if a driver is to spare: see bookings.h */
    tl_time waits_until; /* at the latest */
    double spare_hours;  /* before its best driver must leave */
    tl_time last_start;  /* at which a rested driver would deliver on time; INFINITY until listed */
    int plan;            /* the column of its driver in the last matching, or TL_UNMATCHED */
    int begin, end;      /* its pairs, when the round was last closed */
    int first_added, last_added;
    bool has_looked_again; /* for drivers, as that time came near */
    bool is_new;           /* has yet to get its shortlist */
    bool is_planned;       /* has a driver in the last matching, or a spare one on its shortlist */
} tl_row;

typedef struct {
    tl_driver *driver;
    tl_time free_at; /* tells whether the driver has moved since */
    double dual;     /* in the last matching */
    bool has_left,
        slips; /* on opening the round; a driver who slips sets out later with each epoch */
} tl_round_column;

/* What a round remembers of a driver. */
typedef struct {
    tl_time listed_free_at; /* the driver's free_at when last given a shortlist */
    double dual;
    uint64_t last_row; /* in which the driver had a pair, counting the rows of all closings */
    int column;
    bool is_listed, is_planned;
    tl_time outlook_from; /* the end, known or expected, of the move after which this was taken */
    tl_restart_outlook outlook;
} tl_driver_note;

/* How a policy sees a pair. */
typedef struct tl_round tl_round;
typedef double tl_pair_price(const tl_world *world, const tl_round *round, const tl_load *load,
                             const tl_pair *pair);

/* Rows are loads and columns are drivers. */
struct tl_round {
    tl_pair_price *cost;         /* to the dispatcher; NULL for tl_present_cost */
    tl_pair_price *drivers_view; /* by which a driver's shortlist is chosen; NULL for the cost */
    /* The part of the cost that is the same whoever drives; may be NULL. */
    double (*own_cost)(const tl_world *world, const tl_load *load);
    tl_weights weights;

    TL_VECTOR(tl_row) rows;
    TL_VECTOR(tl_round_column) columns;
    tl_pairs pairs, added, merged; /* closing merges the first two by way of the third */
    TL_VECTOR(size_t) first; /* once closed, row i has pairs[first[i]] up to pairs[first[i + 1]] */
    TL_VECTOR(int) index;    /* a hash table of the rows */
    tl_driver_note *notes;   /* by driver */
    double largest_dual;     /* of a row */
    uint64_t rows_closed, matchings;
    uint64_t free_joins, coming_joins; /* of the pool's boards, when newcomers were last listed */
};

static inline tl_driver_note *tl_note_on(const tl_world *world, const tl_round *round,
                                         const tl_driver *driver)
{
    return &round->notes[driver - world->drivers];
}

/* Whether the load would not rather wait. A driver who is due home stands no longer for a booked
 * load than for one that is yet to be offered. */
static inline bool tl_is_worth_having(const tl_world *world, const tl_row *row, const tl_pair *pair)
{
    return !row->may_wait ||
           (pair->cost <= row->put_off_cost &&
            (pair->start - pair->arrival <= tl_fleet_of(pair->driver)->home_time->wait_hours ||
             !tl_is_due_home(world, pair->driver)));
}

/* Fills in the times and the cost of a pair that has its driver, planned against the duty clocks.
 */
void tl_pair_plan(const tl_world *world, const tl_round *round, const tl_load *load, tl_pair *pair);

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
void tl_round_add(tl_world *world, tl_round *round, tl_load *load, const tl_pair *pair);

/* Makes a round that was copied as a struct one of its own. It must be freed even if this fails. */
bool tl_round_own(tl_round *round, const tl_relocation *moved);

void tl_round_free(tl_round *round);

#endif
