# A carrier knows how much freight each region of Texas sends and receives, and no more. What does
# congestion cost it, and how much of that would a wider I-35 give back?
# The cities and highways are real. The totals, capacities and other traffic are made up.
version: 1
name: texas-regions

geography:
  places: regions.csv

flows:
  zones: regions.csv          # the whole market, in loads a week
  links: highways.csv
  dispersion: 0.3
  route_dispersion: 3
  total_loads_per_week: 300   # the carrier's part

demand:
  loading_time: 1.5 h
  unloading_time: 1.5 h

fleet:
  drivers: 60

dispatch:
  policy: assignment

run:
  warmup: 2 weeks
  length: 13 weeks
  replications: 10

experiment:
  cases:
    today: {}
    wider-i35: {flows.links: highways-wider.csv}
    free-flow: {flows.links: highways-free.csv}
