/* The planner's plan for over-the-road work: a chain of booked loads for each driver.
 *
 * Each load needs a truck: a driver, wherever that driver is next free, or whoever will have
 * delivered an earlier load. One assignment of loads to trucks then gives all the chains at once. A
 * load that takes its own truck goes without, and nothing can follow it. Only first loads are ever
 * carried out, at the last moment, and the plan is made again as loads are booked.
 *
 * Little changes from one plan to the next, so each load keeps its few candidate trucks and their
 * costs, and each driver what was worked out about being free, until something outdates them.
 *
 *     rows.c        the loads to be planned
 *     trucks.c      where and when each driver is next free
 *     prices.c      what a pair costs, and what a load pays for going without
 *     homing.c      the part of that which is getting the driver home
 *     quitting.c    and the part which is the risk that the driver quits
 *     glances.c     a quick estimate of that cost, for many trucks at once
 *     candidates.c  the pairs that are worth weighing
 *     chains.c      the assignment
 *     orders.c      sending drivers to loads, home, or towards freight
 */
#ifndef TL_PLANNER_PLAN_H
#define TL_PLANNER_PLAN_H

#include "models/dispatch/planner/homeward.h"
#include "models/dispatch/planner/worth.h"
#include "models/optimizers/matching/assignment.h"

/* Loads that are ready later than this are left to later plans. */
#define TL_HORIZON_HOURS 48.0

static inline double tl_hours_in_sight(const tl_world *world)
{
    return fmin(tl_notice_hours(world), TL_HORIZON_HOURS);
}

/* A driver who would have to leave within this time is timed on the duty clocks. */
#define TL_EXACT_HOURS 6.0

#define TL_PACE_STEPS 16
#define TL_PACE_STEP_HOURS 3.0

/* When a driver, after one loading, would have driven for each number of steps. It stands in for
 * the duty clocks where an estimate will do, and holds until the driver moves. */
typedef struct {
    tl_time from;
    tl_time made_for; /* the time of being free, as it was known then */
    double stretch;
    float hours[TL_PACE_STEPS + 2]; /* the last step has the usual stretch, and is extended */
} tl_pace;

static inline float tl_paced_hours(const tl_pace *pace, float steps)
{
    int below = (int)(steps < TL_PACE_STEPS ? steps : TL_PACE_STEPS);
    const float *hours = &pace->hours[below];
    return hours[0] + (steps - (float)below) * (hours[1] - hours[0]);
}

static inline tl_time tl_paced(const tl_pace *pace, double hours)
{
    return pace->from + tl_paced_hours(pace, (float)(hours * (1 / TL_PACE_STEP_HOURS)));
}

/* A driver's orders, and what the driver was doing when last looked at. */
typedef struct {
    tl_load *load; /* the first of the chain, or NULL */
    uint64_t load_number;
    tl_time bids_at;
    tl_time expected_free_at; /* NaN once the driver has been seen to arrive */

    tl_driver_state seen_state;
    tl_place seen_place;
    tl_time seen_free_at, looks_again_at;
} tl_driver_memo;

/* The first trucks of a plan are the drivers, in their order, and last from plan to plan. Those
 * that the rows leave follow, and have only the first group of fields. */
typedef struct {
    tl_place place;
    tl_region region;
    bool is_listed;   /* a load of this plan may take it */
    bool has_news;    /* since the last plan, so that its nearest pairs must be timed again */
    bool has_changed; /* so much that all of them must */
    tl_time free_at;
    tl_time order; /* only a load that is later in order can take it */
    double dual;
    double keep_value;   /* what the truck is worth if it gets no load */
    double margin_hours; /* by which it could be later than planned */
    tl_driver *driver;   /* NULL for the truck of an earlier load */
    int listed_by;       /* the last row that has weighed it in this plan */

    bool is_located, is_priced;
    bool is_exact; /* its next haul can be timed on the duty clocks */
    bool is_fresh, is_due, goes_home_when_idle, has_set_days;
    tl_region home_region;
    tl_place home;
    const tl_homeward *homeward; /* NULL for a driver without a home date */
    tl_time home_by;             /* or the promise is missed */
    tl_time noted_free_at;       /* when it last changed */
    double deliveries_left, grace_hours;
    double slack_hours;        /* for that promise, on being free */
    double home_cost;          /* the part of keep_value that is lost on getting home */
    double used_hours;         /* of the pace, by a haul that is under way */
    double quit_cost_per_hour; /* 0 where quitting is not heeded */
    tl_pace pace;
} tl_truck;

/* A booked load. It lasts from plan to plan, in the load's slot. */
typedef struct {
    tl_load *load;
    uint64_t number, plan; /* the last that has listed it */
    bool is_known;
    bool has_doors;     /* that are ever shut, or an appointment */
    bool ends_rotation; /* its driver is likely to go home from the delivery */
    tl_region from, to;
    tl_place origin, destination;
    tl_time waiting_since, pickup_due, due, deadline; /* the load's, to have them at hand */
    double drive_hours, unloading_hours;
    double trip_hours; /* from the start of loading to the delivery, for a rested solo driver */

    /* As the last plan had it. Its truck is named as a candidate's is, or TL_UNMATCHED. */
    int taken;
    int first_candidate, candidates;
    tl_time start, end;
    double price; /* its dual less its least_cost: what it pays for a truck at its door */
    double truck_dual;
    tl_time noted_end; /* when the pairs of the truck that it leaves were last priced */

    tl_time can_start, order, seeks_at;
    double going_without;
    double unsure_cost; /* of counting on a driver who is not about to be free */
    double least_cost;  /* of a pair, but for the truck's value and its way here */
    double spare_hours; /* by which it can start later and be no later than it must */
    double least_leg_cost;

    /* The parts of those that hold while can_start does. */
    tl_time priced_for, soonest_end, put_off_end;
    double soonest_cost, put_off_cost, lost_cost;
} tl_row_of_plan;

