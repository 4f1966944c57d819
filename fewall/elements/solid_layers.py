"""The concrete layers of a shell or membrane, at 2 × 2 Gauss points: their stiffness and their history.

The layers of element `e` are `layers[element.first_layer:][:element.layer_count]`; their states start at
`element.first_state`, Gauss point by Gauss point. `moduli` is (elements, 4, 2, 3, 6): for each Gauss point,
the firm and the softening part of ∫D, ∫D·z and ∫D·z², each a packed symmetric 3 × 3 matrix.
"""

from __future__ import annotations

from fewall.arrays import Floats, Record, Records, record
from fewall.elements.neighbourhood import OPENING
from fewall.elements.vectors import ZERO, dot, mix, times
from fewall.jit import inline, kernel
from fewall.materials import concrete

SPALLED = 0.5  # crushing at which the cover no longer holds the bars
PACKED = ((0, 1, 2), (1, 3, 4), (2, 4, 5))

LAYER = record("offset", "thickness", integers=("law", "core"))
ELEMENT = record(
    "xx",  # squared-size tensor, for the crack band
    "yy",
    "xy",
    integers=("first_layer", "layer_count", "first_state"),
    weight=4,
    lever_3=4,  # η of each Gauss point, from the centroid: the lever of mode 3
    lever_4=4,
    stretch_3=3,
    stretch_4=3,
)
Triple = tuple[float, float, float]
Packed = tuple[float, float, float, float, float, float]
NONE = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inline
def strain_at(element: Record, point: int, amplitudes: Floats, e: int, lead: int) -> Triple:
    """Membrane strain (`lead` 0) or curvature (`lead` 5) at a Gauss point."""
    a, b = element.lever_3[point] * amplitudes[e, lead + 3], element.lever_4[point] * amplitudes[e, lead + 4]
    return (
        amplitudes[e, lead] + a * element.stretch_3[0] + b * element.stretch_4[0],
        amplitudes[e, lead + 1] + a * element.stretch_3[1] + b * element.stretch_4[1],
        amplitudes[e, lead + 2] + a * element.stretch_3[2] + b * element.stretch_4[2],
    )


@inline
def add_resultant(element: Record, point: int, force: Triple, resultants: Floats, e: int, lead: int) -> None:
    """The transpose of `strain_at`."""
    for i in range(3):
        resultants[e, lead + i] += force[i]
        resultants[e, lead + 3] += force[i] * element.lever_3[point] * element.stretch_3[i]
        resultants[e, lead + 4] += force[i] * element.lever_4[point] * element.stretch_4[i]


@inline
def plus(a: Packed, weight: float, b: Packed) -> Packed:
    return (
        a[0] + weight * b[0],
        a[1] + weight * b[1],
        a[2] + weight * b[2],
        a[3] + weight * b[3],
        a[4] + weight * b[4],
        a[5] + weight * b[5],
    )


@kernel
def start(elements: Records, layers: Records, laws: Records, states: Records) -> None:
    for element in elements:
        for k in range(4 * element.layer_count):
            law = laws[layers[element.first_layer + k % element.layer_count].law]
            concrete.start(element, law, states[element.first_state + k])


@inline
def modulus_times(d: Packed, a: Triple) -> Triple:
    return dot((d[0], d[1], d[2]), a), dot((d[1], d[3], d[4]), a), dot((d[2], d[4], d[5]), a)


@inline
def packed_at(moduli: Floats, e: int, point: int, part: int, order: int) -> Packed:
    return (
        moduli[e, point, part, order, 0],
        moduli[e, point, part, order, 1],
        moduli[e, point, part, order, 2],
        moduli[e, point, part, order, 3],
        moduli[e, point, part, order, 4],
        moduli[e, point, part, order, 5],
    )


@inline
def put_pair(tangent: Floats, e: int, row: int, column: int, i: int, j: int, value: float) -> None:
    """An entry of a symmetric 5 × 5 block of the symmetric tangent."""
    tangent[e, row + i, column + j] = tangent[e, row + j, column + i] = value
    tangent[e, column + j, row + i] = tangent[e, column + i, row + j] = value


@kernel
def stiffen(first: int, last: int, elements: Records, moduli: Floats, softening: float, tangent: Floats) -> None:
    """Set the stiffness of the modes; `softening` weights the negative moduli, from 0 (none) to 1 (all)."""
    for e in range(first, last):
        element = elements[e]
        s3 = element.stretch_3[0], element.stretch_3[1], element.stretch_3[2]
        s4 = element.stretch_4[0], element.stretch_4[1], element.stretch_4[2]
        for order in range(moduli.shape[3]):
            mean, with_3, with_4, k33, k34, k44 = NONE, ZERO, ZERO, 0.0, 0.0, 0.0
            for point in range(4):
                d = plus(packed_at(moduli, e, point, 0, order), softening, packed_at(moduli, e, point, 1, order))
                a, b = times(element.lever_3[point], s3), times(element.lever_4[point], s4)
                da, db = modulus_times(d, a), modulus_times(d, b)
                mean, with_3, with_4 = plus(mean, 1.0, d), mix(1.0, with_3, 1.0, da), mix(1.0, with_4, 1.0, db)
                k33, k34, k44 = k33 + dot(a, da), k34 + dot(a, db), k44 + dot(b, db)
            row, column = 5 * (order // 2), 5 * ((order + 1) // 2)
            for i in range(3):
                for j in range(i, 3):
                    put_pair(tangent, e, row, column, i, j, mean[PACKED[i][j]])
                put_pair(tangent, e, row, column, i, 3, with_3[i])
                put_pair(tangent, e, row, column, i, 4, with_4[i])
            put_pair(tangent, e, row, column, 3, 3, k33)
            put_pair(tangent, e, row, column, 3, 4, k34)
            put_pair(tangent, e, row, column, 4, 4, k44)


@kernel
def advance(
    first: int,
    last: int,
    elements: Records,
    layers: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    surroundings: Records,
    lag: Floats,
) -> None:
    """Move the states to these amplitudes. `lag` (elements, 2) gets the work, and its change from thawing."""
    bends = amplitudes.shape[1] > 5
    for e in range(first, last):
        element = elements[e]
        around = surroundings[e]
        dilution = min(around.mean_opening / around.value[OPENING], 1.0) if around.value[OPENING] > 0.0 else 1.0
        lag[e, 0] = lag[e, 1] = 0.0
        for point in range(4 if element.layer_count else 0):
            ex, ey, gxy = strain_at(element, point, amplitudes, e, 0)
            kx, ky, kxy = strain_at(element, point, amplitudes, e, 5) if bends else (0.0, 0.0, 0.0)
            middle = element.first_state + point * element.layer_count + element.layer_count // 2
            cracked = states[middle].poisson == 0.0  # a crack that has reached the mid-plane runs through
            for k in range(element.layer_count):
                layer = layers[element.first_layer + k]
                z, state = layer.offset, states[element.first_state + point * element.layer_count + k]
                work, change = concrete.advance(
                    ex + z * kx, ey + z * ky, gxy + z * kxy, dilution, element, laws[layer.law], state
                )
                if bends and cracked:  # else a stretched wall would crack on alternate faces, row by row
                    concrete.crack(
                        max(ex - state.plastic_strain[0], ey - state.plastic_strain[1]), laws[layer.law], state
                    )
                if not layer.core:
                    around.spalled = max(around.spalled, min(concrete.crushing(laws[layer.law], state) / SPALLED, 1.0))
                lag[e, 0] += layer.thickness * element.weight[point] * work
                lag[e, 1] += layer.thickness * element.weight[point] * change
