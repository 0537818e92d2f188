# Does letting drivers choose loads pay? The flagship's synthetic freight, at a tenth of its size.
#
#   tlsim breakeven choice.yaml assigned chosen
#   tlsim breakeven choice.yaml matched heeded
version: 1
name: choice

geography:
  places: ../us-dry-van/places.csv

demand:
  lanes: ../us-dry-van/lanes.csv
  volume_column: synthetic_weight
  total_loads_per_week: 580
  loading_time: {dist: lognormal, mean: 1.6 h, sd: 1 h}
  unloading_time: {dist: lognormal, mean: 1.6 h, sd: 1 h}
  max_wait: 48 h            # then another carrier is paid, so that falling behind saves nothing

fleet:
  drivers: 200
  home_time: {every: 21 days, length: 72 h, wait: 24 h}
  preferences: {home: 100, haul: 50, pay: 50, region: 100}    # assumed, in empty miles

turnover:
  annual_rate: 0.94
  shape: 0.73
  cost_per_quit: 8234
  time_to_hire: 2 weeks
  # ASSUMPTIONS: 16% more quitting for each night away a week, and for each 10 points more in the
  # share of loads that a driver dislikes.
  effects: {nights_away: 0.15, unsuited_share: 1.5}
  reference: {nights_away: 6.04, unsuited_share: 0.52}        # about what `assigned` measures

run: {warmup: 12 weeks, length: 52 weeks, replications: 10}

experiment:
  cases:
    assigned: {dispatch.policy: nearest}
    chosen: {dispatch.policy: collaborative}
    closest:                # a control: the same policy and tastes, but too faint to sway a choice
      dispatch.policy: collaborative
      fleet.preferences: {home: 0.001, haul: 0.0005, pay: 0.0005, region: 0.001}
    matched: {dispatch.policy: assignment}
    heeded:                 # the dispatcher still decides, but weighs what drivers like
      dispatch.policy: assignment
      dispatch.weights.preference: 1
