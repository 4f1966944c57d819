fewall: 1
title: Six storeys of walls, frames and steel braces; with bars
units: {length: mm, force: kN, stress: MPa}
materials:
  c28: {type: concrete, fc: 28}
  g420: {type: steel, fy: 420}
  a500: {type: steel, fy: 350}
building:
  storeys: [3600, 3000, 3000, 3000, 3000, 3000]
  self_weight: false
  floors:
    - {outline: [[0, 0], [18000, 0], [18000, 12000], [0, 12000]], dead: 8 kPa, live: 2 kPa}
  walls:
    - name: M1
      legs:
        - &leg {from: [0, 4000], to: [0, 8000], thickness: 200, concrete: c28,
                vertical: {steel: g420, ratio: 0.005}, horizontal: {steel: g420, ratio: 0.004}}
    - name: M2
      legs:
        - {<<: *leg, from: [9000, 4000], to: [9000, 7000]}
        - {<<: *leg, from: [9000, 7000], to: [12000, 7000]}
  sections:
    C1: {type: rectangle, width: 400, depth: 600, concrete: c28,
         bars: {steel: g420, ratio: 2%}, hoops: {steel: g420, ratio: 1%, spacing: 100}}   # a column's depth lies along X
    V1: {type: rectangle, width: 300, depth: 550, concrete: c28,
         bars: {steel: g420, ratio: 1.5%}, hoops: {steel: g420, ratio: 0.6%, spacing: 120}}
    T1: {type: tube, width: 150, depth: 150, wall: 8, steel: a500}
  columns:
    - {at: [0, 0], section: C1}
    - {at: [6000, 0], section: C1}
    - {at: [12000, 0], section: C1}
    - {at: [18000, 0], section: C1}
    - {at: [18000, 6000], section: C1}
    - {at: [18000, 12000], section: C1}
    - {at: [12000, 12000], section: C1}
    - {at: [6000, 12000], section: C1}
    - {at: [0, 12000], section: C1}
  beams:   # a beam is cut at each column that it passes
    - {from: [0, 0], to: [18000, 0], section: V1}
    - {from: [18000, 0], to: [18000, 12000], section: V1}
    - {from: [0, 12000], to: [18000, 12000], section: V1}
  braces:
    - {from: [18000, 0], to: [18000, 6000], section: T1, pattern: x}
analysis: {base: fixed, geometry: p_delta}
seismic:
  spectrum: {type: nsr10, Aa: 0.25, Av: 0.25, soil: C, R: 5}
stages:
  - {type: gravity}
  - {type: pushover, direction: 90, to_drift: 1.2%}
