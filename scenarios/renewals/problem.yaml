# When should each of 24 tractors get a new turbocharger, and what will that cost each quarter?
# The inspections, tractors and prices are made up. Ages are in miles.
version: 1
inspections: inspections.csv
assets: tractors.csv
period: 25000 # miles in a quarter
periods: 12
reliability: 0.8 # plan for the life that 80% reach
warranty: 4
target_share: 0.9
