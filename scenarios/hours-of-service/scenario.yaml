# What duty rules cost: one load, 1,500 miles, 30 hours of driving.
#
# Under US rules a rested solo driver needs 51 hours: twice 11 hours' driving with a 30-minute break
# and 10 hours' rest, and then 8 more. To see the log:
#
#   tlsim run scenario.yaml --trace -o log.h5
#   tlsim export log.h5 --table duty
version: 1
name: hours-of-service
geography:
  places: [{id: A, x: 0, y: 0}, {id: B, x: 1500, y: 0}]
demand:
  loads: [{origin: A, destination: B, ready: 0}]
fleet:
  drivers: 1
run: {replications: 1}
experiment:
  cases:
    no-rules: {fleet.hours_of_service: none}
    us-solo: {}
    us-team: {fleet.drivers: 2, fleet.team_share: 1}
    eu-solo: {fleet.hours_of_service: eu}
