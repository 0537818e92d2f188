/* A Scenario: one case of a study, checked and immutable.
 *
 * Each section mirrors a section of the file; keys.c says what its fields mean. Distances are in
 * the scenario's unit, durations in hours. A limit that is off is INFINITY. */
#ifndef TL_SCENARIO_H
#define TL_SCENARIO_H

#include "models/geography/geography.h"
#include "models/input/files.h"
#include "models/input/node.h"
#include "models/scenario/equipment.h"
#include "models/scenario/history.h"
#include "models/scenario/keys.h"
#include "models/scenario/tractors.h"
#include "sim/clock.h"
#include "sim/distribution.h"

#define TL_EXTENSION_SLOTS 16
#define TL_MAX_DRIVERS 1000000
#define TL_MAX_FLEETS 32
#define TL_MAX_CUSTOMERS 100000
#define TL_NO_CUSTOMER 0
#define TL_MAX_HOURS (100 * TL_HOURS_PER_YEAR)

/* A choice is stored as an int, in the order of its words in keys.c. */
enum {
    TL_MILES,
    TL_KM
};
enum {
    TL_ZONES_BY_COLUMN,
    TL_ZONES_AUTO,
    TL_ZONES_NONE
};
enum {
    TL_RULES_US,
    TL_RULES_EU,
    TL_RULES_NONE
};
enum {
    TL_CYCLE_70_8,
    TL_CYCLE_60_7
};
enum {
    TL_IDLE_WAIT,
    TL_IDLE_GO_HOME
};
enum {
    TL_POINT_TO_POINT,
    TL_RELAY,
    TL_HYBRID
};
enum {
    TL_ENTRY_BEST,
    TL_ENTRY_NEAREST
};
enum {
    TL_POOL_BY_RELAY,
    TL_POOL_BY_LEG
};

typedef struct {
    tl_place origin, destination;
    double distance;
    double loads_per_week;
    double forecast_loads_per_week; /* as seen from time zero: 0 for a lane that starts later */
    tl_time starts, ends;
    double revenue;      /* of a load; NaN where the table gives none */
    uint64_t count;      /* the lane stops after so many loads; UINT64_MAX for never */
    uint64_t stream_key; /* follows the names of its ends */
    uint32_t customer;   /* among the freight's; or TL_NO_CUSTOMER */
    bool fed;            /* by a service, which offers its loads; the volume is what it expects */
    tl_where where;
    const tl_place *via; /* the relays of a route that the table fixes, in order; or NULL */
    size_t via_count;
    uint8_t equipment; /* 0 if it names none, or else 1 + its place in the freight's list */
    uint8_t drops;     /* TL_DROP_ flags */
} tl_lane;

typedef struct {
    size_t lane;
    tl_time ready;
    tl_time due;    /* NaN where the log has none */
    double revenue; /* likewise */
    size_t row;
    tl_time pickup_appointment, delivery_appointment; /* likewise */
    int line;
} tl_logged_load;

/* Poisson lanes, or a log with the lanes that it uses and their mean volumes. No lane is empty. */
typedef struct {
    const tl_lane *lanes;
    size_t lane_count;
    const tl_logged_load *log; /* by ready time; NULL for Poisson lanes */
    size_t log_count;
    double loads_per_week;
    double span_hours; /* about when the last load is ready; INFINITY if they never stop */
    int start_weekday; /* of time zero; 0 is Monday */
    bool has_logged_appointments;
    const tl_lane *all_lanes; /* before any was left out; NULL if none was */
    size_t all_lane_count;

    /* The first is TL_NO_CUSTOMER's, and empty. A log has a lane for each customer of a pair. */
    const char *const *customers;
    size_t customer_count;
    const struct tl_names *customer_ids; /* numbers the others from 0 */

    /* The tours that services expect to send, as lanes from a depot to itself. They need
     * over-the-road drivers in any network. */
    const tl_lane *rounds;
    size_t round_count;

    const char **equipment; /* the kinds that lanes name */
    size_t equipment_count;
} tl_freight;

