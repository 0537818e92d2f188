# Does it pay to site terminals with failures in mind? The city is that of scenarios/terminals.
version: 1
name: terminal-outages
geography: {places: ../terminals/places.csv, road_factor: 1.3, speed: 40}
terminals:
  origin: Plant
  sites: ../terminals/sites.csv
  customers: ../terminals/customers.csv
  split_orders: false
  emergency_cost: 150
  dock_time: 30 min
  stop_time: 20 min
  max_tour_duration: 8 h
outages: {every: 18 days, length: {dist: exponential, mean: 2 days}}
demand: {loading_time: 45 min, unloading_time: 45 min}
fleet: {drivers: 30, when_idle: go_home}
costs:
  pay: {per_distance: 0, per_hour: 32}
run: {length: 8 weeks, warmup: 1 week, replications: 10}
experiment:
  cases:
    as if none failed: {terminals.siting: mean_costs}
    for failures: {terminals.siting: failures}
