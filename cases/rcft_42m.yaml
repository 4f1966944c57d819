# The 42 m wall of Usta & Martínez (2020) with concrete-filled steel tubes, pushed in its first mode.
# The study draws the tubes but does not list them. Those here are assumed, and give the tension
# capacity of its P-M table, 13,741 kN.
fewall: 1
title: Fifteen-storey RCFT wall of Usta & Martínez (2020)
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
      to: [7000, 0]
      thickness: 350
      concrete: c28
      cover: 40
      vertical: {steel: g420, diameter: 12.8, spacing: 300}
      horizontal: {steel: g420, diameter: 12.8, spacing: 300}
      zones:
        - &boundary
          from: 0
          to: 450
          profile: {type: filled_tube, steel: g350, wall: 10.5}    # 450 × 350 outside; fcc defaults to fc
        - {<<: *boundary, from: 6550, to: 7000}

stages:
  - {type: gravity, axial: 5381}
  - {type: pushover, to_drift: 5%, pattern: mode}
