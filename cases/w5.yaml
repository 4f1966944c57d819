# Wall W5 of Vélez (2020): the twin of W4, with welded-wire mesh in place of the small bars.
# The mesh is lapped on ductile starter bars. cases/w4.yaml explains the other keys.
fewall: 1
title: Wall W5 of Vélez (2020)
units: {length: mm, force: kN, stress: MPa}

materials:
  concrete: {type: concrete, fc: 40.1, ft: 3.3, fr: 4.95}
  no2: {type: steel, fy: 563, fu: 691, eu: 0.06}
  no4: {type: steel, fy: 419, fu: 630, eu: 0.10}
  wire: {type: steel, form: mesh, fy: 723, fu: 759}    # cold-drawn: no plateau, and brittle

wall:
  height: 2400
  cap: 0
  legs:
    - name: web
      from: [0, 0]
      to: [2450, 0]
      thickness: 100
      concrete: concrete
      curtains: 1
      vertical: {steel: wire, diameter: 7, spacing: 150}
      horizontal: {steel: wire, diameter: 7, spacing: 150}
      splices:
        - length: 400
          starters: {steel: no2, diameter: 0.25 in, spacing: 120}   # spacing assumed to be that of W4
    - name: flange
      from: [2450, -175]
      to: [2450, 175]
      thickness: 100
      concrete: concrete
      curtains: 1
      horizontal: {steel: wire, diameter: 7, spacing: 150}
      bars:
        - {at: 45, area: 127, steel: no4}
        - {at: 175, area: 127, steel: no4}
        - {at: 305, area: 127, steel: no4}
      splices: [{length: 700}]

stages:
  - {type: gravity, axial: 470}
  - type: cyclic
    drifts: [0.017%, 0.033%, 0.05%, 0.067%, 0.083%, 0.10%, 0.13%, 0.17%, 0.33%, 0.42%, 0.50%, 0.83%, 1.17%]
    cycles: 2
    shear_span: 5200