/* Places picked out for a role, with the numbers that their table gives them. */
#define TL_MAX_PLACE_VALUES 3
enum {
    TL_HOME_SHARE
};
enum {
    TL_SITE_COST,
    TL_SITE_CAPACITY,
    TL_SITE_SLOTS
};

typedef struct {
    const tl_place *places;
    const double *values[TL_MAX_PLACE_VALUES]; /* by column, then place; NaN where none is given */
    size_t count;
} tl_place_list;

/* The number for the list's i-th place, or `otherwise`. */
double tl_place_value(const tl_place_list *list, size_t column, size_t i, double otherwise);

typedef struct {
    double road_factor;
    double speed, travel_time_spread;
    const tl_geography *map;
    const struct tl_gazetteer *gazetteer;
    int time_zones;
    const struct tl_sites *sites; /* see sites.h; NULL where places differ only in where they lie */
    struct tl_time_zone *zones;   /* NULL where all keep one clock */
} tl_geography_section;

typedef struct {
    const char *volume_column;
    double total_loads_per_week;
    tl_distribution loading_time, unloading_time;
    struct {
        double share;
        tl_distribution time;
    } detention;
    const char *opening_hours;
    double lead_hours, max_wait_hours;
    uint64_t lead_in_weeks;
    double pickup_window_hours, delivery_window_hours;
    struct {
        double pickup_share, delivery_share;
        double every_hours, grace_hours, slack_hours;
    } appointments;
    struct {
        double per_load, per_distance;
        double surcharge_base_per_distance, surcharge_share;
    } revenue;
    tl_freight freight;
    double section_span_hours; /* span_hours of the loads that sections make; NaN without any */
} tl_demand_section;

typedef struct {
    double every_hours;
    double after_deliveries;
    double length_hours;
    double wait_hours;
    double max_detour;
    double grace_hours;
    bool for_relay_drivers;
    const char *weekly;        /* NULL without it; else it sets every_hours and length_hours */
    double weekly_start_hours; /* from Monday 00:00 */
} tl_home_time_section;

typedef struct {
    uint64_t days_on, days_off; /* 0 days on without shifts */
    double length_hours;
    const double *start_hours; /* of the day; none spreads them round the clock */
    size_t start_count;
    const char *first_day;
    int first_weekday; /* from 0 for Monday; -1 where the days off are spread out */
} tl_shifts_section;

/* Flags, in the order of their words in keys.c. */
enum {
    TL_WORK_DIRECT = 1,
    TL_WORK_LOCAL = 2,
    TL_WORK_HOPS = 4,
    TL_WORK_ALL = 7
};

typedef struct {
    double every_distance;
    tl_distribution length;
} tl_repair_section;

/* What a driver may mind about a load. */
enum {
    TL_MINDS_HOME,
    TL_MINDS_HAUL,
    TL_MINDS_PAY,
    TL_MINDS_REGION,
    TL_MINDS_COUNT
};

typedef struct {
    double weights[TL_MINDS_COUNT];
    double haul_length, region_radius;
    double spread;
} tl_preferences_section;

typedef struct {
    uint64_t drivers;  /* 0 for auto */
    uint64_t tractors; /* 0 for one each; or for auto, if the file says so */
    struct {
        double on_time_share, missed_home_share; /* NaN where there is no such goal */
    } service;
    double target_wait_hours;
    unsigned work;
    double min_haul, max_haul, home_radius;
    const bool *customers; /* by customer; NULL for a fleet that serves all */
    bool owner_operators;
    uint32_t lacked_equipment; /* a bit for each of the freight's kinds */
    tl_driverless_section driverless;
    tl_battery_section battery;
    tl_shifts_section shifts;
    int hours_of_service;
    int duty_cycle;
    bool restart, sleeper_split, short_haul, waiting_on_duty, working_time;
    double team_share;
    int when_idle;
    tl_home_time_section home_time;
    tl_repair_section breakdowns, maintenance;
    tl_preferences_section preferences;
    tl_place_list homes;
} tl_fleet_section;

