# Why looking ahead pays. Four towns lie on one road:
#
#     Farm --150-- Mill --100-- Depot --100-- Port
#
# Trucks empty at Farm and at Depot, and are needed at Mill and at Port, as many at each. The least
# empty distance sends Farm's to Mill and Depot's to Port: 125 miles a load. A dispatcher who takes
# the nearest truck gives Depot's to Mill, and must then send Farm's 350 miles to Port.
version: 1
name: lookahead

geography:
  places:
    - {id: Farm, x: 0, y: 0}
    - {id: Mill, x: 150, y: 0}
    - {id: Depot, x: 250, y: 0}
    - {id: Port, x: 350, y: 0}

demand:
  lanes:
    - {origin: Mill, destination: Depot, loads_per_week: 35}
    - {origin: Port, destination: Farm, loads_per_week: 35}

fleet:
  drivers: 30
  hours_of_service: none

run:
  warmup: 4 weeks
  length: 26 weeks
  replications: 10

experiment:
  cases:
    nearest: {dispatch.policy: nearest}
    assignment: {dispatch.policy: assignment}
    lookahead: {dispatch.policy: lookahead}
