"""Integration of the concrete across a joint, at two Gauss points along each element.

Modes 0 and 1 are the mean opening and its change along the element, 2 and 3 those of the slip along the leg;
in a shell, 5 and 6 are those of the opening's gradient through the thickness, 7 and 8 of the slip across.
"""

from __future__ import annotations

import math

from fewall.arrays import Floats, Ints, Record, Records, record
from fewall.jit import inline, kernel
from fewall.materials import interface

OPENING, ALONG, TILT, ACROSS = 0, 2, 5, 7
LEVERS = (-1 / math.sqrt(3), 1 / math.sqrt(3))
FLOOR = 1e-6  # least stiffness in the iteration matrix, over the elastic one; never in the tractions
YIELDED_DOWEL = 0.9 / 1.3  # share of its dowel strength that a yielded bar keeps (κ2, fib Model Code 2010)
KINKED = 0.3  # sine of the steepest kink
ELEMENT = record("area", "thickness", *(interface.LAW.names or ()))


@inline
def at(amplitudes: Floats, e: int, mode: int, lever: float) -> float:
    return amplitudes[e, mode] + lever * amplitudes[e, mode + 1] if mode < amplitudes.shape[1] else 0.0


@inline
def add_force(resultants: Floats, e: int, mode: int, lever: float, force: float) -> None:
    if mode < resultants.shape[1]:
        resultants[e, mode] += force
        resultants[e, mode + 1] += lever * force


@inline
def add_stiffness(tangents: Floats, at: tuple[int, int], row: int, column: int, lever: float, value: float) -> None:
    part, e = at
    if max(row, column) < tangents.shape[2]:
        for i in range(2):
            for j in range(2):
                tangents[part, e, row + i, column + j] += value * lever ** (i + j)
                if row != column:
                    tangents[part, e, column + j, row + i] += value * lever ** (i + j)


@kernel
def respond(
    elements: Records,
    through: Floats,
    widest: Floats,
    states: Records,
    amplitudes: Floats,
    resultants: Floats,
    tangents: Floats,
) -> None:
    """Set the mode forces, and the firm and the softening part of the modes' stiffness.

    `through` holds the (offset, weight) of the points in a unit thickness, `widest` their largest openings.
    """
    resultants[:] = 0.0
    tangents[:] = 0.0
    for e in range(len(elements)):
        law = elements[e]
        for point in range(2):
            lever, area, floor = LEVERS[point], law.area / 2, FLOOR * law.stiffness
            for k in range(len(through)):
                z, weight = through[k, 0] * law.thickness, through[k, 1] * area
                opening = at(amplitudes, e, OPENING, lever) + z * at(amplitudes, e, TILT, lever)
                traction, slope = interface.normal(opening, widest[e, point, k], law)
                add_force(resultants, e, OPENING, lever, weight * traction)
                add_force(resultants, e, TILT, lever, weight * traction * z)
                for part in range(2 if slope < 0.0 else 1):
                    stiffness = weight * (slope if part else max(slope, floor))
                    add_stiffness(tangents, (part, e), OPENING, OPENING, lever, stiffness)
                    add_stiffness(tangents, (part, e), OPENING, TILT, lever, stiffness * z)
                    add_stiffness(tangents, (part, e), TILT, TILT, lever, stiffness * z * z)
            slips = at(amplitudes, e, ALONG, lever), at(amplitudes, e, ACROSS, lever)
            along, across, k_along, k_mixed, k_across = interface.shear(*slips, law, states[e, point])
            add_force(resultants, e, ALONG, lever, area * along)
            add_force(resultants, e, ACROSS, lever, area * across)
            add_stiffness(tangents, (0, e), ALONG, ALONG, lever, area * (k_along + floor))
            add_stiffness(tangents, (0, e), ALONG, ACROSS, lever, area * k_mixed)
            add_stiffness(tangents, (0, e), ACROSS, ACROSS, lever, area * (k_across + floor))


@inline
def bars_across(
    first: int, last: int, slip: float, fibres: Records, laws: Records, states: Records
) -> tuple[float, float]:
    """The force that these bars have left below yield, and their resistance to this largest `slip`.

    A bar's strength as a dowel falls with its axial stress (Dulácska 1972), and as slip breaks out the concrete
    round it; a kinked bar also pulls back.
    """
    reserve = dowels = 0.0
    for k in range(first, last):
        law, state = laws[fibres[k].law], states[k]
        area = state.intact * fibres[k].volume / law.anchorage
        reserve += area * max(law.yield_strength - state.stress, 0.0)
        unspent = math.sqrt(max(1.0 - (state.stress / law.yield_strength) ** 2, YIELDED_DOWEL**2))
        dowels += area * law.dowel_strength * unspent * interface.fading(slip * law.dowel_wear)
        dowels += area * law.yield_strength * min(slip / law.anchorage, KINKED)
    return reserve, dowels


@inline
def press(e: int, point: int, law: Record, through: Floats, widest: Floats, amplitudes: Floats) -> float:
    """Update the largest openings; returns the mean contact pressure."""
    pressure = 0.0
    for k in range(len(through)):
        tilt = through[k, 0] * law.thickness * at(amplitudes, e, TILT, LEVERS[point])
        opening = at(amplitudes, e, OPENING, LEVERS[point]) + tilt
        widest[e, point, k] = max(widest[e, point, k], opening)
        pressure += through[k, 1] * law.stiffness * max(-opening, 0.0)
    return pressure


@kernel
def advance(
    elements: Records,
    through: Floats,
    widest: Floats,
    states: Records,
    amplitudes: Floats,
    starts: Ints,
    fibres: Records,
    laws: Records,
    bar_states: Records,
    lag: Floats,
) -> None:
    """Move the states to these amplitudes, once the bars have moved. Adds to `lag` as the shells do."""
    for e in range(len(elements)):
        law = elements[e]
        farthest = max(states[e, 0].farthest, states[e, 1].farthest)
        reserve, dowels = bars_across(starts[e], starts[e + 1], farthest, fibres, laws, bar_states)
        for point in range(2):
            lever, state = LEVERS[point], states[e, point]
            pressure = press(e, point, law, through, widest, amplitudes)
            along, across = at(amplitudes, e, ALONG, lever), at(amplitudes, e, ACROSS, lever)
            before = interface.shear(along, across, law, state)
            wide = widest[e, point, len(through) // 2]
            interface.advance(along, across, wide, pressure, reserve / law.area, dowels / law.area, law, state)
            after = interface.shear(along, across, law, state)
            compliance = law.area / 2 / (interface.SHEAR_STIFFNESS * law.stiffness)
            lag[e, 0] += compliance * (before[0] ** 2 + before[1] ** 2)
            lag[e, 1] += compliance * abs(before[0] ** 2 + before[1] ** 2 - after[0] ** 2 - after[1] ** 2)
