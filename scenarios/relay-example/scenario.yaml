# A relay design that is small enough to check by hand.
#
#   tlsim solve relays scenario.yaml                                  5,000: all three sites open
#   tlsim solve relays scenario.yaml --set network.max_circuity=0.1   6,000: none opens
#
# Direct, a load costs 3 x 100 = 300. By P, Q and R it costs 10 + 2 x 100 + 10 = 220, and goes 20%
# further. So the relays save 80 on each of 20 loads, for a rent of 600.
version: 1
name: relay-example

geography:
  places:
    - {id: A, x: 0, y: 0}
    - {id: B, x: 100, y: 0}
    - {id: P, x: 10, y: 0}
    - {id: Q, x: 50, y: 30}
    - {id: R, x: 90, y: 0}

demand:
  lanes:
    - {origin: A, destination: B, loads_per_week: 20}

network:
  mode: hybrid
  candidates: [P, Q, R]
  max_local_distance: 15
  max_lane_distance: 50
  design:
    relay_cost_per_week: 200
    cost_per_distance: {local: 1, lane: 2, direct: 3}
