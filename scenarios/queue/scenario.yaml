# One driver shuttles 100 miles: a textbook M/D/1 queue, and a first check on the simulator.
#
# Each load takes 4 hours (2 empty, 2 loaded), and the driver is busy 70% of the time. Theory gives
# a transit time of 4 + 0.7 * 4 / (2 * 0.3) = 8.667 hours. With half as much freight again there is
# no steady state, and the comparison says so.
version: 1
name: queue
geography:
  places: [{id: A, x: 0, y: 0}, {id: B, x: 100, y: 0}]
demand:
  lanes: [{origin: A, destination: B, loads_per_week: 29.4}]
fleet:
  drivers: 1
  hours_of_service: none
run: {warmup: 4 weeks, length: 200 weeks, replications: 30}
experiment:
  cases:
    steady: {}
    overloaded: {demand.total_loads_per_week: 44.1}
