# An appliance maker ships store orders as boxes. How many loads, and how much money, does the
# height of its trailers decide? The places are real; boxes, orders and trailers are made up.
version: 1
name: appliance-orders

geography:
  places:
    - {id: Louisville, lat: 38.25, lon: -85.76}
    - {id: Chicago, lat: 41.88, lon: -87.63}
    - {id: Atlanta, lat: 33.75, lon: -84.39}
    - {id: Pittsburgh, lat: 40.44, lon: -80.00}
    - {id: Memphis, lat: 35.15, lon: -90.05}

demand:
  loading_time: 2 h
  unloading_time: 2 h

boxes:   # inches and pounds
  types: boxes.csv
  orders: orders.csv
  trailers: [{id: 53 ft van, length: 630, width: 100, height: 110, payload: 45000}]
  support: true

fleet:
  drivers: 14
  when_idle: go_home

run:
  warmup: 2 weeks
  length: 26 weeks
  replications: 10

experiment:
  cases:
    van: {}
    low-roof:
      boxes.trailers: [{id: low van, length: 630, width: 100, height: 104, payload: 45000}]
    high-roof:
      boxes.trailers: [{id: high van, length: 630, width: 100, height: 120, payload: 44000}]