typedef struct {
    int row, truck;
    bool is_timed; /* on the duty clocks */
    double cost;
    tl_time arrival, start;   /* at the shipper, and of loading */
    tl_time end_arrival, end; /* at the consignee, and of being let in */
    double slack_hours;       /* for the home promise, after the haul */
} tl_pairing;

/* A truck that a load may take. */
typedef struct {
    int truck; /* a driver's index, or tl_first_row_truck plus an earlier load's slot */
    bool ends_rotation, is_near;
    double cost; /* but for the truck's value before and after */
    tl_time start, end;
    tl_time holds_until; /* unless the truck changes */
} tl_candidate;

/* What a search reads of a truck. Its times, and those below, are in hours from now. */
typedef struct {
    const tl_pace *pace;
    const float *homeward; /* its home's part of the table */
    float price;           /* its keep_value, and what its last plan gained by it */
    float free_in, paced_from, used_steps, stretch;
    float home_in, least_step, most_step; /* the last two of slack */
    int truck;
    tl_region home_region;
} tl_glance;

/* And what it reads first, to pass most trucks over. */
typedef struct {
    float price; /* the same, but for getting home */
    float free_in;
} tl_tag;

/* What a search reads of a row. */
typedef struct {
    float price;
    float ready_in, start_by, end_by,
        valued_from; /* the last: from when a truck's time has value */
    float trip_hours, unloading_hours, drive_steps;
    tl_region to;
} tl_row_glance;

typedef struct {
    float wait, missed_window, truck_hour; /* prices */
    float hitch_hours, hours_per_distance, slack_steps_per_hour;
} tl_glance_rates;

/* A region's glances lie in the order of being free, to within a period. */
#define TL_PERIODS 8
#define TL_PERIOD_HOURS 8.0

/* A driver's wish to be weighed for a row. */
typedef struct {
    int truck, next;
} tl_bid;

typedef TL_VECTOR(tl_candidate) tl_candidates;

/* What lasts for one plan. Rows and glances lie in the order of their regions. */
typedef struct {
    TL_VECTOR(tl_row_of_plan *) rows, unsorted_rows;
    bool is_backlog;    /* more loads are ready than drivers can start on, so none is chained */
    bool is_small;      /* all pairs are weighed, and the best plan of them is found */
    size_t failed_rows; /* which it leaves late, or without a truck */
    int first_row[TL_MOST_REGIONS + 1];
    TL_VECTOR(int) truck_of_slot; /* or TL_UNMATCHED */

    TL_VECTOR(tl_glance) glances;
    TL_VECTOR(tl_tag) tags;
    TL_VECTOR(tl_row_glance) row_glances;
    int first_glance[TL_MOST_REGIONS * TL_PERIODS + 2];
    float least_price[TL_MOST_REGIONS];
    tl_pace usual_pace; /* of the truck of an earlier load */
    tl_glance_rates rates;

    TL_VECTOR(tl_bid) bids;
    TL_VECTOR(int) first_bid; /* by row */

    /* An arc for each candidate. A row's first is to its own truck. */
    tl_candidates candidates;
    TL_VECTOR(tl_assignment_arc) arcs;
    TL_VECTOR(size_t) first_arc;
    TL_VECTOR(int) start_columns; /* by row: the truck that it has */
    TL_VECTOR(double) start_duals;
    tl_matching_workspace workspace;
} tl_worksheet;

typedef struct {
    const tl_atlas *atlas;
    tl_worths worths;
    tl_time worths_at;
    double delay_hours; /* by which drivers have lately missed their expected times */

    double usual_quit_cost_per_hour;

    tl_time made_at, booked_until, sees_market_at;
    size_t changes, planned_loads;
    bool is_urgent;
    bool takes_care; /* plans sooner, and prices and seeks afresh: see needs_care */
    uint64_t plans;

    tl_driver_memo *driver_memos;
    tl_time *leave_times; /* by driver: when next to ask whether to send for the first load */
    TL_VECTOR(tl_truck) trucks;
    TL_VECTOR(tl_row_of_plan) rows_by_slot;
    tl_candidates last_candidates;
    tl_worksheet sheet;
} tl_planner;

/* Every driver that the run may come to have keeps a truck's place. */
static inline int tl_first_row_truck(const tl_world *world)
{
    return (int)world->plan->roster.members;
}

/* All that give a bool give false when memory runs out. */

/* rows.c. The first also counts the booked loads into the worths' trucks. */
bool tl_list_rows(const tl_world *world, tl_planner *self, const tl_pool *pool);
void tl_price_rows(const tl_world *world, tl_planner *self, const tl_pool *pool);

/* trucks.c, in this order. The last needs the rows. */
void tl_locate_drivers(const tl_world *world, tl_planner *self, const tl_pool *pool);
bool tl_list_trucks(const tl_world *world, tl_planner *self);

/* candidates.c: fills in the sheet's candidates and arcs. */
bool tl_list_candidates(const tl_world *world, tl_planner *self);

/* chains.c */
bool tl_make_plan(tl_world *world, tl_planner *self, tl_pool *pool);

/* orders.c. Each returns when it should next be called, at the latest. */
tl_time tl_send_drivers(tl_world *world, tl_planner *self, tl_pool *pool);
tl_time tl_move_spare_drivers(tl_world *world, tl_planner *self);

#endif
