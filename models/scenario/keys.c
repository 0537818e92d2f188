#include "models/scenario/keys.h"

#include <math.h>
#include <string.h>

#include "models/scenario/extension.h"
#include "sim/vector.h"

#define FIELD(kind, field) .type = TL_KEY_##kind, .offset = offsetof(tl_scenario, field)
#define PER_DISTANCE(field) FIELD(NUMBER, field), .unit = TL_UNIT_PER_DISTANCE
#define DISTANCE(field) FIELD(NUMBER, field), .unit = TL_UNIT_DISTANCE
#define NETWORK .shapes = TL_SHAPES_NETWORK
#define SIZING .shapes = TL_SHAPES_SIZING
#define EFFECT(key, index, step)                                                                   \
    "turnover.effects." #key, FIELD(NUMBER, turnover.effects[TL_LIVED_##index]),                   \
        .min = -100, .max = 100, .help = "The change in the log of the quit hazard for " step "."
#define REFERENCE(key, index, value, metric)                                                       \
    "turnover.reference." #key, FIELD(NUMBER, turnover.reference[TL_LIVED_##index]),               \
        .fallback = (value),                                                                       \
        .help = "The level at which `annual_rate` holds; compare the metric `" metric "`."
#define POOL_PAY(key, pool, rate)                                                                  \
    "costs.pay." key "." #rate, FIELD(NUMBER, costs.pool.rate),                                    \
        .off = NAN, NETWORK,                                                                       \
        .help = "Any rate given for this kind of work replaces all three above."

