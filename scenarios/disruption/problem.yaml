# Which of three terminals should open, if each is down 30% of the time? The data are made up.
#   tlsim solve disruption scenarios/disruption/problem.yaml
version: 1
failure_probability: 0.3
sites:
  - {id: West, fixed_cost: 100, capacity: 50}
  - {id: Centre, fixed_cost: 120, capacity: 60}
  - {id: East, fixed_cost: 90, capacity: 40}
customers:
  - {id: Mill, demand: 30, emergency_cost: 12}
  - {id: Brewery, demand: 20, emergency_cost: 10}
  - {id: Foundry, demand: 25, emergency_cost: 14}
  - {id: Cannery, demand: 15, emergency_cost: 9}
costs:
  - {site: West, customer: Mill, unit_cost: 1}
  - {site: West, customer: Brewery, unit_cost: 2}
  - {site: West, customer: Foundry, unit_cost: 5}
  - {site: West, customer: Cannery, unit_cost: 6}
  - {site: Centre, customer: Mill, unit_cost: 4}
  - {site: Centre, customer: Brewery, unit_cost: 1}
  - {site: Centre, customer: Foundry, unit_cost: 2}
  - {site: Centre, customer: Cannery, unit_cost: 4}
  - {site: East, customer: Mill, unit_cost: 6}
  - {site: East, customer: Brewery, unit_cost: 5}
  - {site: East, customer: Foundry, unit_cost: 2}
  - {site: East, customer: Cannery, unit_cost: 1}
