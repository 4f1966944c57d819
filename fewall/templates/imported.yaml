# A wall meshed in gmsh. Its source lies beside it; after editing that, mesh it again with 'gmsh -2'.
fewall: 1                                      # format version
title: Wall with a window, from gmsh
units: {length: mm, force: kN, stress: MPa}    # of bare numbers and of results; 7.5 m or 4200 kgf/cm2 also work

materials:
  c28: {type: concrete, fc: 28}
  g420: {type: steel, fy: 420}

wall:
  height: 3000                                 # the mesh must reach from 0 to here
  cap: 0

mesh:
  file: imported.msh                           # gmsh 2.2 or 4.1, or Abaqus .inp
  unit: m                                      # of its coordinates
  up: y                                        # it was drawn in the X-Y plane
  sections:                                    # by physical group; every element needs one
    web:
      thickness: 150
      concrete: c28
      vertical: {steel: g420, diameter: 8, spacing: 150}
      horizontal: {steel: g420, diameter: 8, spacing: 150}
    ends:
      layers:                                  # or layer by layer, from the back face; bars take no thickness
        - {concrete: c28, thickness: 30}
        - {steel: g420, direction: vertical, diameter: 12, spacing: 100}
        - {steel: g420, direction: horizontal, diameter: 8, spacing: 150}
        - {concrete: c28, thickness: 90}
        - {steel: g420, direction: horizontal, diameter: 8, spacing: 150}
        - {steel: g420, direction: vertical, diameter: 12, spacing: 100}
        - {concrete: c28, thickness: 30}
  supports: {base: fixed}                      # the default is all that lies at height 0

stages:
  - type: load
    loads: [{group: top, per_length: [0, 0, -100 kN/m]}]
  - {type: pushover, to_drift: 1%}