/* Most default prices are ATRI's averages for 2024; docs/model.md gives the source of each. */
static const tl_key model_keys[] = {
    {"version", FIELD(COUNT, version), .fallback = "1", .min = 1, .whole_study = true,
     .help = "The version of the scenario format."},
    {"name", FIELD(TEXT, name), .whole_study = true,
     .help = "The study's name. By default, the name of the file."},
    {"units", FIELD(CHOICE, units), .choices = {"miles", "km"}, .fallback = "miles",
     .whole_study = true, .help = "The unit of every distance, speed and price per distance."},

    {"geography.places", TL_KEY_TABLE, NETWORK,
     .help = "Required. Columns: `id`; `lat`, `lon` or `x`, `y`; optionally `name`, `time_zone`, "
             "and a place's own `opening_hours` and mean `loading_time` and `unloading_time`, "
             "`chargers` and `charger_kw`. "
             "Coordinates may be left out if `distances` connects all places."},
    {"geography.time_zones", FIELD(CHOICE, geography.time_zones),
     .choices = {"column", "auto", "none"}, .fallback = "column", SIZING,
     .help = "Where each place's clock comes from: the column `time_zone`, with IANA names, if "
             "there is one; the nearest city, where that column says nothing; or nowhere, so that "
             "all keep one clock."},
    {"geography.exclude", TL_KEY_PLACES, NETWORK,
     .help = "Places to leave out, together with every lane, load and distance that names them."},
    {"geography.distances", TL_KEY_TABLE, NETWORK,
     .help = "Road distances. Columns: `origin`, `destination`, and `distance` (or `miles` or "
             "`km`, which are converted). One direction serves for both. A row from a place to "
             "itself is the length of a haul inside it."},
    {"geography.road_factor", FIELD(NUMBER, geography.road_factor), .off = NAN, .min = 1e-6,
     .max = 1e3, NETWORK,
     .help = "Road over straight line, for pairs that `distances` does not give. By default 1.2 "
             "for `lat`, `lon` and 1 for `x`, `y`."},
    {"geography.speed", FIELD(NUMBER, geography.speed), .unit = TL_UNIT_SPEED, .fallback = "50",
     .min = 0.1, NETWORK, .help = "Speed while driving."},
    {"geography.travel_time_spread", FIELD(NUMBER, geography.travel_time_spread), .max = 2, NETWORK,
     .help =
         "Makes each move's driving time lognormal, with this standard deviation over its mean."},

    {"demand.lanes", TL_KEY_TABLE, NETWORK,
     .help = "Poisson lanes. Columns: `origin`, `destination`, `loads_per_week`; optionally "
             "`count`, after which the lane stops, `starts` and `ends`, as durations from time "
             "zero, `revenue` a load, `customer`, `equipment` and `drop` (origin, destination, "
             "both or none). "
             "`via` fixes its relays, as in `Dallas > Ruston > Atlanta`, or says `direct`."},
    {"demand.volume_column", FIELD(TEXT, demand.volume_column), .fallback = "loads_per_week",
     NETWORK,
     .help = "The column of `lanes` that holds the volume, such as tons. Needs "
             "`total_loads_per_week`."},
    {"demand.total_loads_per_week", FIELD(NUMBER, demand.total_loads_per_week), .off = NAN, NETWORK,
     .help = "Rescales the volumes of `lanes`, so that those at time zero have this total."},
    {"demand.loads", TL_KEY_TABLE, NETWORK,
     .help =
         "Loads to replay, in place of `lanes`. Columns: `origin`, `destination`, `ready`; "
         "optionally `due`, `revenue`, `customer`, `equipment`, `drop`, `pickup_appointment` and "
         "`delivery_appointment`. Times are hours from the start, or dates and times by the "
         "clock of the place; then the run starts at the midnight before the first."},
    {"demand.without", TL_KEY_TABLE, NETWORK,
     .help = "Freight to leave out, as in `[{customer: Acme}, {origin: Dallas, destination: "
             "Tulsa}]`. All other loads stay as they were."},
    {"demand.lead_in_weeks", FIELD(COUNT, demand.lead_in_weeks), .max = 13, NETWORK,
     .help = "Puts copies of so many first weeks of `loads` before them, so that a replay does not "
             "start from an empty road. Give `run.warmup` the same length."},
    {"demand.profile.hour", TL_KEY_NUMBERS, SIZING,
     .help = "The lanes' relative volumes over a day, from midnight: 24 numbers, or fewer for "
             "longer equal parts."},
    {"demand.profile.weekday", TL_KEY_NUMBERS, SIZING,
     .help = "Likewise over a week: 7 numbers, from Monday, on which a run starts."},
    {"demand.profile.season", TL_KEY_NUMBERS, SIZING,
     .help = "Likewise over a year of 52 weeks from time zero, in equal parts: such as 4, 12 or 52 "
             "numbers."},
    {"demand.lead_time", FIELD(DURATION, demand.lead_hours), SIZING,
     .help = "A load is booked this long before it is ready."},
    {"demand.loading_time", FIELD(RANDOM_DURATION, demand.loading_time), NETWORK,
     .help = "On-duty time at the origin."},
    {"demand.unloading_time", FIELD(RANDOM_DURATION, demand.unloading_time), NETWORK,
     .help = "On-duty time at the destination."},
    {"demand.detention.share", FIELD(NUMBER, demand.detention.share), .max = 1, NETWORK,
     .help = "The share of stops at customers at which the driver is detained."},
    {"demand.detention.time", FIELD(RANDOM_DURATION, demand.detention.time), .fallback = "1.4 h",
     NETWORK, .help = "The on-duty time that detention adds."},
    {"demand.opening_hours", FIELD(TEXT, demand.opening_hours), SIZING,
     .help = "When loading and unloading may start, as in `Mon-Fri 06:00-18:00`, `Mon-Sat` or "
             "`05:00-22:00`."},
    {"demand.appointments.pickup_share", FIELD(NUMBER, demand.appointments.pickup_share),
     .off = NAN, .max = 1, SIZING,
     .help =
         "The share of loads that get a pickup appointment: the first slot once they are ready. By "
         "default all, if any key of `appointments` is given and the log has no appointments."},
    {"demand.appointments.delivery_share", FIELD(NUMBER, demand.appointments.delivery_share),
     .off = NAN, .max = 1, SIZING,
     .help = "Likewise for delivery: the first slot after a rested solo driver could arrive, and "
             "`slack` has passed. Such a load is on time if it keeps the appointment."},
    {"demand.appointments.slack", FIELD(DURATION, demand.appointments.slack_hours), .max = 8760,
     SIZING, .help = "The time to spare with which a delivery appointment is made."},
    {"demand.appointments.every", FIELD(DURATION, demand.appointments.every_hours),
     .fallback = "2 h", .max = 24, SIZING,
     .help = "The time between a door's slots, from its opening on. A driver who misses an "
             "appointment takes the next slot. The default is assumed."},
    {"demand.appointments.grace", FIELD(DURATION, demand.appointments.grace_hours),
     .fallback = "30 min", .max = 24, SIZING,
     .help = "How late a driver may come and still keep an appointment. The default is assumed."},
    {"demand.revenue.per_load", FIELD(NUMBER, demand.revenue.per_load), SIZING,
     .help = "Revenue of a load whose table gives none."},
    {"demand.revenue.per_distance", PER_DISTANCE(demand.revenue.per_distance), SIZING,
     .help = "Added to that, for its direct distance."},
    {"demand.revenue.fuel_surcharge.base", PER_DISTANCE(demand.revenue.surcharge_base_per_distance),
     .off = INFINITY, SIZING,
     .help = "The cost of fuel, by distance, that the rates already cover. Customers pay what "
             "`costs.fuel_per_distance` is above it, on a load's direct distance."},
    {"demand.revenue.fuel_surcharge.share", FIELD(NUMBER, demand.revenue.surcharge_share),
     .fallback = "1", .max = 2, SIZING, .help = "The share of that excess which they pay."},
    {"demand.pickup_window", FIELD(DURATION, demand.pickup_window_hours), .off = INFINITY, SIZING,
     .help = "A pickup is on time if loading starts at most this long after it first could."},
    {"demand.max_wait", FIELD(DURATION, demand.max_wait_hours), .off = INFINITY, SIZING,
     .help = "A load whose loading does not start within this time of being ready is rejected. "
             "The loads of `tours`, `warehouses`, `terminals` and `air_cargo` never are."},
    {"demand.delivery_window", FIELD(DURATION, demand.delivery_window_hours), .off = INFINITY,
     SIZING,
     .help = "A load is on time if it arrives at most this long after a rested solo driver, "
             "waiting at its origin, could have brought it. Without this or `due`, none is late."},

    {"market.rate_per_distance", PER_DISTANCE(market.rate_per_distance), .off = NAN,
     .help = "Turns on the spot market: the mean price of others' loads, fuel included."},
    {"market.loads_per_day", FIELD(NUMBER, market.loads_per_day), .fallback = "20", .max = 10000,
     .help = "Its depth: the loads a day that this carrier could win at each place where it has "
             "freight of its own. The default is assumed, as are those below."},
    {"market.lanes", TL_KEY_TABLE,
     .help = "Others' freight, in place of that. Columns: `origin`, `destination`, "
             "`loads_per_week`; optionally `rate_per_distance`."},
    {"market.lasts", FIELD(DURATION, market.lasts_hours), .fallback = "8 h", .min = 0.25,
     .max = 168, .help = "How long a load stays on offer."},
    {"market.radius", DISTANCE(market.radius), .fallback = "150",
     .help = "How far a driver goes empty for one."},
    {"market.price_spread", FIELD(NUMBER, market.price_spread), .fallback = "0.15", .max = 2,
     .help = "The standard deviation of a lane's prices, over their mean."},
    {"market.backhaul_discount", FIELD(NUMBER, market.backhaul_discount), .fallback = "0.2",
     .max = 1,
     .help = "The share by which the price is lower on the way that spare trucks must go, and "
             "higher the other way."},
    {"market.max_delay", FIELD(DURATION, market.max_delay_hours), .fallback = "24 h",
     .help = "How much later than by driving empty a spot load may bring a driver on, even where "
             "no promise is at stake. With 0, only a policy of your own buys."},

    {"fleet.drivers", FIELD(COUNT, fleet.drivers), .word = "auto", .fallback = "auto", .min = 1,
     .max = TL_MAX_DRIVERS,
     .help = "The number of drivers. `auto` is the cheapest fleet that meets `service`; without "
             "that, one that meets `target_wait` under `nearest`."},
    {"fleet.service.on_time_share", FIELD(NUMBER, fleet.service.on_time_share), .off = NAN,
     .max = 1, .help = "An automatic fleet delivers at least this share of its loads on time."},
    {"fleet.service.missed_home_share", FIELD(NUMBER, fleet.service.missed_home_share), .off = NAN,
     .max = 1, .help = "An automatic fleet misses at most this share of its home promises."},
    {"fleet.target_wait", FIELD(DURATION, fleet.target_wait_hours), .fallback = "2 h", .min = 0.01,
     SIZING,
     .help = "Pools are sized so that a load waits about this long for a driver, on average, or "
             "less."},
    {"fleet.pools", TL_KEY_MAPPING,
     .help = "Drivers by pool, under the names that `tlsim check` lists, such as "
             "`{over_the_road: 300, Memphis: 20}`. The other pools share the other drivers."},
    {"fleet.tractors", FIELD(COUNT, fleet.tractors), .word = "auto", .min = 1,
     .max = TL_MAX_DRIVERS,
     .help = "The number of tractors; by default one for each driver. With fewer, the drivers of "
             "one home take turns. `auto` gives each relay the tractors that its duties need."},
    {"fleet.homes", TL_KEY_PLACES, SIZING,
     .help = "Where over-the-road drivers live, in equal numbers or by a column `share`. By "
             "default, where their freight starts."},
    {"fleet.work", FIELD(CHOICES, fleet.work), .choices = {"direct", "local", "hops"},
     .word = "all", .off = TL_WORK_ALL, NETWORK,
     .help = "The legs that the fleet drives: from customer to customer, between a customer and a "
             "relay, or between relays. By default all."},
    {"fleet.min_haul", DISTANCE(fleet.min_haul), SIZING,
     .help = "The shortest loaded leg that it takes."},
    {"fleet.max_haul", DISTANCE(fleet.max_haul), .off = INFINITY, NETWORK, .help = "The longest."},
    {"fleet.home_radius", DISTANCE(fleet.home_radius), .off = INFINITY, NETWORK,
     .help = "A driver takes only legs that start and end within this distance of home."},
    {"fleet.customers", TL_KEY_NAMES, SIZING,
     .help = "The customers to whom the fleet is dedicated. It takes no others' loads."},
    {"fleet.equipment", TL_KEY_NAMES, SIZING,
     .help = "The kinds of trailer that the fleet pulls, as the freight's column `equipment` names "
             "them. By default all. Any fleet takes a load that names none."},
    {"fleet.driverless", FIELD(FLAG, fleet.driverless.is_on), NETWORK,
     .help =
         "Its tractors have no drivers: no duty rules, home time, wages or quits. `tractors` is "
         "its size, and it pays `costs.driverless_per_distance`."},
    {"fleet.inspection_time", FIELD(DURATION, fleet.driverless.inspection_hours),
     .fallback = "30 min", SIZING,
     .help = "Of a driverless tractor, after each loaded leg. Assumed."},
    {"fleet.fueling.every", DISTANCE(fleet.driverless.fueling_distance), .fallback = "1000",
     .min = 1, SIZING,
     .help = "The distance for which a driverless diesel needs one `fueling.time`. Assumed."},
    {"fleet.fueling.time", FIELD(DURATION, fleet.driverless.fueling_hours), .fallback = "20 min",
     SIZING, .help = "It is spent after loaded legs, in proportion to the distance run. Assumed."},
    {"fleet.battery.kwh", FIELD(NUMBER, fleet.battery.kwh), .min = 1, .max = 1e6, NETWORK,
     .help = "Makes the fleet's tractors electric, with a battery of this size."},
    {"fleet.battery.kwh_per_distance", PER_DISTANCE(fleet.battery.kwh_per_distance),
     .fallback = "2", .min = 0.001, .max = 1000, NETWORK, .help = "Loaded or empty. Assumed."},
    {"fleet.battery.reserve", FIELD(NUMBER, fleet.battery.reserve), .fallback = "0.1", .max = 1,
     NETWORK, .help = "The share of the battery that no move is planned to use. Assumed."},
    {"fleet.battery.charge_to", FIELD(NUMBER, fleet.battery.charge_to), .fallback = "1", .max = 1,
     NETWORK, .help = "The share at which a charge stops. Above 0.8 it runs at half the power."},
    {"fleet.battery.max_kw", FIELD(NUMBER, fleet.battery.max_kw), .off = INFINITY, .min = 1, SIZING,
     .help = "The most power that a tractor accepts. By default, all that a charger gives."},
    {"fleet.owner_operators", FIELD(FLAG, fleet.owner_operators), NETWORK,
     .help =
         "For one of `fleets`: its tractors, fuel, repairs, tolls and benefits cost the carrier "
         "nothing, unless it gives them a price itself."},
    {"fleet.shifts.days_on", FIELD(COUNT, fleet.shifts.days_on), .min = 1, .max = 365, SIZING,
     .help =
         "Drivers work a shift on each of so many days in a row, each at their own steady hour."},
    {"fleet.shifts.days_off", FIELD(COUNT, fleet.shifts.days_off), .max = 365, SIZING,
     .help = "The days off that follow."},
    {"fleet.shifts.first_day", FIELD(TEXT, fleet.shifts.first_day), SIZING,
     .help = "The weekday on which every driver's days on begin, such as `Mon`. By default the "
             "days off are spread, to cover all days alike."},
    {"fleet.shifts.starts", TL_KEY_NAMES, SIZING,
     .help = "The local times at which shifts start, such as `[06:00, 18:00]`. By default they are "
             "spread round the clock."},
    {"fleet.shifts.length", FIELD(DURATION, fleet.shifts.length_hours), .off = NAN, .min = 1,
     .max = 24, SIZING,
     .help =
         "A driver takes work that should end at home within this time of the shift's start. By "
         "default 14 h."},
    {"fleet.hours_of_service", FIELD(CHOICE, fleet.hours_of_service),
     .choices = {"us", "eu", "none"}, .fallback = "us", NETWORK, .help = "The duty rules."},
    {"fleet.duty_cycle", FIELD(CHOICE, fleet.duty_cycle), .choices = {"70/8", "60/7"},
     .fallback = "70/8", NETWORK, .help = "US rules: on-duty hours, in so many days."},
    {"fleet.restart", FIELD(FLAG, fleet.restart), .fallback = "true", NETWORK,
     .help = "US rules: whether 34 hours off restart the duty cycle."},
    {"fleet.sleeper_split", FIELD(FLAG, fleet.sleeper_split), .fallback = "false", SIZING,
     .help = "US rules: whether over-the-road drivers may split the 10 hours' rest in the sleeper "
             "berth."},
    {"fleet.short_haul", FIELD(FLAG, fleet.short_haul), .fallback = "false", SIZING,
     .help = "US rules: whether a relay pool that stays within 150 air miles of home is exempt "
             "from the 30-minute break."},
    {"fleet.waiting_on_duty", FIELD(FLAG, fleet.waiting_on_duty), .fallback = "false", SIZING,
     .help = "US rules: whether a relay driver is on duty while waiting away from home, as one who "
             "is not relieved is."},
    {"fleet.working_time", FIELD(FLAG, fleet.working_time), .fallback = "false", SIZING,
     .help = "EU rules: whether the limits of Directive 2002/15/EC on all work apply too."},
    {"fleet.team_share", FIELD(NUMBER, fleet.team_share), .max = 1, SIZING,
     .help = "The share of over-the-road drivers who drive in teams of two."},
    {"fleet.when_idle", FIELD(CHOICE, fleet.when_idle), .choices = {"wait", "go_home"},
     .fallback = "wait", NETWORK,
     .help = "What an over-the-road driver does when there is no next load."},
    {"fleet.home_time.every", FIELD(DURATION, fleet.home_time.every_hours), .off = INFINITY,
     .min = 1, NETWORK,
     .help = "An over-the-road driver is due home this long after the last home time."},
    {"fleet.home_time.after_deliveries", FIELD(NUMBER, fleet.home_time.after_deliveries),
     .off = INFINITY, .min = 1, .whole = true, NETWORK,
     .help = "An over-the-road driver is due home after so many deliveries."},
    {"fleet.home_time.weekly", FIELD(TEXT, fleet.home_time.weekly), NETWORK,
     .help = "In place of those: the part of each week that a driver is promised at home, in the "
             "home's time, as in `Fri 18:00-Mon 05:00`."},
    {"fleet.home_time.length", FIELD(DURATION, fleet.home_time.length_hours), NETWORK,
     .help = "How long the driver stays home."},
    {"fleet.home_time.grace", FIELD(DURATION, fleet.home_time.grace_hours), .fallback = "48 h",
     SIZING,
     .help = "The promise is missed if the driver gets home more than this after being due. With "
             "`weekly` or `shifts`, by default 6 h."},
    {"fleet.home_time.for_relay_drivers", FIELD(FLAG, fleet.home_time.for_relay_drivers),
     .fallback = "false", SIZING, .help = "Whether relay drivers get the same time off."},
    {"fleet.home_time.wait", FIELD(DURATION, fleet.home_time.wait_hours), SIZING,
     .help = "How long a driver who is due waits for a load that leads homeward, before driving "
             "home empty. Never longer than that drive takes."},
    {"fleet.home_time.max_detour", FIELD(NUMBER, fleet.home_time.max_detour), .fallback = "0.5",
     SIZING,
     .help = "A load leads homeward if it saves empty distance and lengthens the way home by at "
             "most this share."},
    {"fleet.preferences.home", DISTANCE(fleet.preferences.weights[TL_MINDS_HOME]),
     .help = "The empty distance that a driver would accept for a load that leads straight home, "
             "not straight away."},
    {"fleet.preferences.haul", DISTANCE(fleet.preferences.weights[TL_MINDS_HAUL]),
     .help = "Likewise, for a haul of the driver's favourite length."},
    {"fleet.preferences.pay", DISTANCE(fleet.preferences.weights[TL_MINDS_PAY]),
     .help = "Likewise, for a load whose time is spent driving, not at docks."},
    {"fleet.preferences.region", DISTANCE(fleet.preferences.weights[TL_MINDS_REGION]),
     .help =
         "Likewise, for a load that ends within `region_radius` of home, not beyond twice that."},
    {"fleet.preferences.haul_length", DISTANCE(fleet.preferences.haul_length), .fallback = "500",
     .min = 1, .help = "The mean favourite length of haul."},
    {"fleet.preferences.region_radius", DISTANCE(fleet.preferences.region_radius),
     .fallback = "400", .min = 1, .help = "The reach of a driver's own region."},
    {"fleet.preferences.spread", FIELD(NUMBER, fleet.preferences.spread), .fallback = "0.5",
     .max = 10,
     .help = "How much each weight, and the favourite length, vary between drivers: standard "
             "deviation over mean."},
    {"fleet.breakdowns.every_distance", DISTANCE(fleet.breakdowns.every_distance), .off = INFINITY,
     .min = 1, NETWORK, .help = "The mean distance between a tractor's breakdowns, such as 20000."},
    {"fleet.breakdowns.length", FIELD(RANDOM_DURATION, fleet.breakdowns.length), SIZING,
     .help = "The roadside repair, during which the driver is on duty."},
    {"fleet.maintenance.every_distance", DISTANCE(fleet.maintenance.every_distance),
     .off = INFINITY, .min = 1, SIZING,
     .help = "A tractor goes to the shop after the job in which it passes this distance."},
    {"fleet.maintenance.length", FIELD(RANDOM_DURATION, fleet.maintenance.length), SIZING,
     .help = "Its time in the shop."},
    {"fleets", TL_KEY_MAPPING, SIZING,
     .help = "Up to 32 named fleets, such as `regional: {max_haul: 600, drivers: 80}`. Each takes "
             "the keys of `fleet`, and `costs` and `turnover` of its own; what it leaves out comes "
             "from those sections. A case or `--set` reaches in, as in `fleets.regional.drivers`."},

    {"network.mode", FIELD(CHOICE, network.mode), .choices = {"point_to_point", "relay", "hybrid"},
     .fallback = "point_to_point", NETWORK,
     .help = "Whether loads go direct, through relays, or each lane the cheaper way."},
    {"network.relays", TL_KEY_PLACES, NETWORK,
     .help = "The relays, fixed, with the same optional columns as `candidates`, which this "
             "overrides."},
    {"network.candidates", TL_KEY_PLACES, .word = "auto", NETWORK,
     .help = "Sites from which the optimizer chooses; optional columns: `cost_per_week`, "
             "`capacity`, `trailer_slots`. "
             "`auto` proposes sites along the lanes."},
    {"network.max_local_distance", DISTANCE(network.max_local_distance), .off = INFINITY, NETWORK,
     .help = "The longest leg between a customer and a relay. With `candidates: auto`, by default "
             "125 miles."},
    {"network.max_lane_distance", DISTANCE(network.max_lane_distance), .off = INFINITY, NETWORK,
     .help = "The longest hop between relays. With `candidates: auto`, by default 270 miles."},
    {"network.max_circuity", FIELD(NUMBER, network.max_circuity), .off = INFINITY, NETWORK,
     .help = "The share by which a relay route may be longer than the direct one."},
    {"network.entry", FIELD(CHOICE, network.entry), .choices = {"best", "nearest"},
     .fallback = "best", NETWORK,
     .help = "Whether each lane picks its own first and last relay, or every place uses its "
             "nearest."},
    {"network.pooling", FIELD(CHOICE, network.pooling), .choices = {"by_relay", "by_leg"},
     .fallback = "by_relay", NETWORK,
     .help = "Whether a relay's drivers form one pool, or its local work and each of its hops "
             "have their own."},
    {"network.swap_time", FIELD(DURATION, network.swap_hours), NETWORK,
     .help = "On-duty time to take over a trailer at a relay."},
    {"network.return_wait", FIELD(DURATION, network.return_wait_hours), NETWORK,
     .help = "How long a relay driver waits at the far end for a load back, hours permitting."},
    {"network.trailer_wait", FIELD(DURATION, network.trailer_wait_hours), NETWORK,
     .help = "How long a trailer may be held for a driver who is on the way to it and would "
             "otherwise return empty."},
    {"network.opening_hours", FIELD(TEXT, network.opening_hours), SIZING,
     .help = "When trailers may be dropped and taken at a relay, as for `demand.opening_hours`."},
    {"network.trailer_slots", FIELD(NUMBER, network.trailer_slots), .off = INFINITY, .whole = true,
     SIZING, .help = "The trailers that a relay can hold, where its table does not say."},
    {"network.max_gate_wait", FIELD(DURATION, network.max_gate_wait_hours), .fallback = "2 h",
     SIZING,
     .help =
         "How long a driver waits at a full relay, before leaving the trailer in an overflow lot."},
    {"network.switch_to_direct", FIELD(FLAG, network.switch_to_direct), .fallback = "false",
     NETWORK,
     .help = "In a hybrid network, a load that would be late by relay, and earlier direct, goes "
             "direct."},
    {"network.design.relay_cost_per_week", FIELD(NUMBER, network.design.relay_cost_per_week),
     .off = NAN, NETWORK,
     .help = "What the optimizer pays for an open relay. By default `costs.relay_per_week`."},
    {"network.design.cost_per_distance.local", PER_DISTANCE(network.design.local_per_distance),
     .off = NAN, NETWORK, .help = "The optimizer's price of a local leg. By default from `costs`."},
    {"network.design.cost_per_distance.lane", PER_DISTANCE(network.design.lane_per_distance),
     .off = NAN, NETWORK, .help = "The optimizer's price of a hop. By default from `costs`."},
    {"network.design.cost_per_distance.direct", PER_DISTANCE(network.design.direct_per_distance),
     .off = NAN, NETWORK,
     .help = "The optimizer's price of a direct haul. By default from `costs`."},
    {"network.design.price_empty_returns", FIELD(FLAG, network.design.price_empty_returns), NETWORK,
     .help = "Whether the optimizer pays for the empty returns that thin or unbalanced flows "
             "cause. By default it does, unless `cost_per_distance` is given."},
    {"network.design.scenarios", TL_KEY_TABLE, NETWORK,
     .help =
         "Demand scenarios to design against. Columns: `scenario`, and either `factor` on all "
         "lanes or `origin`, `destination`, `loads_per_week`; optionally `probability`, `group`."},
    {"network.design.capacity", FIELD(NUMBER, network.design.capacity_loads_per_week),
     .off = INFINITY, NETWORK,
     .help =
         "Loads a week that the design may send through a site without a `capacity` of its own."},
    {"network.design.link_capacity", FIELD(NUMBER, network.design.link_capacity_loads_per_week),
     .off = INFINITY, NETWORK,
     .help = "Loads a week that the design may send over one hop, in each direction."},
    {"network.design.max_link_imbalance", FIELD(NUMBER, network.design.max_link_imbalance),
     .off = INFINITY, .max = 1, NETWORK,
     .help = "The most by which a hop's loads in the two directions may differ, as a share of "
             "their sum."},
    {"network.design.lane_cost_per_week", FIELD(NUMBER, network.design.lane_cost_per_week), NETWORK,
     .help = "What the optimizer pays for each pair of relays with a hop in use."},
    {"network.design.risk_weight", FIELD(NUMBER, network.design.risk_weight), .max = 1, NETWORK,
     .help = "The weight on the CVaR of cost over the scenarios; the rest is on its mean."},
    {"network.design.risk_level", FIELD(NUMBER, network.design.risk_level), .fallback = "0.9",
     .max = 1, NETWORK, .help = "CVaR is the mean cost of the scenarios beyond this quantile."},
    {"network.design.method", FIELD(TEXT, network.design.method), NETWORK,
     .help = "The method, as for `tlsim solve relays --method`. By default the fastest exact one."},
    {"network.design.every", FIELD(DURATION, network.design.every_hours), .off = INFINITY,
     .min = 24, SIZING,
     .help = "Designs the network again this often, from the loads seen so far."},
    {"network.design.smoothing", FIELD(NUMBER, network.design.smoothing), .fallback = "0.5",
     .min = 0.01, .max = 1, SIZING,
     .help = "In each new forecast, the weight of the loads seen since the last one."},
    {"network.design.opening_cost", FIELD(NUMBER, network.design.opening_cost), SIZING,
     .help = "The cost of opening a relay during the run."},
    {"network.design.closing_cost", FIELD(NUMBER, network.design.closing_cost), SIZING,
     .help = "The cost of closing one."},

    {"dispatch.policy", FIELD(TEXT, dispatch.policy), .fallback = "nearest",
     .help = "The dispatch policy: one of those listed below, or one from `--plugin`."},
    {"dispatch.params", TL_KEY_MAPPING, SIZING,
     .help = "Parameters for a policy from a plugin or from Python, as in `{alpha: 0.3}`. Each can "
             "be swept, as `dispatch.params.alpha`."},
    {"dispatch.horizon", FIELD(DURATION, dispatch.horizon_hours), .off = INFINITY, SIZING,
     .help = "A booked load is shown to the policy at most this long before it is ready."},
    {"dispatch.epoch", FIELD(DURATION, dispatch.epoch_hours), .fallback = "30 min",
     .help =
         "The time between decisions, for the policies that match. 0 decides after every change."},
    {"dispatch.free_soon", FIELD(DURATION, dispatch.free_soon_hours), .fallback = "12 h",
     .help = "A matching may keep a load for an over-the-road driver who should be free within "
             "this time."},
    {"dispatch.full_shortlists", FIELD(FLAG, dispatch.full_shortlists),
     .help = "Has no effect: every pool has full shortlists."},
    {"dispatch.weights.empty", PER_DISTANCE(dispatch.weights.empty), .off = NAN,
     .help =
         "What a matching pays for empty distance. By default the costs that grow with distance."},
    {"dispatch.weights.wait", FIELD(NUMBER, dispatch.weights.wait), .word = "auto",
     .fallback = "auto", .off = NAN,
     .help = "What it pays for an hour of a load's wait. The price rises by as much again with "
             "each day waited. `auto` is 5 at the default costs, and keeps that ratio to the costs "
             "that grow with distance."},
    {"dispatch.weights.late", FIELD(NUMBER, dispatch.weights.late), .word = "auto",
     .fallback = "auto", .off = NAN,
     .help = "What it pays for an hour by which a load would be late. Being late at all counts as "
             "96 hours more; 0 ignores windows. `auto` is 25 at the default costs, and scales "
             "likewise."},
    {"dispatch.weights.home", FIELD(NUMBER, dispatch.weights.home), .fallback = "0.5",
     .help = "What it pays for leaving a driver far from home when due, as a share of driving "
             "there empty. `lookahead` learns this instead."},
    {"dispatch.weights.preference", FIELD(NUMBER, dispatch.weights.preference), .fallback = "0",
     .help = "What it pays for going against `fleet.preferences`, as a share of the empty distance "
             "that they are worth."},
    {"dispatch.decline_unprofitable", FIELD(FLAG, dispatch.decline_unprofitable),
     .fallback = "false",
     .help = "Declines a load whose revenue does not cover its cost and the value of where it "
             "leaves the driver."},
    {"dispatch.lookahead.training", FIELD(DURATION, dispatch.lookahead.training_hours),
     .word = "auto", .fallback = "auto", .off = NAN,
     .help = "The simulated time in which `lookahead` learns its values. `auto` is that of 150,000 "
             "loads, from 16 to 156 weeks."},
    {"dispatch.lookahead.regions", FIELD(COUNT, dispatch.lookahead.regions), .word = "auto",
     .fallback = "auto", .min = 1, .max = 2000,
     .help = "The regions into which it groups the places. `auto` is up to 150."},
    {"dispatch.lookahead.values", TL_KEY_TABLE,
     .help = "Values that `tlsim train` saved, to use in place of training."},
    {"dispatch.planner.missed_home", FIELD(NUMBER, dispatch.planner.missed_home_cost),
     .word = "auto", .fallback = "auto", .off = NAN,
     .help = "What `planner` would pay to keep a home promise. `auto` is 4,000 at the default "
             "costs, and scales with them."},
    {"dispatch.planner.reposition", FIELD(FLAG, dispatch.planner.repositions), .fallback = "true",
     .help = "Whether it moves idle trucks towards freight that is not yet booked."},
    {"dispatch.planner.sell", FIELD(FLAG, dispatch.planner.sells), .fallback = "true",
     .help = "Whether it lets a load pass `demand.max_wait` where another carrier would haul it "
             "for less. If not, it gives up only loads that no driver can reach."},
    {"dispatch.planner.heed_quitting", FIELD(FLAG, dispatch.planner.heeds_quitting),
     .fallback = "false",
     .help = "Whether it prices what each load does to its driver's risk of quitting."},
    {"dispatch.planner.timetable_from", FIELD(NUMBER, dispatch.planner.timetable_loads_per_week),
     .word = "never", .fallback = "150", .off = INFINITY, .min = 14,
     .help =
         "The loads a week, in its lighter direction, from which a hop between relays has turns "
         "that leave at the same hours every week."},

    {"turnover.annual_rate", FIELD(NUMBER, turnover.annual_rate), .max = 20, NETWORK,
     .help = "Quits a driver-year at the reference conditions, such as 0.94."},
    {"turnover.shape", FIELD(NUMBER, turnover.shape), .fallback = "1", .min = 0.3, .max = 10,
     SIZING,
     .help = "The Weibull shape of the hazard over tenure: 1 is flat, and about 0.73 fits "
             "truckload drivers."},
    {"turnover.cost_per_quit", FIELD(NUMBER, turnover.cost_per_quit), .fallback = "8234", NETWORK,
     .help = "The cost of replacing a driver. The default is from 2000; in 2024 dollars, published "
             "US means run from 7,894 to 15,705."},
    {"turnover.time_to_hire", FIELD(RANDOM_DURATION, turnover.time_to_hire), NETWORK,
     .help = "How long a seat stays empty."},
    {"turnover.hiring_elasticity", FIELD(NUMBER, turnover.hiring_elasticity), .max = 10, SIZING,
     .help =
         "By how many percent `time_to_hire` shortens for each percent by which a seat's weekly "
         "pay is over `reference.weekly_pay`."},
    {"turnover.newcomer.slowdown", FIELD(NUMBER, turnover.newcomer.slowdown), .max = 2, SIZING,
     .help = "The share by which a driver takes longer on the road on the first day."},
    {"turnover.newcomer.cost_per_week", FIELD(NUMBER, turnover.newcomer.cost_per_week),
     .help = "What a driver costs more at first, as for coaching and damage."},
    {"turnover.newcomer.for", FIELD(DURATION, turnover.newcomer.hours), .fallback = "26 weeks",
     .min = 1, SIZING, .help = "The tenure by which both have fallen to nothing."},
    {"turnover.pay_rise.per_year", FIELD(NUMBER, turnover.pay_rise.per_year), .max = 1,
     .help = "The share of the rates by distance, hour and day that a year's tenure adds."},
    {"turnover.pay_rise.for", FIELD(DURATION, turnover.pay_rise.hours), .fallback = "5 years",
     .help = "The tenure at which pay stops rising."},
    {EFFECT(nights_away, NIGHTS_AWAY, "a night away a week")},
    {EFFECT(weekly_pay, WEEKLY_PAY, "a unit of money a week")},
    {EFFECT(pay_swing, PAY_SWING, "a unit of weekly pay's standard deviation over its mean")},
    {EFFECT(unpaid_hours, UNPAID_HOURS, "an hour of unpaid waiting a week")},
    {EFFECT(missed_home_time, MISSED_HOME_TIME, "a day late at the last return home")},
    {EFFECT(unsuited_share, UNSUITED_SHARE, "a unit of the share of loads against preference")},
    {REFERENCE(nights_away, NIGHTS_AWAY, "6", "nights_away_per_week")},
    {REFERENCE(weekly_pay, WEEKLY_PAY, "1470", "pay_per_driver_week")},
    {REFERENCE(pay_swing, PAY_SWING, "0.4", "pay_swing")},
    {REFERENCE(unpaid_hours, UNPAID_HOURS, "10", "unpaid_hours_per_week")},
    {REFERENCE(missed_home_time, MISSED_HOME_TIME, "1", "days_late_home")},
    {REFERENCE(unsuited_share, UNSUITED_SHARE, "0.5", "unsuited_share")},
    {"turnover.effect_scale", FIELD(NUMBER, turnover.effect_scale), .fallback = "1", .min = -1000,
     .max = 1000, .help = "Multiplies all effects; 0 switches them off."},
    {"turnover.memory", FIELD(DURATION, turnover.memory_hours), .fallback = "8 weeks", .min = 168,
     .help = "About how far back a driver's experience reaches."},
    {"turnover.fitted", FIELD(FLAG, turnover.fitted), .fallback = "false",
     .help =
         "Whether the effects were fitted to a roster. If not, results say that they are assumed."},

    {"costs.currency", FIELD(TEXT, costs.currency), .fallback = "USD", .whole_study = true,
     .help = "The label of all money. It converts nothing: the default prices are US dollars."},
    {"costs.pay.per_distance", PER_DISTANCE(costs.pay.per_distance), .fallback = "0.798", NETWORK,
     .help = "Wages for distance, loaded or empty. By default 0 where another rate is given."},
    {"costs.pay.per_hour", FIELD(NUMBER, costs.pay.per_hour), NETWORK,
     .help = "Wages for an hour on duty."},
    {"costs.pay.per_day", FIELD(NUMBER, costs.pay.per_day), NETWORK,
     .help = "Wages for a day with any work."},
    {"costs.pay.revenue_share", FIELD(NUMBER, costs.other_pay.revenue_share), .max = 1, NETWORK,
     .help =
         "Wages as a share of a load's revenue. The legs of a relayed load share it by distance."},
    {"costs.pay.detention_per_hour", FIELD(NUMBER, costs.other_pay.detention_per_hour),
     .help = "Pay for an hour of detention at a customer."},
    {"costs.pay.waiting_per_hour", FIELD(NUMBER, costs.other_pay.waiting_per_hour),
     .help = "Pay for any other hour that would count in `unpaid_hours_per_week`: at a closed door "
             "or a gate, in a breakdown, or laid over without a load."},
    {"costs.pay.guarantee_per_week", FIELD(NUMBER, costs.other_pay.guarantee_per_week),
     .help = "A driver's wages for a week are made up to this."},
    {POOL_PAY("over_the_road", road_pay, per_distance)},
    {POOL_PAY("over_the_road", road_pay, per_hour)},
    {POOL_PAY("over_the_road", road_pay, per_day)},
    {POOL_PAY("local", local_pay, per_distance)},
    {POOL_PAY("local", local_pay, per_hour)},
    {POOL_PAY("local", local_pay, per_day)},
    {POOL_PAY("lane", lane_pay, per_distance)},
    {POOL_PAY("lane", lane_pay, per_hour)},
    {POOL_PAY("lane", lane_pay, per_day)},
    {"costs.benefits_share", FIELD(NUMBER, costs.benefits_share), .fallback = "0.247", NETWORK,
     .help = "Benefits, as a share of wages."},
    {"costs.fuel_per_distance", PER_DISTANCE(costs.fuel_per_distance), .fallback = "0.481", NETWORK,
     .help = "Fuel."},
    {"costs.maintenance_per_distance", PER_DISTANCE(costs.maintenance_per_distance),
     .fallback = "0.245", NETWORK, .help = "Repairs and tires."},
    {"costs.tolls_per_distance", PER_DISTANCE(costs.tolls_per_distance), .fallback = "0.038",
     NETWORK, .help = "Tolls."},
    {"costs.tractor_per_week", FIELD(NUMBER, costs.tractor_per_week), .fallback = "855", NETWORK,
     .help = "Payments, insurance and permits for a tractor and its trailers, moving or not."},
    {"costs.tractor_per_distance", PER_DISTANCE(costs.tractor_per_distance), NETWORK,
     .help =
         "The part of a tractor's price that it uses up by running. Lower `tractor_per_week` to "
         "match."},
    {"costs.driverless_per_distance", PER_DISTANCE(costs.driverless_per_distance),
     .fallback = "0.75", NETWORK,
     .help = "A driverless fleet's fee, loaded or empty. It counts in `tractor_cost`. Assumed."},
    {"costs.per_kwh", FIELD(NUMBER, costs.per_kwh), .fallback = "0.13", NETWORK,
     .help = "A battery fleet's energy, in place of `fuel_per_distance`. Assumed."},
    {"costs.relay_per_week", FIELD(NUMBER, costs.relay_per_week), .off = NAN, NETWORK,
     .help = "Rent of an open relay. By default `network.design.relay_cost_per_week`, or else "
             "1000."},
    {"costs.late_per_load", FIELD(NUMBER, costs.late_per_load), .help = "A late delivery."},
    {"costs.late_per_hour", FIELD(NUMBER, costs.late_per_hour),
     .help = "Each hour by which it is late."},
    {"costs.per_breakdown", FIELD(NUMBER, costs.per_breakdown), .fallback = "407", NETWORK,
     .help = "A roadside repair."},
    {"costs.per_overflow", FIELD(NUMBER, costs.per_overflow), .fallback = "50",
     .help = "A trailer left in a relay's overflow lot."},
    {"costs.rejected_per_distance", PER_DISTANCE(costs.rejected_per_distance), .fallback = "3",
     .help = "What another carrier charges to haul a rejected load."},
    {"costs.co2_kg_per_distance", PER_DISTANCE(costs.co2_kg_per_distance), .fallback = "1.647",
     .help = "Tailpipe CO2, in kg."},
};

