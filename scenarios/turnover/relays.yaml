# Do relays pay once turnover counts? The starter's regional carrier; its volumes are made up.
#
#   tlsim breakeven relays.yaml
version: 1
name: relays

geography:
  places: ../starter/places.csv

demand:
  lanes: ../starter/lanes.csv
  loading_time: {dist: lognormal, mean: 1.5 h, sd: 1 h}
  unloading_time: 1.5 h

fleet:
  drivers: 165              # each case has about what `drivers: auto` gives it
  home_time: {every: 21 days, length: 72 h, wait: 24 h}

network:
  candidates: auto
  max_local_distance: 125
  max_lane_distance: 270
  swap_time: 30 min
  return_wait: 1.5 h
  trailer_wait: 4 h

turnover:
  annual_rate: 0.94
  shape: 0.73
  cost_per_quit: 8234
  time_to_hire: 2 weeks
  effects: {nights_away: 0.15}    # an ASSUMPTION: 16% more quitting for each night away a week
  reference: {nights_away: 5.24}  # what `today` measures

run: {warmup: 12 weeks, length: 52 weeks, replications: 10}

experiment:
  cases:
    today: {network.mode: point_to_point}
    relay: {network.mode: relay, fleet.drivers: 151}
    hybrid: {network.mode: hybrid}
