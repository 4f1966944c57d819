# A whole building, for 'fewall show', 'fewall demand' and 'fewall check --code nsr10'; with stages, for 'fewall run'.
fewall: 1                                      # format version
title: Five storeys of walls and frames
units: {length: m, force: kN, stress: MPa}     # of bare numbers and of results; 250 mm or 4200 kgf/cm2 also work

materials:
  c28: {type: concrete, fc: 28}                # weight: 24 kN/m3 unless given
  g420: {type: steel, fy: 420}
  a572: {type: steel, fy: 345}

building:                                      # or, for an ETABS model, only: {etabs: model.e2k}
  storeys: [3.2, 2.8, 2.8, 2.8, 2.8]           # from the lowest
  floors:                                      # rigid in plan; walls and members add their own weight
    - {outline: &plan [[0, 0], [18, 0], [18, 12], [0, 12]], dead: 6 kPa, live: 1.8 kPa, storeys: 1-4}
    - {outline: *plan, dead: 5 kPa, live: 1 kPa, storeys: 5}
    # slab: {thickness: 0.15, concrete: c28} makes a floor bend, and adds its weight
  walls:
    - name: West
      legs:
        - &leg
          from: [0, 3.5]
          to: [0, 8.5]
          thickness: 0.3
          concrete: c28
          vertical: {steel: g420, diameter: 16 mm, spacing: 200 mm}
          horizontal: {steel: g420, diameter: 12 mm, spacing: 150 mm}
          zones:
            - &end
              from: 0
              to: 0.6
              vertical: {steel: g420, ratio: 1.5%, diameter: 19 mm}
              hoops: {steel: g420, ratio: 1.3%, spacing: 90 mm, ties: 140 mm, diameter: 10 mm}
            - {<<: *end, from: 4.4, to: 5}
          # openings: [{from: 2, to: 3, height: 2.1, storeys: all}]
    - {name: East, legs: [{<<: *leg, from: [18, 3.5], to: [18, 8.5]}]}
    - {name: South, legs: [{<<: *leg, from: [6.5, 0], to: [11.5, 0]}]}
    - {name: North, legs: [{<<: *leg, from: [6.5, 12], to: [11.5, 12]}]}
  sections:                                    # also tube, i, circle and general
    column: {type: rectangle, width: 0.4, depth: 0.4, concrete: c28, bars: {steel: g420, ratio: 1.2%}}
    beam: {type: rectangle, width: 0.3, depth: 0.45, concrete: c28, bars: {steel: g420, ratio: 1%}}
    brace: {type: shape, name: W8X31, steel: a572}
  columns:                                     # a column's depth lies along X, unless it has an angle
    - {at: [0, 0], section: column}
    - {at: [18, 0], section: column}
    - {at: [18, 12], section: column}
    - {at: [0, 12], section: column}
    - {at: [6.5, 6], section: column}
    - {at: [11.5, 6], section: column}
  beams:                                       # each is joined to the columns and the walls that it passes
    - {from: [0, 0], to: [18, 0], section: beam}
    - {from: [0, 6], to: [18, 6], section: beam}             # releases: pinned; rigid_ends: true; stiffness: 0.5
    - {from: [0, 12], to: [18, 12], section: beam}
    - {from: [0, 0], to: [0, 12], section: beam}
    - {from: [18, 0], to: [18, 12], section: beam}
  braces:                                      # x, v, inverted_v or single
    - {from: [6.5, 6], to: [11.5, 6], section: brace, pattern: inverted_v}

seismic:
  spectrum: {type: nsr10, Aa: 0.25, Av: 0.25, soil: C, R: 5}
  # spectrum: {type: nch433, zone: 2, soil: B}
  method: modal                                # or static

design: {ductility: DES, system: combined}

prices:                                        # a cubic metre of concrete, or a kilogram of steel
  currency: USD
  materials: {c28: 130, g420: 1.1, a572: 2.2}

# analysis: {geometry: p_delta}                # these let 'fewall run' push the building
# stages:
#   - {type: gravity}                          # the dead load and a quarter of the live load
#   - {type: pushover, direction: 90, to_drift: 2%}
