# A rectangular wall with confined ends. Z is up, the push is along +X, and compression is positive.
fewall: 1                                      # format version
title: Rectangular wall
units: {length: mm, force: kN, stress: MPa}    # of bare numbers and of results; 7.5 m or 4200 kgf/cm2 also work

materials:                                     # the names are yours
  c28: {type: concrete, fc: 28}                # optional: ft, Ec, law
  g420: {type: steel, fy: 420}                 # optional: fu, eu, Es; 'form: mesh' for welded wire

wall:
  storeys: [2600, 2600, 2600, 2600]            # or 'height: 2400' for one
  legs:
    - name: web
      from: [0, 0]                             # centre line in plan
      to: [3000, 0]
      thickness: 200
      concrete: c28
      curtains: 2
      cover: 35                                # from the face to the centre of the bars
      vertical: {steel: g420, diameter: 10, spacing: 250}      # in each curtain
      horizontal: {steel: g420, diameter: 10, spacing: 250}
      zones:                                   # distances along the leg; each key replaces the leg's
        - &end                                 # names this zone, to use it again below
          from: 0
          to: 450
          vertical: {steel: g420, ratio: 1.8%, diameter: 16}   # a ratio is for all curtains together
          hoops: {steel: g420, ratio: 1.3%, spacing: 60}       # by volume of the core
        - {<<: *end, from: 2550, to: 3000}

# analysis: {geometry: nonlinear}              # P-delta and out-of-plane buckling

stages:
  - {type: gravity, axial: 1200}               # the total; self-weight is not added
  - {type: pushover, to_drift: 3%}             # the report also gives the capacity under standard cycles
  # - {type: cyclic, until: strength_loss}     # those cycles, with their loops and fields
  # - {type: cyclic, drifts: [0.25%, 0.5%, 1%, 2%], cycles: 2}
