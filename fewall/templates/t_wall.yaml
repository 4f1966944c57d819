# A thin T wall with one curtain, cycled. Legs that touch are joined, so L, C and I walls are written alike.
fewall: 1                                      # format version
title: Thin T wall
units: {length: mm, force: kN, stress: MPa}    # of bare numbers and of results; 7.5 m or 4200 kgf/cm2 also work

materials:
  c28: {type: concrete, fc: 28}
  g420: {type: steel, fy: 420}

wall:
  height: 2400
  cap: 0                                       # a rigid top edge
  legs:
    - name: web
      from: [0, 0]
      to: [2000, 0]                            # to the flange's centre line, or to either of its faces
      thickness: 120
      concrete: c28
      curtains: 1                              # on the mid-plane
      vertical: {steel: g420, diameter: 10, spacing: 150}
      horizontal: {steel: g420, diameter: 8, spacing: 150}
      bars:                                    # single bars: the total area at a distance along the leg
        - {at: 50, area: 199, steel: g420}
    - name: flange
      from: [2000, -300]
      to: [2000, 300]
      thickness: 120
      concrete: c28
      curtains: 1
      vertical: {steel: g420, diameter: 12, spacing: 150}
      horizontal: {steel: g420, diameter: 8, spacing: 150}

stages:
  - {type: gravity, axial: 400}                # compression is positive
  - type: cyclic                               # each drift +X, then -X
    drifts: [0.25%, 0.5%, 1%]
    shear_span: 6000                           # M/V at the base, as the storeys above would give
