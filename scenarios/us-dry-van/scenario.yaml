# The flagship: should a US dry-van carrier run relays? The cities are real, and the volumes are
# synthetic (see README.md). Prices are the industry's, unless marked as assumed.
#
# All cases see the same loads and must be as punctual. Each gets the cheapest fleet that is.
version: 1
name: us-dry-van

geography:
  places: places.csv
  time_zones: auto

demand:
  lanes: lanes.csv
  volume_column: synthetic_weight
  total_loads_per_week: 5800
  loading_time: {dist: lognormal, mean: 1.6 h, sd: 1 h}
  unloading_time: {dist: lognormal, mean: 1.6 h, sd: 1 h}
  # Assumed: a day's notice; a third of deliveries by appointment, and a day's window for the rest.
  lead_time: 24 h
  appointments: {pickup_share: 0.33, delivery_share: 0.33, slack: 18 h}
  delivery_window: 24 h

fleet:
  drivers: auto
  tractors: auto
  service: {on_time_share: 0.95}

fleets:
  long_haul: {work: [direct], home_time: {every: 21 days, length: 72 h, wait: 24 h}}
  day_cabs: {work: [local, hops], shifts: {days_on: 5, days_off: 2}}

trailers: {count: auto, cost_per_week: 90}

# Both fleets have the same wage and the same tractor. ATRI's payments and insurance come to about
# $855 a week at 89,000 miles a year; their split into time, distance and two trailers is assumed.
# So is the weekly guarantee, without which a spare driver paid by the mile would cost nothing.
costs:
  pay: {guarantee_per_week: 1100}
  tractor_per_week: 450
  tractor_per_distance: 0.13

network:
  candidates: auto
  max_local_distance: 125
  max_lane_distance: 270
  swap_time: 30 min

dispatch: {policy: planner, epoch: 1 h}

# Turnover at large truckload carriers, with the hazard highest among newcomers. The one effect is
# an ASSUMPTION: each night away a week raises the hazard by about 16%. We know of no estimate.
# `tlsim breakeven` shows how the answer moves with it, and `tlsim fit turnover` fits your own.
turnover:
  annual_rate: 0.94
  shape: 0.73
  cost_per_quit: 8234
  time_to_hire: 2 weeks
  effects: {nights_away: 0.15}
  reference: {nights_away: 6}

run:
  warmup: 3 weeks
  length: 6 weeks
  replications: 5

experiment:
  cases:
    # No plan: the nearest truck is sent half a day ahead, and a driver is routed home from four
    # days before the date. The promise is the same as the others': home within 23 days.
    today:
      network.mode: point_to_point
      dispatch.policy: nearest
      dispatch.horizon: 12 h
      fleets.long_haul.home_time.every: 17 days
      fleets.long_haul.home_time.grace: 6 days
    direct: {network.mode: point_to_point}
    relay: {network.mode: relay}
    hybrid: {network.mode: hybrid}