static const tl_key study_keys[] = {
    {"run.length", FIELD(DURATION, run.length_hours), .word = "until_delivered", .off = INFINITY,
     .min = 1.0 / 60,
     .help = "The time that is measured. By default `until_delivered` where the loads are finite, "
             "and else 52 weeks."},
    {"run.warmup", FIELD(DURATION, run.warmup_hours), .word = "auto", .off = NAN, .fallback = "0",
     .help = "Time that is simulated first, and not measured. `auto` finds one for all cases from "
             "pilot runs."},
    {"run.time_zone", FIELD(TEXT, run.time_zone), SIZING,
     .help = "Where places have time zones, time zero is a midnight in this one. By default the "
             "first place's."},
    {"run.replications", FIELD(COUNT, run.replications), .fallback = "10", .min = 1, .max = 1e6,
     .whole_study = true, .help = "Independent runs of each case."},
    {"run.precision", TL_KEY_MAPPING, .whole_study = true,
     .help = "Adds replications until each named metric's 95% interval is this narrow in every "
             "case, as in `{cost_per_load: 0.5%, transit_hours: 0.1}`."},
    {"run.max_replications", FIELD(COUNT, run.max_replications), .fallback = "1000", .min = 1,
     .max = 1e6, .whole_study = true, .help = "Where `precision` gives up."},
    {"run.seed", FIELD(COUNT, run.seed), .fallback = "1", .max = 9e18, .whole_study = true,
     .help = "The same scenario and seed give the same results."},

    {"experiment.cases", TL_KEY_MAPPING, .whole_study = true,
     .help = "Named cases, each with the keys that it changes. The first is the baseline. Without "
             "this there is one case, named `base`."},
    {"experiment.sweep", TL_KEY_MAPPING, .whole_study = true,
     .help = "Keys to vary, crossed with the cases: each with a list of values, or a range `{from, "
             "to, step}`."},
    {"experiment.samples", FIELD(COUNT, samples), .min = 2, .max = 10000, .whole_study = true,
     .help = "Takes so many Latin hypercube samples of the sweep, in place of every combination."},
    {"experiment.optimize", TL_KEY_MAPPING, .whole_study = true,
     .help = "What `tlsim optimize` searches, aims for and must keep to."},
};

