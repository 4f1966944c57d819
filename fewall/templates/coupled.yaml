# Two piers coupled by diagonally reinforced beams: one leg with a stack of doors. cuts.csv gives their forces.
fewall: 1                                      # format version
title: Coupled walls
units: {length: mm, force: kN, stress: MPa}    # of bare numbers and of results; 7.5 m or 4200 kgf/cm2 also work

materials:
  c28: {type: concrete, fc: 28}
  g420: {type: steel, fy: 420}

wall:
  storeys: [2800, 2800, 2800, 2800]
  legs:
    - name: wall
      from: [0, 0]
      to: [5200, 0]
      thickness: 250
      concrete: c28
      vertical: {steel: g420, diameter: 12, spacing: 200}
      horizontal: {steel: g420, diameter: 12, spacing: 200}
      zones:
        - &end {from: 0, to: 500, vertical: {steel: g420, ratio: 1.5%, diameter: 18}, hoops: {steel: g420, ratio: 1.2%}}
        - {<<: *end, from: 4700, to: 5200}
        - {from: 2000, to: 3200, hoops: {steel: g420, ratio: 1.2%}}   # over the doors, a zone is the beams
      openings:
        - from: 2000                           # along the leg
          to: 3200
          height: 2100                         # a window also has a 'sill' above its floor
          storeys: all                         # or a list, such as [1, 2]
          diagonals: {steel: g420, area: 800, diameter: 16}           # each of the two groups
      # setbacks: [{above: 8400, to: 3200}]    # from that height up, only this stretch remains

stages:
  - {type: gravity, axial: 2000}
  # - type: load                               # forces that stay on
  #   loads:
  #     - {from: [0, 0, 11200], to: [5200, 0, 11200], per_length: [0, 0, -20 kN/m]}
  #     - {at: [500, 0, 5600], force: [0, 0, -100]}
  - {type: pushover, to_drift: 1.5%}
