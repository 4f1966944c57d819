# Wall W4 of Vélez (2020), tested at Universidad EIA (Blandón et al.): a full-size thin T wall
# with one curtain of ductile bars, lapped at the base. docs/case-file.md lists every key.
fewall: 1                                      # format version
title: Wall W4 of Vélez (2020)
units: {length: mm, force: kN, stress: MPa}    # of bare numbers, and of the results

materials:                                     # as tested; only fc and fy are required
  concrete: {type: concrete, fc: 39.1, ft: 3.3, fr: 4.95}   # ft: two thirds of the modulus of rupture
  no2: {type: steel, fy: 563, fu: 691, eu: 0.06}
  no4: {type: steel, fy: 419, fu: 630, eu: 0.10}

wall:
  height: 2400                                 # clear height
  cap: 0                                       # a rigid loading beam; displacement was measured under it
  legs:                                        # centre lines in plan; legs that touch are joined
    - name: web
      from: [0, 0]
      to: [2450, 0]                            # to the flange's centre line: 2500 overall
      thickness: 100
      concrete: concrete
      curtains: 1                              # on the mid-plane
      vertical: {steel: no2, diameter: 0.25 in, spacing: 120}     # any number may carry its own unit
      horizontal: {steel: no2, diameter: 0.25 in, spacing: 120}
      splices: [{length: 350}]                 # lapped on starter bars of the same kind
    - name: flange
      from: [2450, -175]
      to: [2450, 175]
      thickness: 100
      concrete: concrete
      curtains: 1
      horizontal: {steel: no2, diameter: 0.25 in, spacing: 120}
      bars:                                    # single bars, by their distance along the leg
        - {at: 45, area: 127, steel: no4}
        - {at: 175, area: 127, steel: no4}
        - {at: 305, area: 127, steel: no4}
      splices: [{length: 700}]

gauges:                                        # each adds its elongation and strain to curve.csv
  - {name: web_edge, from: [0, 0, 0], to: [0, 0, 2400]}

stages:
  - {type: gravity, axial: 470}                # compression is positive
  - type: cyclic                               # +X first, which compresses the flange
    drifts: [0.017%, 0.033%, 0.05%, 0.067%, 0.083%, 0.10%, 0.13%, 0.17%, 0.33%, 0.42%, 0.50%, 0.83%, 1.17%]
    cycles: 2
    shear_span: 5200                           # M/V at the base: the rig added a moment at the top
