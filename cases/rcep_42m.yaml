# The 42 m wall of Usta & Martínez (2020) with encased steel profiles, pushed in its first mode.
# The study draws the profile and the hoops but does not list them. Those here are assumed, and give
# the tension capacity of its P-M table, 7,334 kN.
fewall: 1
title: Fifteen-storey RCEP wall of Usta & Martínez (2020)
units: {length: mm, force: kN, stress: MPa}

materials:
  c28: {type: concrete, fc: 28}
  g420: {type: steel, fy: 420}
  g350: {type: steel, fy: 350, fu: 450, eu: 0.15}

wall:
  storeys: [2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800]
  legs:
    - name: web
      from: [0, 0]
      to: [7300, 0]
      thickness: 350
      concrete: c28
      cover: 40
      vertical: {steel: g420, diameter: 12.8, spacing: 300}
      horizontal: {steel: g420, diameter: 12.8, spacing: 300}
      zones:
        - &boundary
          from: 0
          to: 450
          vertical: {steel: g420, ratio: 0.76%, diameter: 15.9}    # 6 bars
          hoops: {steel: g420, ratio: 0.9%, spacing: 100}
          profile: {type: encased, steel: g350, depth: 250, width: 200, web: 7, flange: 10.3}
        - {<<: *boundary, from: 6850, to: 7300}

stages:
  - {type: gravity, axial: 5381}
  - {type: pushover, to_drift: 5%, pattern: mode}
