# Network 1 of Karoonsoontawong and Lin (2011): tlsim solve flows scenarios/flows/problem.yaml
# The paper gives no coordinates. These only draw the network: each link has its own length.
version: 1
name: network-1
geography:
  places:
    - {id: 1, x: 0, y: 2}
    - {id: 2, x: 3, y: 4}
    - {id: 4, x: 8, y: 3}
    - {id: 5, x: 8, y: 2}
flows:
  dispersion: 0.125
  zones:
    - {id: 1, outbound: 45}
    - {id: 2, outbound: 50}
    - {id: 4, inbound: 35}
    - {id: 5, inbound: 60}
  links:
    - {from: 1, to: 2, capacity: 25, time: 4, length: 4}
    - {from: 1, to: 3, capacity: 25, time: 5.2, length: 5.2}
    - {from: 2, to: 3, capacity: 30, time: 1, length: 1}
    - {from: 2, to: 4, capacity: 15, time: 5, length: 5}
    - {from: 2, to: 5, capacity: 15, time: 5, length: 5}
    - {from: 3, to: 4, capacity: 15, time: 4, length: 4}
    - {from: 3, to: 5, capacity: 15, time: 4, length: 4}
    - {from: 4, to: 5, capacity: 30, time: 1, length: 1}
  # The paper takes four of the six routes from 1 to 5, and all routes of the other pairs.
  routes_per_pair: 4
  routes:
    - {nodes: 1 > 2 > 5}
    - {nodes: 1 > 3 > 5}
    - {nodes: 1 > 2 > 3 > 4 > 5}
    - {nodes: 1 > 2 > 4 > 5}
