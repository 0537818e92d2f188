/* The ledger: everything that is counted during a replication.
 *
 * Only the measured time counts, from the end of the warm-up to the end of the run. A move that
 * crosses either edge counts for the part that is driven inside. The weekly series cover the whole
 * run. */
#ifndef TL_FLEET_LEDGER_H
#define TL_FLEET_LEDGER_H

#include "models/fleet/metrics.h"
#include "models/fleet/records.h"
#include "sim/tally.h"

struct tl_world;
struct tl_pool;
struct tl_load;
struct tl_driver;

typedef struct {
    tl_time start, end; /* `end` is INFINITY until the last delivery, if the run ends with that */
    tl_totals totals;
    tl_level open, waiting;
    double waiting_area_at[3]; /* at the first three quarters of the measured time */
    tl_week_record week;
    tl_week_records weeks;
} tl_ledger;

static inline double tl_measured_hours(const tl_ledger *ledger, tl_time start, tl_time end)
{
    double hours =
        (end < ledger->end ? end : ledger->end) - (start > ledger->start ? start : ledger->start);
    return hours > 0 ? hours : 0;
}

void tl_ledger_open(struct tl_world *world);

void tl_ledger_offer(struct tl_world *world, const struct tl_load *load);
void tl_ledger_queue(struct tl_world *world, struct tl_pool *pool, int change);
void tl_ledger_deliver(struct tl_world *world, const struct tl_load *load);
void tl_ledger_reject(struct tl_world *world, const struct tl_load *load);

/* `load` is NULL for an empty move. */
void tl_ledger_travel(struct tl_world *world, struct tl_driver *driver, const struct tl_load *load,
                      double distance, double measured_distance);
void tl_ledger_end_tour(struct tl_world *world, struct tl_driver *driver);

/* Completes the totals, and fills in a record for each pool. */
void tl_ledger_close(struct tl_world *world, tl_pool_record *pools);

#endif