static inline bool tl_has_battery(const tl_fleet_section *terms)
{
    return terms->battery.kwh > 0;
}

typedef struct {
    double relay_cost_per_week;
    double local_per_distance, lane_per_distance, direct_per_distance; /* NaN: from the costs */
    bool price_empty_returns;
    const char *method;
    double capacity_loads_per_week, lane_cost_per_week;
    double link_capacity_loads_per_week, max_link_imbalance;
    double risk_weight, risk_level;
    const struct tl_outlook *outlook; /* the demand scenarios; NULL without any */
    double every_hours, smoothing, opening_cost, closing_cost;
} tl_design_section;

typedef struct {
    int mode;
    double max_local_distance, max_lane_distance, max_circuity;
    int entry;
    int pooling;
    double swap_hours, return_wait_hours, trailer_wait_hours;
    const char *opening_hours;
    double trailer_slots, max_gate_wait_hours;
    bool switch_to_direct;
    tl_design_section design;
    enum {
        TL_SITES_FIXED,
        TL_SITES_CANDIDATE,
        TL_SITES_AUTO
    } siting;
    tl_place_list sites;
} tl_network_section;

typedef struct {
    const char *policy;
    double epoch_hours, horizon_hours, free_soon_hours;
    struct {
        double empty, wait, late; /* NaN: from the costs */
        double home, preference;
    } weights;
    bool full_shortlists, decline_unprofitable;
    struct {
        double training_hours;
        uint64_t regions;
    } lookahead;
    struct {
        double missed_home_cost;         /* NaN: from the costs */
        double timetable_loads_per_week; /* from which a hop has one; INFINITY for never */
        bool repositions, sells, heeds_quitting;
    } planner;
} tl_dispatch_section;

/* Others' freight from one place to another. */
typedef struct {
    tl_place origin, destination;
    double loads_per_week, rate_per_distance;
} tl_market_lane;

typedef struct {
    double rate_per_distance; /* NaN where there is no market */
    double loads_per_day, lasts_hours, radius;
    double price_spread, backhaul_discount;
    double max_delay_hours;
    const tl_market_lane *lanes; /* NULL for the gravity rule */
    size_t lane_count;
} tl_market_section;

/* What a driver lives through, and may quit over. */
enum {
    TL_LIVED_NIGHTS_AWAY,
    TL_LIVED_WEEKLY_PAY,
    TL_LIVED_PAY_SWING,
    TL_LIVED_UNPAID_HOURS,
    TL_LIVED_MISSED_HOME_TIME,
    TL_LIVED_UNSUITED_SHARE,
    TL_LIVED_COUNT,
};

typedef struct {
    double annual_rate, shape;
    double cost_per_quit;
    tl_distribution time_to_hire;
    double hiring_elasticity;
    struct {
        double hours, slowdown, cost_per_week;
    } newcomer;
    struct {
        double per_year, hours;
    } pay_rise;
    double effects[TL_LIVED_COUNT], reference[TL_LIVED_COUNT];
    double effect_scale, memory_hours;
    bool fitted;
} tl_turnover_section;

typedef struct {
    double per_distance, per_hour, per_day;
} tl_pay_rates;

typedef struct {
    const char *currency;
    tl_pay_rates pay;
    tl_pay_rates road_pay, local_pay, lane_pay; /* NaN where not given */
    struct {
        double revenue_share, guarantee_per_week, detention_per_hour, waiting_per_hour;
        double usual_share_per_distance; /* what revenue_share comes to, loaded and empty */
    } other_pay;
    double benefits_share;
    double fuel_per_distance, maintenance_per_distance, tolls_per_distance;
    double tractor_per_week, tractor_per_distance, relay_per_week;
    double late_per_load, late_per_hour, rejected_per_distance;
    double per_breakdown, per_overflow;
    double driverless_per_distance, per_kwh; /* within tractor_ and fuel_per_distance, once read */
    double co2_kg_per_distance;
} tl_costs_section;

