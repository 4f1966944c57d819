"""Integration of steel plate layers. The points of element `e` are `points[starts[e]:starts[e + 1]]`."""

from __future__ import annotations

from fewall.arrays import Floats, Ints, Record, Records, record
from fewall.elements.solid_layers import Triple, add_resultant, strain_at
from fewall.elements.vectors import mix, times
from fewall.jit import inline, kernel
from fewall.materials import plate

POINT = record("offset", "volume", integers=("element", "gauss", "law"))


@inline
def strain_of(point: Record, elements: Records, amplitudes: Floats) -> Triple:
    e = point.element
    strain = strain_at(elements[e], point.gauss, amplitudes, e, 0)
    if point.offset == 0.0:
        return strain
    return mix(1.0, strain, point.offset, strain_at(elements[e], point.gauss, amplitudes, e, 5))


@kernel
def respond(
    first: int,
    last: int,
    starts: Ints,
    points: Records,
    elements: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    resultants: Floats,
    moduli: Floats,
) -> None:
    """Add to the mode forces and section moduli of the concrete. No state changes."""
    for k in range(starts[first], starts[last]):
        point = points[k]
        e, weight, (ex, ey, gxy) = point.element, point.volume, strain_of(point, elements, amplitudes)
        stress, tangent = plate.respond(ex, ey, gxy, laws[point.law], states[k])
        for order in range(moduli.shape[3]):
            if order < 2:
                add_resultant(elements[e], point.gauss, times(weight, stress), resultants, e, 5 * order)
            for c in range(6):
                moduli[e, point.gauss, 0, order, c] += weight * tangent[c]
            weight *= point.offset


@kernel
def advance(
    first: int,
    last: int,
    starts: Ints,
    points: Records,
    elements: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    lag: Floats,
) -> None:
    """Move the states to these amplitudes. Adds to `lag` as the bars do."""
    for k in range(starts[first], starts[last]):
        point = points[k]
        ex, ey, gxy = strain_of(point, elements, amplitudes)
        work, change = plate.advance(ex, ey, gxy, laws[point.law], states[k])
        lag[point.element, 0] += point.volume * work
        lag[point.element, 1] += point.volume * change
