# Relays for a carrier that does not know next year's volumes. The volumes and prices are made up.
#
#   tlsim solve relays scenario.yaml                 the least mean cost, with the VSS and the EVPI
#   tlsim solve relays scenario.yaml --case wary     with weight on the worst years
#   tlsim run scenario.yaml                          simulates both designs at the usual volumes
version: 1
name: uncertain-demand

geography:
  places: places.csv

demand:
  lanes: lanes.csv
  loading_time: 1.5 h
  unloading_time: 1.5 h

network:
  mode: hybrid
  candidates: sites.csv       # id, cost_per_week, capacity in loads a week
  max_local_distance: 125
  max_lane_distance: 290
  swap_time: 30 min
  return_wait: 1.5 h
  trailer_wait: 4 h
  design:
    cost_per_distance: {local: 2.4, lane: 2.0, direct: 2.4}
    scenarios: scenarios.csv  # a factor on all lanes, or one lane's own volume

run:
  warmup: 4 weeks
  length: 26 weeks

experiment:
  cases:
    neutral: {}
    wary: {network.design.risk_weight: 0.75, network.design.risk_level: 0.8}
