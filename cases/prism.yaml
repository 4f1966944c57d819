# The boundary of a thin wall, tested alone: stretched past yield, then pushed back.
# It bows while its cracks are open, and straightens when they close. Stretch it to 5% and it buckles.
fewall: 1
title: Boundary prism with two curtains
units: {length: mm, force: kN, stress: MPa}

materials:
  c30: {type: concrete, fc: 30}
  g420: {type: steel, fy: 420, fu: 630, eu: 0.12}

wall:
  height: 2400
  cap: 0
  legs:
    - name: prism
      from: [0, 0]
      to: [300, 0]
      thickness: 150
      concrete: c30
      curtains: 2
      cover: 25                       # from the face to the bars' centre
      vertical: {steel: g420, diameter: 12, spacing: 75}
      horizontal: {steel: g420, diameter: 6, spacing: 75}

mesh: {size: 100}
analysis:
  geometry: nonlinear
  imperfection: 2.4                   # amplitude of the initial bow
  base: fixed                         # no strain penetration or sliding
  bar_buckling: false

stages:
  - {type: axial, strains: [2%, -0.1%]}   # of the clear height; elongation is positive
