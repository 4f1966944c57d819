# The 42 m reinforced-concrete wall of Usta & Martínez (2020), pushed in its first mode.
# Their shell model peaked at 1520 kN. They show the hoops and the pushover's axial load only in
# figures, so those are assumed here. docs/case-file.md lists every key.
fewall: 1                                      # format version
title: Fifteen-storey RC wall of Usta & Martínez (2020)
units: {length: mm, force: kN, stress: MPa}    # of bare numbers, and of the results

materials:                                     # names are yours
  c28: {type: concrete, fc: 28}                # optional: ft, Ec
  g420: {type: steel, fy: 420}                 # optional: fu, eu, Es

wall:
  # Floors are tied in plan and braced out of plane. They share the axial load and the mass.
  storeys: [2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800, 2800]
  legs:
    - name: web
      from: [0, 0]                             # centre line in plan
      to: [7.5 m, 0]                           # any number may carry its own unit
      thickness: 350
      concrete: c28
      curtains: 2
      cover: 40                                # from the face to the bars' centre
      vertical: {steel: g420, diameter: 12.8, spacing: 300}     # in each curtain: 129 mm² a bar
      horizontal: {steel: g420, diameter: 12.8, spacing: 300}
      zones:                                   # distances along the leg; each key replaces the leg's
        - &boundary                            # a YAML anchor, to use this zone again below
          from: 0
          to: 780
          vertical: {steel: g420, ratio: 1.312%, diameter: 15.9}   # 18 bars; a ratio is for all curtains
          hoops: {steel: g420, ratio: 0.9%, spacing: 100}          # by volume of the core; assumed
        - {<<: *boundary, from: 6720, to: 7500}

stages:
  - type: gravity
    axial: 5381                                # total, with self-weight: the least of the design combinations
  - type: pushover
    to_drift: 5%
    pattern: mode                              # or triangular, uniform, top, or a list of floor forces
