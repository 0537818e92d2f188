# The simulation study of Ziaeifar (2019), chapter 5: 12 places, 4 relays, 2,200 loads, 16 settings
# of home time. docs/published-study.md says which of its orderings hold.
#
# The study gives neither coordinates nor fleet. These were fixed before any result was seen: the
# places in reading order on a grid over the dissertation's 150 by 100 plane, a relay at the centre
# of each quarter, and six drivers for each place.
version: 1
name: published-study

geography:
  places: places.csv

demand:
  lanes: lanes.csv          # each source releases a load every 6 minutes on average

fleet:
  drivers: 72
  hours_of_service: none
  when_idle: go_home
  home_time: {after_deliveries: 5, length: 10 min, for_relay_drivers: true}

network:
  relays: [NW, NE, SW, SE]
  entry: nearest
  pooling: by_leg
  design:                   # the dissertation's prices; they decide which lanes the hybrid relays
    cost_per_distance: {local: 1, lane: 2, direct: 3}

run:
  length: until_delivered
  replications: 60

experiment:
  cases:
    direct-nearest: {}
    direct-collaborative: {dispatch.policy: collaborative}
    relay-nearest: {network.mode: relay}
    relay-collaborative: {network.mode: relay, dispatch.policy: collaborative}
    relay-collaborative-76: {network.mode: relay, dispatch.policy: collaborative, fleet.drivers: 76}
    hybrid-nearest: {network.mode: hybrid}
    hybrid-collaborative: {network.mode: hybrid, dispatch.policy: collaborative}
  sweep:
    fleet.home_time.after_deliveries: [2, 5, 10, 20]
    fleet.home_time.length: [5 min, 10 min, 15 min, 20 min]
