# After 13 weeks a carrier loses its Chicago-Dallas account and wins one between Chicago and
# Atlanta. Is it worth moving the relays? The volumes and prices are made up.
#
# Long hauls are relayed here because over-the-road drivers cost more than drivers who sleep at
# home. A network that stands still leaves its drivers at idle relays. The second case moves the
# drivers but opens no relay, and so hauls the new freight direct; the third moves both.
version: 1
name: shifting-demand
geography:
  places: ../starter/places.csv
demand:
  lanes:
    - {origin: Chicago, destination: Dallas, loads_per_week: 200, ends: 13 weeks}
    - {origin: Dallas, destination: Chicago, loads_per_week: 200, ends: 13 weeks}
    - {origin: Chicago, destination: Atlanta, loads_per_week: 250, starts: 13 weeks}
    - {origin: Atlanta, destination: Chicago, loads_per_week: 250, starts: 13 weeks}
    - {origin: Memphis, destination: Houston, loads_per_week: 15}
    - {origin: Houston, destination: Memphis, loads_per_week: 10}
  loading_time: 1.5 h
  unloading_time: 1.5 h
fleet:
  drivers: 260
  home_time: {every: 14 days, length: 48 h, wait: 12 h}
network:
  mode: hybrid
  candidates: auto
  swap_time: 30 min
  return_wait: 1.5 h
  trailer_wait: 5 h
  design: {relay_cost_per_week: 2000, opening_cost: 20000, closing_cost: 10000}
costs:
  pay:
    per_distance: 0.75
    over_the_road: {per_distance: 1.05}
run: {length: 52 weeks}
experiment:
  cases:
    stand-still: {}
    move-drivers: {network.design.every: 2 weeks, network.design.opening_cost: 1e9}
    redesign: {network.design.every: 2 weeks}
