/* The true state of the roads.
 *
 * Every answer is a pure function of the seed, the replication, the road and the time. Nothing is
 * stored, so it does not matter who asks, or in what order: all cases meet the same traffic. The
 * state at one time takes no draw that belongs to a later one. */
#ifndef TL_GEOGRAPHY_TRAFFIC_H
#define TL_GEOGRAPHY_TRAFFIC_H

#include "models/geography/road_graph.h"
#include "sim/stream.h"

typedef struct {
    const tl_road_graph *graph; /* NULL where there are only rushes */
    tl_seed seed;
    uint64_t purpose;       /* of its streams */
    double regional_spread; /* of a factor on all times, with a mean of 1, drawn for each day */

    /* With a count, these days of the graph's history follow each other, round and round. An arc
     * that has no reading is drawn as ever. */
    size_t first_replayed_day, replayed_days;
} tl_congestion;

size_t tl_congestion_state(const tl_congestion *traffic, const tl_arc *arc, tl_time time);

/* What the whole arc takes a truck that enters it at `time`. */
double tl_congestion_hours(const tl_congestion *traffic, const tl_arc *arc, tl_time time);

/* Congestion without a graph: in a part of each day, driving takes `factor` times as long on
 * average. A rush lasts until the next begins, and the last runs on over midnight. */
typedef struct {
    double start_hours, factor;
    double spread; /* the standard deviation as a share of the factor, drawn by road and day */
} tl_rush;

typedef struct {
    const tl_rush *items; /* by rising start */
    size_t count;
} tl_rushes;

typedef struct {
    double factor;
    tl_time until;
} tl_slowdown;

/* On the road with that key. */
tl_slowdown tl_congestion_slowdown(const tl_congestion *traffic, tl_rushes rushes,
                                   uint64_t road_key, tl_time time);

#endif
