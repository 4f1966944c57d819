# The 42 m wall of Usta & Martínez (2020) with bare steel profiles at its ends, pushed in its first mode.
# The study gives neither the profile nor a P-M table. The one here is assumed, and gives about its
# yield moment without axial load, 34,100 kN·m.
fewall: 1
title: Fifteen-storey RCSP wall of Usta & Martínez (2020)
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
      to: [7500, 0]
      thickness: 350
      concrete: c28
      cover: 40
      vertical: {steel: g420, diameter: 12.8, spacing: 300}
      horizontal: {steel: g420, diameter: 12.8, spacing: 300}
      zones:
        - &boundary
          from: 0
          to: 350
          thickness: 250
          profile: {type: bare, steel: g350, web: 15, flange: 17}  # an I section, 350 deep and 250 wide
        - {<<: *boundary, from: 7150, to: 7500}

stages:
  - {type: gravity, axial: 5381}
  - {type: pushover, to_drift: 5%, pattern: mode}
