# A made-up city: eight sites on its ring road, and 36 shops that order pallets every day.
version: 1
name: terminals
sites: sites.csv
customers: customers.csv
cost_per_distance: 0.5        # a pallet and a mile, on empty roads
scenarios:                    # saturation is traffic over a road's capacity
  - {id: quiet, probability: 0.2, min_saturation: 0, max_saturation: 1}
  - {id: usual, probability: 0.4, min_saturation: 0.5, max_saturation: 1.5}
  - {id: heavy, probability: 0.2, min_saturation: 1.5, max_saturation: 2.5}
  - {id: stadium, probability: 0.1, min_saturation: 1.5, max_saturation: 2.5, jam: ne}
  - {id: roadworks, probability: 0.1, min_saturation: 1.5, max_saturation: 2.5, jam: sw}
