# Relay drivers go home after every turn, with a load or without. So a relay chain is only as
# efficient as its freight is balanced, and as its drivers and trailers wait for each other.
version: 1
name: unbalanced-relay
geography:
  places:
    - {id: West, x: 0, y: 0}
    - {id: Middle, x: 250, y: 0}
    - {id: East, x: 500, y: 0}
demand:
  lanes:
    - {origin: West, destination: East, loads_per_week: 60}
    - {origin: East, destination: West, loads_per_week: 60}
network:
  mode: relay
  relays: [West, Middle, East]
  max_local_distance: 50
  max_lane_distance: 270
  swap_time: 30 min
run: {warmup: 2 weeks, length: 26 weeks}
experiment:
  cases:
    no-waiting: {}
    waiting: {network.return_wait: 2 h, network.trailer_wait: 5 h}
    one-way:
      network.return_wait: 2 h
      network.trailer_wait: 5 h
      demand.lanes: [{origin: West, destination: East, loads_per_week: 120}]
