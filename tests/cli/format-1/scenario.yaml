# results.h5 is what `tlsim run scenario.yaml --trace -o results.h5` wrote in format 1. Never write
# it anew: it stands for the files that users keep.
version: 1
name: format-1
geography:
  places:
    - {id: A, x: 0, y: 0}
    - {id: B, x: 20, y: 0}
    - {id: C, x: 220, y: 0}
    - {id: D, x: 240, y: 0}
demand:
  lanes: lanes.csv
fleet:
  drivers: 4
network:
  relays: [B, C]
run:
  length: 1 week
  replications: 2
experiment:
  cases:
    direct: {}
    relay: {network.mode: relay}
