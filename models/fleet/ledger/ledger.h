/* The ledger: everything that is counted during a replication.
 *
 * Only the measured time counts, from the end of the warm-up to the end of the run. A move that
 * crosses either edge counts for the part that is driven inside. The weekly series cover the whole
 * run. */
#ifndef TL_FLEET_LEDGER_H
#define TL_FLEET_LEDGER_H

#include "models/fleet/duty.h"
#include "models/fleet/ledger/accounts.h"
#include "models/fleet/ledger/metrics.h"
#include "models/fleet/ledger/records.h"
#include "models/fleet/network/network.h"
#include "sim/tally.h"

#define TL_ROUNDING_HOURS 1e-6
#define TL_UNHAULED_AFTER_HOURS TL_HOURS_PER_WEEK

struct tl_world;
struct tl_pool;
struct tl_load;
struct tl_driver;

typedef struct {
    tl_time start, end; /* `end` is INFINITY until the last delivery, if the run ends with that */
    tl_totals totals;
    tl_accounts accounts;
    struct tl_books *books;
    tl_level open, waiting, in_shop, relays, rent_per_week, design_cost_per_week;
    double waiting_area_at[3]; /* at both ends of an earlier quarter, and before the last */
    tl_week_record week;
    tl_week_records weeks;
} tl_ledger;

void tl_ledger_open(struct tl_world *world);

void tl_ledger_offer(struct tl_world *world);
void tl_ledger_queue(struct tl_world *world, struct tl_pool *pool, int change);
void tl_ledger_deliver(struct tl_world *world, const struct tl_load *load);
void tl_ledger_reject(struct tl_world *world, const struct tl_load *load);

/* Call before the world's own network changes. */
void tl_ledger_change_network(struct tl_world *world, const tl_network *network);

/* Returns the hours that fall in the measured time. */
double tl_ledger_work(struct tl_world *world, struct tl_driver *driver, tl_duty_status status,
                      tl_time start, tl_time end);
/* `load` is NULL for an empty move. */
void tl_ledger_travel(struct tl_world *world, struct tl_driver *driver, const struct tl_load *load,
                      double distance, double measured_distance, tl_time start, tl_time end);
/* Time lost away from home. It is unpaid unless it lies in a paid day, or is spent on duty by a
 * driver who is paid by the hour. */
void tl_ledger_wait(struct tl_world *world, struct tl_driver *driver, tl_time start, tl_time end);
void tl_ledger_wait_on_duty(struct tl_world *world, struct tl_driver *driver, tl_time start,
                            tl_time end);
void tl_ledger_detention(struct tl_world *world, struct tl_driver *driver, tl_time start,
                         tl_time end);
/* The wait of a driver who has been free until now. */
void tl_ledger_layover(struct tl_world *world, struct tl_driver *driver);
void tl_ledger_suit(struct tl_world *world, struct tl_driver *driver, bool suits);
void tl_ledger_gate(struct tl_world *world, struct tl_driver *driver);
void tl_ledger_overflow(struct tl_world *world);
void tl_ledger_breakdown(struct tl_world *world, struct tl_driver *driver, tl_time time);
void tl_ledger_shop(struct tl_world *world, int change);

/* A rotation is a driver's time from leaving home until back there; the metrics call it a tour.
 * The nights of the present rotation by `time`; 0 at home. Counting them closes the rotation, which
 * counts as a rotation only if it ends at home. */
double tl_nights_on_rotation(const struct tl_driver *driver, tl_time time);
void tl_ledger_count_nights(struct tl_world *world, struct tl_driver *driver, tl_time until);
void tl_ledger_end_rotation(struct tl_world *world, struct tl_driver *driver);
void tl_ledger_home_time(struct tl_world *world, struct tl_driver *driver, double late_hours);

/* Wages beside those for distance and hours. The second comes when a leg has been driven, and the
 * third at the end of each week and of the run. */
void tl_ledger_pay(struct tl_world *world, struct tl_driver *driver, double wages,
                   double measured_wages);
void tl_ledger_share_revenue(struct tl_world *world, struct tl_driver *driver,
                             const struct tl_load *load);
void tl_ledger_settle_week(struct tl_world *world, struct tl_driver *driver);

void tl_ledger_review(struct tl_world *world, const struct tl_driver *driver);
void tl_ledger_quit(struct tl_world *world, struct tl_driver *driver, tl_time hired);
void tl_ledger_absence(struct tl_world *world, struct tl_driver *driver, int absent);
void tl_ledger_transfer(struct tl_world *world, const struct tl_driver *driver, struct tl_pool *to);

/* Completes the totals but for the costs, and fills in a record for each pool of the plan's
 * network, and each lane's part of loads_unhauled. */
void tl_ledger_close(struct tl_world *world, tl_pool_record *pools, uint32_t *unhauled);

#endif