typedef struct {
    const char *name;
    tl_where where;
    const struct tl_settings *settings; /* its keys, laid over the shared ones */
    tl_fleet_section terms;
    tl_costs_section costs;
    tl_turnover_section turnover;
    bool has_work;
    double direct_share; /* of all the freight's distance, what it may haul direct */
} tl_named_fleet;

/* All 0 without `fleets`. Read it through fleets.h. */
typedef struct {
    const tl_named_fleet *rows;
    size_t count, working, principal;
    const tl_named_fleet *shared;
    const struct tl_settings *settings; /* of the fleet whose sections the scenario holds */
} tl_fleets_section;

typedef struct {
    double length_hours;   /* INFINITY: until the last load is delivered */
    double warmup_hours;   /* NaN for auto, until that is settled */
    bool warmup_unsettled; /* auto found no steady state */
    uint64_t replications, max_replications;
    uint64_t seed;
    const char *time_zone;
} tl_run_section;

/* A key that a sweep varies, and its value in one case, as YAML. */
typedef struct {
    const char *path, *value;
} tl_factor;

typedef struct {
    const char *case_name;
    const char *family; /* the named case that a sweep varied to give this one; else NULL */
    const tl_factor *factors;
    size_t factor_count;
    tl_files *files; /* the study's tables, for those that are read while planning */
    const struct tl_settings *settings; /* the keys as they were written */
    uint32_t study_sections;            /* a bit for each extension's slot that any case uses */

    uint64_t version;
    const char *name;
    int units;
    tl_geography_section geography;
    tl_demand_section demand;
    tl_market_section market;
    tl_fleet_section fleet;
    tl_fleets_section fleets;
    tl_trailers_section trailers;
    tl_charging_section charging;
    tl_network_section network;
    tl_dispatch_section dispatch;
    tl_turnover_section turnover;
    tl_costs_section costs;
    tl_run_section run;
    uint64_t samples;

    tl_history_section history;
    void *sections[TL_EXTENSION_SLOTS]; /* the extensions', by slot: see extension.h */
} tl_scenario;

/* cycles.c. The second: whether freight, doors or drivers differ by the weekday. */
bool tl_has_opening_hours(const tl_scenario *scenario);
bool tl_has_weekly_cycle(const tl_scenario *scenario);

/* What the file says for a key, or NULL. */
const tl_node *tl_scenario_given(const tl_scenario *scenario, const char *path);

/* Whether the file gives any key of a section. */
bool tl_scenario_uses(const tl_scenario *scenario, const char *section);

/* Whether a key belongs to an optional section that the file leaves out. */
bool tl_scenario_omits(const tl_scenario *scenario, const char *path);

/* Where a key, or one of a section, was written; the scenario's file if it was not. */
tl_where tl_scenario_where(const tl_scenario *scenario, const char *path);

/* Whether two cases agree on every key in `paths`, a list of keys and sections that ends in NULL.
 * If so, whatever is computed from those keys alone can serve both. */
bool tl_scenarios_agree(const tl_scenario *a, const tl_scenario *b, const char *const *paths);

/* Likewise, on every key that has any of the flags in `shapes`. */
bool tl_scenarios_agree_in(const tl_scenario *a, const tl_scenario *b, unsigned shapes);

/* Where the scenario holds a key's value. */
void *tl_scenario_field(const tl_scenario *scenario, const tl_key *key);

/* "miles" or "km". */
const char *tl_distance_unit(const tl_scenario *scenario);
double tl_units_per_mile(const tl_scenario *scenario);

#endif
