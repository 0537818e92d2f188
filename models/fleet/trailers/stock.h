/* The state of the trailers in a run. For this folder, and for sizing them. */
#ifndef TL_FLEET_STOCK_H
#define TL_FLEET_STOCK_H

#include "models/fleet/trailers/trailers.h"

typedef enum {
    TL_TRAILER_EMPTY,     /* standing */
    TL_TRAILER_LOADING,   /* at a drop shipper */
    TL_TRAILER_LOADED,    /* standing at a shipper or a relay */
    TL_TRAILER_HAULED,    /* on a loaded leg, with its live stops */
    TL_TRAILER_UNLOADING, /* at a drop consignee */
    TL_TRAILER_PULLED,    /* empty, behind a driver who has no load */
    TL_TRAILER_MOVED,     /* empty, by another carrier */
    TL_TRAILER_STATES
} tl_trailer_state;

/* Like a move, a trailer's near future is settled when it begins: at `since` the trailer will stand
 * at `place`. */
typedef struct tl_trailer {
    int32_t number;
    uint32_t type;
    tl_place place;
    int32_t load; /* the number of the load inside, or -1 */
    tl_time since;
    struct tl_trailer *next, *previous; /* in its stock */
} tl_trailer;

/* The trailers of one type at one place. */
typedef struct {
    tl_trailer *first, *last; /* those that no load has, in order of `since` */
    /* The trailers that are here or on the way, less those that the place started with, and less
     * one for each tractor that has come since and should take one away again. */
    int32_t surplus;
    int32_t last_surplus;  /* at the last review */
    int32_t placed;        /* at time zero, or since for want of one */
    int32_t tractors;      /* over-the-road ones that began with a trailer here */
    double loads_per_week; /* that start or end here */
    bool ships;
} tl_stock;

/* Where a tractor is counted as having brought a trailer; and, on a turn, the home that it took one
 * from. Either may be NULL. */
typedef struct {
    tl_stock *at, *owed_to;
} tl_claim;

/* Of a survey: a need that would have been met had `depth` trailers been placed at the stock. */
typedef struct {
    uint32_t stock;
    int32_t depth;
} tl_trailer_need;

typedef struct {
    double trailers, cost, move_cost, trailer_hours;
    double hours[TL_TRAILER_STATES], customer_hours;
    double loads, ready_loads, drop_stops, stops;
    double moved_distance, bobtail_distance, unloaded_distance;
} tl_trailer_totals;

/* Of the loads whose type has no count of its own. */
typedef struct {
    double loads, lacked;
    double late, lacked_and_late;
} tl_trailer_service;

typedef struct tl_trailers {
    size_t type_count, stock_count;
    tl_stock *stocks; /* at [place * type_count + type] */
    TL_VECTOR(tl_trailer *) all;
    tl_line *wanting; /* by type: the loads for which no stock has one */
    tl_claim *claims; /* by tractor */
    bool unlimited, is_survey;
    TL_VECTOR(tl_trailer_need) needs;

    uint64_t *one_way_legs; /* balance.c's */
    size_t one_way_count;
    tl_trailer_totals totals;
    tl_trailer_service sized;
} tl_trailers;

static inline tl_stock *tl_stock_at(const tl_world *world, tl_place place, size_t type)
{
    return &world->trailers->stocks[place * world->trailers->type_count + type];
}

static inline size_t tl_type_of_stock(const tl_world *world, const tl_stock *stock)
{
    return (size_t)(stock - world->trailers->stocks) % world->trailers->type_count;
}

static inline tl_place tl_place_of_stock(const tl_world *world, const tl_stock *stock)
{
    return (tl_place)((size_t)(stock - world->trailers->stocks) / world->trailers->type_count);
}

static inline size_t tl_type_of_lane(const tl_scenario *scenario, const tl_lane *lane)
{
    return lane->equipment > 0 ? lane->equipment - 1U : scenario->trailers.usual_type;
}

/* Whether an empty trailer has stood there since `time`. */
static inline bool tl_stock_has(const tl_stock *stock, tl_time time)
{
    return stock->first && stock->first->since <= time;
}

/* stock.c */
void tl_stock_put(tl_world *world, tl_trailer *trailer);
void tl_stock_remove(tl_world *world, tl_trailer *trailer);
/* One more, which has always stood there. False for want of memory. */
bool tl_stock_add(tl_world *world, tl_stock *stock);

/* Takes out the last trailer that came by `time`, which leaves those that have stood longer for
 * drop shippers. NULL if there is none. */
tl_trailer *tl_stock_take(tl_world *world, tl_stock *stock, tl_time time);

/* Books a spell in which the trailer is not just standing, and moves it to where that ends.
 * `driver` may be NULL. */
void tl_trailer_spell(tl_world *world, tl_trailer *trailer, tl_trailer_state state,
                      const tl_driver *driver, tl_place to, tl_time start, tl_time end);
void tl_trailer_stand_until(tl_world *world, tl_trailer *trailer, tl_time time);

/* Has another carrier move it, as soon as it is empty. */
void tl_trailer_send(tl_world *world, tl_trailer *trailer, tl_place to);
double tl_sending_hours(const tl_world *world, tl_place from, tl_place to);

/* supply.c: to the load that has wanted one longest, or else into its stock. */
void tl_trailer_give_back(tl_world *world, tl_trailer *trailer);

/* balance.c */
bool tl_balance_open(tl_world *world);
/* Whether the driver, who is off to a load, should bring a trailer although one is there. */
bool tl_should_bring(const tl_world *world, const tl_driver *driver, tl_place to, size_t type);

/* review.c: the daily look for empties that no driver brings back. */
void tl_reviews_start(tl_world *world);

#endif
