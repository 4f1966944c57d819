# A wall with steel at its ends. 'fewall section' gives its studs; 'fewall calibrate' its bar models.
fewall: 1                                      # format version
title: Wall with composite boundaries
units: {length: mm, force: kN, stress: MPa}    # of bare numbers and of results; 7.5 m or 4200 kgf/cm2 also work

materials:
  c28: {type: concrete, fc: 28}
  g420: {type: steel, fy: 420}
  g350: {type: steel, fy: 350, fu: 450, eu: 0.15}

wall:
  storeys: [3000, 3000, 3000, 3000]
  legs:
    - name: web
      from: [0, 0]
      to: [3500, 0]
      thickness: 250
      concrete: c28
      vertical: {steel: g420, diameter: 12, spacing: 250}
      horizontal: {steel: g420, diameter: 12, spacing: 200}
      # plates: {steel: g350, thickness: 6}    # on both faces; or 'position: middle'
      zones:
        - &end
          from: 0
          to: 300                              # a tube or a bare profile fills its zone: here 300 by 250
          profile:
            type: filled_tube
            steel: g350
            wall: 8
            studs: {diameter: 19.1, height: 150, per_row: 2, spacing: 200}
          # profile: {type: bare, steel: g350, web: 10, flange: 16}
          # profile: {type: encased, steel: g350, depth: 200, width: 150, web: 6, flange: 10}
        - {<<: *end, from: 3200, to: 3500}

stages:
  - {type: gravity, axial: 1800}
  - {type: pushover, to_drift: 3%}
