/* The World: the state of one replication.
 *
 * A load waits on a link until a driver of the link's pool hauls it, leg by leg. A driver cycles
 * through the states below. The policy decides only which free driver takes which waiting load;
 * all else is the fleet's: returns, home time, tractors, duty rules. */
#ifndef TL_FLEET_WORLD_H
#define TL_FLEET_WORLD_H

#include "models/fleet/board.h"
#include "models/fleet/duty.h"
#include "models/fleet/ledger.h"
#include "models/fleet/replication.h"
#include "sim/calendar.h"

/* What a random stream is for. The numbers decide the draws, so they never change. */
enum {
    TL_DRAW_ARRIVALS = 1,
    TL_DRAW_LOADING = 2,
    TL_DRAW_UNLOADING = 3,
    TL_DRAW_QUITS = 4,
};

typedef struct tl_pool {
    const tl_network_pool *planned;
    bool over_the_road;
    tl_board waiting; /* loads: a line for each link */
    tl_board free_by_place, free_by_home;
    tl_line *at_place, *of_home; /* their lines: one a place over the road, else just one */
    tl_level drivers, busy, queue;
    double legs_offered;
} tl_pool;

typedef struct tl_link {
    tl_leg_kind kind;
    tl_place from, to;
    double handling_hours; /* the mean */
    tl_pool *pool;
    struct tl_link *back;
    tl_line waiting;   /* loads, oldest first */
    tl_line returning; /* drivers who will go home this way, and have no load for it yet */
} tl_link;

typedef struct tl_load {
    uint64_t number;
    const tl_lane *lane;
    tl_link *const *route; /* from the present leg on */
    tl_time ready, due, picked_up, arrived;
    tl_time waiting_since; /* for the present leg */
    double loading_hours, unloading_hours;
    double hauled_distance;
    tl_ticket ticket;
    tl_event expiry;
    struct tl_load *next_spare;
} tl_load;

typedef struct tl_tractor {
    int32_t number;
    tl_place place; /* while it moves, where it is going */
    struct tl_tractor *next_parked;
} tl_tractor;

/* Where a crew's idle tractors stand, and its drivers wait for one. */
typedef struct {
    tl_tractor *parked;
    tl_line unseated;
} tl_yard;

typedef enum {
    TL_DRIVER_FREE,
    TL_DRIVER_TO_LOAD,
    TL_DRIVER_HAULING,
    TL_DRIVER_AWAITING_RETURN, /* at the far end of a turn, hoping for a load back */
    TL_DRIVER_TO_HOME,
    TL_DRIVER_HOME_TIME,
    TL_DRIVER_UNSEATED,
} tl_driver_state;

typedef struct tl_driver {
    tl_driver_state state;
    tl_place place; /* while moving, where the move ends */
    tl_place home;
    tl_pool *pool;
    tl_yard *yard;
    tl_tractor *tractor;
    tl_load *load, *next_load;
    const tl_duty_rules *rules;
    tl_duty duty;    /* planned to the end of the present move */
    tl_time free_at; /* when the last move ended, or the present one will */
    tl_event timer;
    tl_ticket ticket, home_ticket;

    tl_time due_home, home_since;
    tl_time tour_start; /* NaN while at home */
    double deliveries_since_home;
    tl_driver_record record;
} tl_driver;

typedef struct tl_world {
    const tl_plan *plan;
    const tl_scenario *scenario;
    const tl_geography *map;
    const struct tl_policy *policy;
    tl_duty_rules rules[TL_ROLE_COUNT];
    tl_seed seed;
    tl_calendar calendar;
    tl_arena arena; /* its error is the world's: once that is set, the run stops */

    tl_pool *pools;
    size_t pool_count;
    tl_driver *drivers;
    size_t driver_count;
    tl_link **legs; /* as in the network */
    tl_load *spare_loads;

    uint64_t loads_made, loads_open;
    size_t sources_running;
    size_t log_position;
    struct tl_source *sources;

    tl_ledger ledger;
    tl_trace trace;
} tl_world;

static inline tl_time tl_now(const tl_world *world)
{
    return world->calendar.now;
}

static inline tl_link *tl_load_link(const tl_load *load)
{
    return load->route[0];
}

static inline tl_place tl_leg_end(const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    return link->kind == TL_LEG_DIRECT ? load->lane->destination : link->to;
}

static inline double tl_leg_distance(const tl_world *world, const tl_load *load)
{
    const tl_link *link = tl_load_link(load);
    return link->kind == TL_LEG_DIRECT ? load->lane->distance
                                       : tl_distance(world->map, link->from, link->to);
}

static inline double tl_drive_hours(const tl_world *world, double distance)
{
    return distance / world->scenario->geography.speed;
}

#endif