typedef struct {
    const tl_key *keys;
    size_t count;
} key_table;

/* The extensions' tables stand between the core's two. Past the last, one without keys. */
static key_table table_at(size_t t)
{
    if (t == 0)
        return (key_table){model_keys, TL_COUNT(model_keys)};
    if (t <= tl_extension_count) {
        const tl_extension *extension = tl_extensions[t - 1].extension;
        return (key_table){extension->keys, extension->key_count};
    }
    return t == tl_extension_count + 1 ? (key_table){study_keys, TL_COUNT(study_keys)}
                                       : (key_table){0};
}

size_t tl_key_count(void)
{
    return tl_key_index(NULL);
}

const tl_key *tl_key_at(size_t index)
{
    key_table table;
    for (size_t t = 0; (table = table_at(t)).keys; t++, index -= table.count)
        if (index < table.count)
            return &table.keys[index];
    return NULL;
}

size_t tl_key_index(const tl_key *key)
{
    key_table table;
    size_t before = 0;
    for (size_t t = 0; (table = table_at(t)).keys; t++, before += table.count)
        if (tl_is_among(key, table.keys, table.count))
            return before + (size_t)(key - table.keys);
    return before;
}

const tl_key *tl_next_key(const tl_key *after)
{
    return tl_key_at(after ? tl_key_index(after) + 1 : 0);
}

const tl_key *tl_key_find(const char *path)
{
    key_table table;
    for (size_t t = 0; (table = table_at(t)).keys; t++)
        for (size_t k = 0; k < table.count; k++)
            if (strcmp(table.keys[k].path, path) == 0)
                return &table.keys[k];
    return NULL;
}

bool tl_path_is_under(const char *path, const char *section)
{
    while (*section && *section == *path)
        section++, path++;
    return *section == '\0' && (*path == '\0' || *path == '.');
}
