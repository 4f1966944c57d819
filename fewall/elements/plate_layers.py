"""Integration of steel plate layers, lane by lane. The points of element `e` are `points[starts[e]:starts[e + 1]]`."""

from __future__ import annotations

from fewall.arrays import Floats, Ints, Record, Records, record
from fewall.elements.solid_layers import Triple, add_resultant, strain_at
from fewall.elements.vectors import mix, times
from fewall.jit import inline, kernel
from fewall.materials import plate

POINT = record("offset", "volume", integers=("element", "gauss", "law"))


@inline
def strain_of(point: Record, element: Record, amplitudes: Floats) -> Triple:
    strain = strain_at(element, point.gauss, amplitudes, 0)
    if point.offset == 0.0:
        return strain
    return mix(1.0, strain, point.offset, strain_at(element, point.gauss, amplitudes, 5))


@kernel
def respond(
    own: Ints,
    members: Ints,
    starts: Ints,
    points: Records,
    elements: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    resultants: Floats,
    sections: Floats,
) -> None:
    """Add to the mode forces, and set the plates' section moduli. No state changes."""
    for b in own:
        sections[b] = 0.0
        for lane, e in enumerate(members[b]):
            for k in range(starts[e], starts[e + 1] if e >= 0 else 0):
                point, weight = points[k], points[k].volume
                strain = strain_of(point, elements[e], amplitudes[b, :, lane])
                stress, tangent = plate.respond(*strain, laws[point.law], states[k])
                for order in range(3 if amplitudes.shape[1] > 5 else 1):
                    if order < 2:
                        add_resultant(
                            elements[e], point.gauss, times(weight, stress), resultants[b, :, lane], 5 * order
                        )
                    for c in range(6):
                        sections[b, 18 * point.gauss + 6 * order + c, lane] += weight * tangent[c]
                    weight *= point.offset


@kernel
def advance(
    own: Ints,
    members: Ints,
    starts: Ints,
    points: Records,
    elements: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    lag: Floats,
) -> None:
    """Move the states to these amplitudes. Adds to `lag` as the bars do."""
    for b in own:
        for lane, e in enumerate(members[b]):
            for k in range(starts[e], starts[e + 1] if e >= 0 else 0):
                point = points[k]
                strain = strain_of(point, elements[e], amplitudes[b, :, lane])
                work, change = plate.advance(*strain, laws[point.law], states[k])
                lag[b, 0, lane] += point.volume * work
                lag[b, 1, lane] += point.volume * change
