# The flagship: a US dry-van carrier of about 2,000 drivers, under three networks and two policies.
# The cities are real; the volumes are synthetic (see README.md). Prices are the industry's.
version: 1
name: us-dry-van

geography:
  places: places.csv

demand:
  lanes: lanes.csv
  volume_column: synthetic_weight
  total_loads_per_week: 5800
  loading_time: {dist: lognormal, mean: 1.6 h, sd: 1 h}
  unloading_time: {dist: lognormal, mean: 1.6 h, sd: 1 h}
  delivery_window: 24 h

fleet:
  drivers: 2000
  home_time: {every: 21 days, length: 72 h, wait: 24 h}

network:
  candidates: auto
  max_local_distance: 125
  max_lane_distance: 270
  swap_time: 30 min
  return_wait: 1.5 h
  trailer_wait: 6 h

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
  warmup: 6 weeks
  length: 26 weeks
  replications: 6

experiment:
  cases:
    direct-nearest: {network.mode: point_to_point, dispatch.policy: nearest}
    direct-collaborative: {network.mode: point_to_point, dispatch.policy: collaborative}
    relay-nearest: {network.mode: relay, dispatch.policy: nearest}
    relay-collaborative: {network.mode: relay, dispatch.policy: collaborative}
    # At cost alone the optimizer relays nothing here. This carrier wants its drivers home,
    # and will relay a lane unless that costs 15% more than hauling it direct. These prices only
    # steer the design; every case is charged the same costs.
    hybrid-nearest: &hybrid
      network.mode: hybrid
      network.design.cost_per_distance: {local: 2.26, lane: 2.26, direct: 2.60}
      network.design.price_empty_returns: true
      dispatch.policy: nearest
    hybrid-collaborative: {<<: *hybrid, dispatch.policy: collaborative}
