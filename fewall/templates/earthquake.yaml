# A wall under a ground motion, for 'fewall run', 'fewall ida' and 'fewall calibrate'.
fewall: 1                                      # format version
title: Six-storey wall under an earthquake
units: {length: mm, force: kN, stress: MPa}    # of bare numbers and of results; times are in seconds

materials:
  c28: {type: concrete, fc: 28}
  g420: {type: steel, fy: 420}

wall:
  storeys: [2600, 2600, 2600, 2600, 2600, 2600]
  legs:
    - name: web
      from: [0, 0]
      to: [4500, 0]
      thickness: 300
      concrete: c28
      vertical: {steel: g420, diameter: 12, spacing: 250}
      horizontal: {steel: g420, diameter: 12, spacing: 200}
      zones:
        - &end
          from: 0
          to: 600
          vertical: {steel: g420, ratio: 1.6%, diameter: 19}
          hoops: {steel: g420, ratio: 1.3%, spacing: 90, ties: 140}
        - {<<: *end, from: 3900, to: 4500}

# analysis: {geometry: nonlinear}              # for P-delta and out-of-plane buckling; several times slower

seismic:
  weights: 5000                                # the mass that this wall braces: the total, or one for each floor
  spectrum: {type: nsr10, Aa: 0.25, Av: 0.25, soil: C, R: 5}   # optional

stages:
  - {type: gravity, axial: 2400}
  - type: earthquake
    record: {file: earthquake.csv}             # artificial: replace it. 'fewall record FILE' lists a file's channels
    # record: {file: llolleo1002271.v1, channel: T}
    # record: {file: one_column.txt, unit: cm/s2, dt: 0.01}   # only where the file states neither
    scale: {spectrum: 1}                       # to the spectrum above; or a factor, such as 2; or {sa: 0.8} in g
    damping: {type: modal, ratio: 2.5%}
  # - {type: earthquake, record: {file: aftershock.AT2}}      # goes on from the damaged wall
