fewall: 1
title: Two-storey L wall from gmsh, with triangles in its flange
units: {length: mm, force: kN, stress: MPa}
materials:
  c30: {type: concrete, fc: 30}
  g420: {type: steel, fy: 420, fu: 630, eu: 0.1}
wall: {storeys: [2500, 2500]}
mesh:
  file: l_wall.msh
  unit: m
  sections:
    web: &section
      thickness: 150
      concrete: c30
      vertical: {steel: g420, diameter: 10, spacing: 150}
      horizontal: {steel: g420, diameter: 8, spacing: 150}
    flange: *section
stages:
  - {type: gravity, axial: 600}
  - {type: pushover, to_drift: 1%}
