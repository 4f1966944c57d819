# Building 1 of Paipa (2017), with his final sizes, masses and prices. docs/alternatives.md says what is inferred.
fewall: 1
title: "Paipa 1: frames"
units: {length: m, force: kN, stress: MPa}

materials:
  c28: {type: concrete, fc: 28}
  c35: {type: concrete, fc: 35}
  bars: {type: steel, fy: 420}

building:
  storeys: [3, 3, 3, 3, 3, 3, 3, 3]
  floors:                                      # the dead load holds the ribbed slab
    - {outline: [[0, 0], [45, 0], [45, 37.5], [0, 37.5]], dead: 7.6 kPa, live: 1.8 kPa}
  sections:                                    # the ratios give his weights of bars, hoops included
    column: {type: rectangle, width: 0.7, depth: 2.5, concrete: c35, bars: {steel: bars, ratio: 2.45%}}
    beam: {type: rectangle, width: 0.4, depth: 0.5, concrete: c28, bars: {steel: bars, ratio: 1.79%}}
  beams:
    - {from: [0, 0], to: [45, 0], section: beam}
    - {from: [0, 7.5], to: [45, 7.5], section: beam}
    - {from: [0, 15], to: [45, 15], section: beam}
    - {from: [0, 22.5], to: [45, 22.5], section: beam}
    - {from: [0, 30], to: [45, 30], section: beam}
    - {from: [0, 37.5], to: [45, 37.5], section: beam}
    - {from: [0, 0], to: [0, 37.5], section: beam}
    - {from: [7.5, 0], to: [7.5, 37.5], section: beam}
    - {from: [15, 0], to: [15, 37.5], section: beam}
    - {from: [22.5, 0], to: [22.5, 37.5], section: beam}
    - {from: [30, 0], to: [30, 37.5], section: beam}
    - {from: [37.5, 0], to: [37.5, 37.5], section: beam}
    - {from: [45, 0], to: [45, 37.5], section: beam}
  columns:
    - {name: A1, at: [0, 0], section: column, angle: 90}
    - {name: A2, at: [0, 7.5], section: column, angle: 90}
    - {name: A3, at: [0, 15], section: column, angle: 90}
    - {name: A4, at: [0, 22.5], section: column, angle: 90}
    - {name: A5, at: [0, 30], section: column, angle: 90}
    - {name: A6, at: [0, 37.5], section: column, angle: 90}
    - {name: B1, at: [7.5, 0], section: column}
    - {name: B2, at: [7.5, 7.5], section: column, angle: 90}
    - {name: B3, at: [7.5, 15], section: column, angle: 90}
    - {name: B4, at: [7.5, 22.5], section: column, angle: 90}
    - {name: B5, at: [7.5, 30], section: column, angle: 90}
    - {name: B6, at: [7.5, 37.5], section: column}
    - {name: C1, at: [15, 0], section: column}
    - {name: C2, at: [15, 7.5], section: column}
    - {name: C3, at: [15, 15], section: column}
    - {name: C4, at: [15, 22.5], section: column}
    - {name: C5, at: [15, 30], section: column}
    - {name: C6, at: [15, 37.5], section: column}
    - {name: D1, at: [22.5, 0], section: column}
    - {name: D2, at: [22.5, 7.5], section: column}
    - {name: D3, at: [22.5, 15], section: column}
    - {name: D4, at: [22.5, 22.5], section: column}
    - {name: D5, at: [22.5, 30], section: column}
    - {name: D6, at: [22.5, 37.5], section: column}
    - {name: E1, at: [30, 0], section: column}
    - {name: E2, at: [30, 7.5], section: column}
    - {name: E3, at: [30, 15], section: column}
    - {name: E4, at: [30, 22.5], section: column}
    - {name: E5, at: [30, 30], section: column}
    - {name: E6, at: [30, 37.5], section: column}
    - {name: F1, at: [37.5, 0], section: column}
    - {name: F2, at: [37.5, 7.5], section: column, angle: 90}
    - {name: F3, at: [37.5, 15], section: column, angle: 90}
    - {name: F4, at: [37.5, 22.5], section: column, angle: 90}
    - {name: F5, at: [37.5, 30], section: column, angle: 90}
    - {name: F6, at: [37.5, 37.5], section: column}
    - {name: G1, at: [45, 0], section: column, angle: 90}
    - {name: G2, at: [45, 7.5], section: column, angle: 90}
    - {name: G3, at: [45, 15], section: column, angle: 90}
    - {name: G4, at: [45, 22.5], section: column, angle: 90}
    - {name: G5, at: [45, 30], section: column, angle: 90}
    - {name: G6, at: [45, 37.5], section: column, angle: 90}

seismic:
  spectrum: {type: nsr10, Aa: 0.15, Av: 0.15, soil: D, R: 5}
  weights: [22482.5, 22482.5, 22482.5, 22482.5, 22482.5, 22482.5, 22482.5, 17286.8]

design: {ductility: DMO}

prices:
  currency: COP
  materials: {c28: 420074, c35: 484334, bars: 2200}
