# Many variants of one case, for 'fewall sweep'. A grid, a table and a sample may be combined: they are crossed.
fewall_study: 1                                # format version
title: Strength against thickness and axial load
command: run                                   # or demand, stability or calibrate

grid:                                          # any key of the case; lists count from 1, and [*] is every item
  wall.legs[1].thickness: [120, 160, 200]
  stages[1].axial: [200, 600]
# table: walls.csv                             # a column for each key, a row for each wall
# sample:                                      # a seeded Latin hypercube
#   count: 20
#   seed: 1
#   ranges:
#     materials.c28.fc: [21, 42]

case:                                          # or the name of a case file
  fewall: 1
  units: {length: mm, force: kN, stress: MPa}
  materials:
    c28: {type: concrete, fc: 28}
    g420: {type: steel, fy: 420}
  wall:
    height: 4000
    legs:
      - from: [0, 0]
        to: [1600, 0]
        thickness: 150
        concrete: c28
        vertical: {steel: g420, diameter: 10, spacing: 150}
        horizontal: {steel: g420, diameter: 8, spacing: 200}
  stages:
    - {type: gravity, axial: 400}
    - {type: pushover, to_drift: 3%}
