# Buckling drift of thin walls with one curtain, against thickness, length and axial load:
#   fewall sweep cases/studies/thin_walls.yaml
fewall_study: 1
title: Buckling drift of thin walls
command: stability

grid:                                          # names of this study's own, which `set` puts into the case
  thickness: [70, 85, 100]
  length: [1500, 2500]
  axial_ratio: [0.02, 0.08]                    # over fc times the gross area
set:
  wall.legs[1].thickness: ${thickness}
  wall.legs[1].to[1]: ${length}
  wall.legs[1].zones[2].from: ${length - 300}
  wall.legs[1].zones[2].to: ${length}
  stages[1].axial: ${axial_ratio * 30 * thickness * length} N
  stages[2].shear_span: ${3 * length}

case:
  fewall: 1
  units: {length: mm, force: kN, stress: MPa}
  materials:
    c30: {type: concrete, fc: 30}
    g420: {type: steel, fy: 420, fu: 630, eu: 0.12}
  wall:
    height: 2400
    cap: 0
    legs:
      - from: [0, 0]
        to: [2500, 0]
        thickness: 80
        concrete: c30
        curtains: 1
        eccentricity: 5                        # vertical bars lie beside the horizontal ones
        vertical: {steel: g420, diameter: 8, spacing: 200}
        horizontal: {steel: g420, diameter: 8, spacing: 150}
        zones:
          - {from: 0, to: 300, vertical: {steel: g420, diameter: 12, spacing: 100}}
          - {from: 2200, to: 2500, vertical: {steel: g420, diameter: 12, spacing: 100}}
  mesh: {size: 200}
  stages:
    - {type: gravity, axial: 300}
    - {type: cyclic, drifts: [0.25%, 0.5%, 0.75%, 1%, 1.25%, 1.5%, 2%], shear_span: 7500}
