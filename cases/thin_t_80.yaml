# An 80 mm single-curtain T wall like TW1 of Rosso et al., which bowed out of its plane.
#   fewall stability cases/thin_t_80.yaml
# From Vélez (2020): the dimensions, the single curtain, the axial load ratio of 5% and M/(V·lw) = 3.7.
# Assumed: the strengths, all reinforcement, the curtain's eccentricity and the protocol.
fewall: 1
title: 80 mm T wall with one curtain, like TW1
units: {length: mm, force: kN, stress: MPa}

materials:
  concrete: {type: concrete, fc: 30}
  small: {type: steel, fy: 460, fu: 625, eu: 0.10}
  large: {type: steel, fy: 565, fu: 650, eu: 0.14}

wall:
  height: 2000
  cap: 0                              # the cap is held out of plane, as in the test
  legs:
    - name: web
      from: [0, 0]
      to: [2660, 0]                   # 2700 overall
      thickness: 80
      concrete: concrete
      curtains: 1
      eccentricity: 5                 # vertical bars lie beside the horizontal ones, off the mid-plane
      vertical: {steel: small, diameter: 6, spacing: 200}
      horizontal: {steel: small, diameter: 6, spacing: 200}
      zones:
        - {from: 0, to: 300, vertical: {steel: large, diameter: 16, spacing: 100}}   # three bars
    - name: flange
      from: [2660, -220]
      to: [2660, 220]
      thickness: 80
      concrete: concrete
      curtains: 1
      vertical: {steel: large, ratio: 0.02, diameter: 16}
      horizontal: {steel: small, diameter: 6, spacing: 200}

analysis: {geometry: nonlinear}       # with the default bow of a thousandth of the height

stages:
  - {type: gravity, axial: 367}
  - {type: cyclic, drifts: [0.1%, 0.25%, 0.35%, 0.5%, 0.75%, 1%], cycles: 1, shear_span: 10 m}
