# A day's deliveries in north Texas: tlsim solve routes scenarios/routes/stops.yaml
# The demands and hours are made up.
version: 1
name: north-texas
units: miles
speed: 45
capacity: 26          # pallets
max_duration: 11 h
service_time: 30 min  # where a stop gives none
depots:
  - {id: Dallas, lat: 32.78, lon: -96.80, vehicles: 3, opens: "05:00", closes: "20:00"}
  - {id: Waco, lat: 31.55, lon: -97.15, vehicles: 2, opens: "06:00", closes: "18:00"}
stops: stops.csv
