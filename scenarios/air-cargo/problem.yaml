# An evening's pickups, with two airports to choose from. The data are made up.
#   tlsim solve air-cargo scenarios/air-cargo/problem.yaml
version: 1
trucks: 3
truck_cost: 80
cost_per_distance: 2
speed: 30
loading_time: 10 min
handling_time: 15 min
fallback_cost: 900
depot: {id: Yard, x: 0, y: 0, opens: "18:00", closes: 25 h}
airports:
  - {id: International, x: -12, y: 4}
  - {id: Regional, x: 14, y: -10}
customers:
  - {id: Optics, x: -8, y: 16, destination: JFK, size: 2}
  - {id: Pharma, x: 18, y: 6, destination: JFK, size: 3}
  - {id: Turbines, x: 24, y: -4, destination: BOS, size: 2, ready: "19:00"}
  - {id: Florist, x: 6, y: -20, destination: JFK}
  - {id: Studio, x: -20, y: -6, destination: BOS}
  - {id: Lab, x: 4, y: 18, destination: BOS, size: 2}
  - {id: Printer, x: 12, y: 12, destination: JFK, ready: "19:15"}
  - {id: Fishery, x: -4, y: -18, destination: BOS, size: 3}
flights:  # a cost is for a unit of size, and includes what lateness costs
  - {id: I1, airport: International, destination: JFK, cutoff: "20:00", cost: 100}
  - {id: I2, airport: International, destination: BOS, cutoff: "20:30", cost: 110}
  - {id: I3, airport: International, cutoff: "23:30", cost: 240}
  - {id: R1, airport: Regional, destination: JFK, cutoff: "20:15", cost: 95}
  - {id: R2, airport: Regional, destination: BOS, cutoff: "21:00", cost: 120}
delays:
  - {flight: R1, delay: 30 min, probability: 0.4}
  - {flight: R1, delay: 60 min, probability: 0.2}
