# Instance RC1-100-wh1 of Karoonsoontawong and Unnikrishnan (2012), with their best plan for it.
# The customers are Solomon's (1987). A unit of time is written as an hour.
version: 1
name: RC1-100-wh1
geography:
  places: published/places.csv
  speed: 1
warehouses:
  sites:
    - {id: W1, holding_cost: 0.3, order_cost: 450}
    - {id: W2, holding_cost: 0.6, order_cost: 900}
    - {id: W3, holding_cost: 0.9, order_cost: 1350}
    - {id: W4, holding_cost: 1.2, order_cost: 1800}
  customers: published/customers.csv
  routes: published/routes.csv
  lead_days: 2
  storage: 2000
  max_order: 2000
  truck_capacity: 100
  max_route_time: 100
  service_time: 10
  cost_per_hour: 1
  stockout_z: 1.96
  overflow_z: 1.96
