fewall: 1
title: Rectangular wall from gmsh
units: {length: mm, force: kN, stress: MPa}
materials:
  c30: {type: concrete, fc: 30}
  g420: {type: steel, fy: 420, fu: 630, eu: 0.1}
wall: {height: 2400, cap: 0}
mesh:
  file: rectangle.msh
  sections:
    web:
      thickness: 120
      concrete: c30
      vertical: {steel: g420, ratio: 0.5%, diameter: 8}
      horizontal: {steel: g420, ratio: 0.5%, diameter: 8}
    ends:
      thickness: 120
      concrete: c30
      vertical: {steel: g420, ratio: 2%, diameter: 12}
      horizontal: {steel: g420, ratio: 0.5%, diameter: 8}
      hoops: {steel: g420, ratio: 1.2%, spacing: 60}
  supports: {base: fixed}
stages:
  - {type: gravity, axial: 300}
  - {type: pushover, to_drift: 1%}
