"""Integration of the concrete layers of a shell or membrane, at 2 × 2 Gauss points.

The layers of element `e` are `layers[element.first_layer:][:element.layer_count]`; their states start at
`element.first_state`, Gauss point by Gauss point. `moduli` is (elements, 4, 2, 3, 6): for each Gauss point,
the firm and the softening part of ∫D, ∫D·z and ∫D·z², each a packed symmetric 3 × 3 matrix.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Record, Records, record
from fewall.elements.neighbourhood import OPENING
from fewall.elements.vectors import ZERO, mix
from fewall.jit import inline, kernel
from fewall.materials import concrete, rubble

FLOOR = 1e-6  # least modulus in the iteration matrix, over the elastic one; never in the stresses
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


@inline
def store(packed: Packed, moduli: Floats, e: int, point: int, part: int, order: int) -> None:
    for i in range(6):
        moduli[e, point, part, order, i] = packed[i]


@inline
def at_point(ex: float, ey: float, gxy: float, law: Record, state: Record) -> tuple[Triple, Packed, Packed, bool]:
    """Stress, the firm and the softening part of the tangent, and whether there is a softening part."""
    stress, (t1, t2, t12, shear), (cos, sin) = concrete.respond(ex, ey, gxy, law, state)
    soft, softens, floor = NONE, t1 < 0.0 or t2 < 0.0 or shear < 0.0, FLOOR * law.modulus
    if softens:
        soft, t12 = concrete.rotate_moduli(min(t1, 0.0), min(t2, 0.0), t12, min(shear, 0.0), cos, sin), 0.0
    firm = concrete.rotate_moduli(max(t1, floor), max(t2, floor), t12, max(shear, floor), cos, sin)
    if state.rubble_stress > 0.0:
        loose, moduli, frame = rubble.respond(ex, ey, gxy, state)
        stress, firm = mix(1.0, stress, 1.0, loose), plus(firm, 1.0, concrete.rotate_moduli(*moduli, *frame))
    return stress, firm, soft, softens


@kernel
def start(elements: Records, layers: Records, laws: Records, states: Records) -> None:
    for element in elements:
        for k in range(4 * element.layer_count):
            law = laws[layers[element.first_layer + k % element.layer_count].law]
            concrete.start(element, law, states[element.first_state + k])


@kernel
def respond(
    first: int,
    last: int,
    elements: Records,
    layers: Records,
    laws: Records,
    states: Records,
    amplitudes: Floats,
    resultants: Floats,
    moduli: Floats,
) -> None:
    """Set the mode forces and section moduli from the mode amplitudes. No state changes."""
    bends = amplitudes.shape[1] > 5
    for e in range(first, last):
        element = elements[e]
        for m in range(resultants.shape[1]):
            resultants[e, m] = 0.0
        for point in range(4):
            ex, ey, gxy = strain_at(element, point, amplitudes, e, 0)
            kx, ky, kxy = strain_at(element, point, amplitudes, e, 5) if bends else (0.0, 0.0, 0.0)
            force = moment = ZERO
            firm0 = firm1 = firm2 = soft0 = soft1 = soft2 = NONE
            for k in range(element.layer_count):
                layer = layers[element.first_layer + k]
                law, state = laws[layer.law], states[element.first_state + point * element.layer_count + k]
                z, volume = layer.offset, layer.thickness * element.weight[point]
                stress, firm, soft, softens = at_point(ex + z * kx, ey + z * ky, gxy + z * kxy, law, state)
                force, firm0 = mix(1.0, force, volume, stress), plus(firm0, volume, firm)
                if bends:
                    moment = mix(1.0, moment, volume * z, stress)
                    firm1, firm2 = plus(firm1, volume * z, firm), plus(firm2, volume * z * z, firm)
                if softens:
                    soft0, soft1, soft2 = (
                        plus(soft0, volume, soft),
                        plus(soft1, volume * z, soft),
                        plus(soft2, volume * z * z, soft),
                    )
            add_resultant(element, point, force, resultants, e, 0)
            for order, (firm, soft) in enumerate(((firm0, soft0), (firm1, soft1), (firm2, soft2))):
                if order == 0 or bends:
                    store(firm, moduli, e, point, 0, order)
                    store(soft, moduli, e, point, 1, order)
            if bends:
                add_resultant(element, point, moment, resultants, e, 5)


@kernel
def stiffen(first: int, last: int, elements: Records, moduli: Floats, softening: float, tangent: Floats) -> None:
    """Set the stiffness of the modes; `softening` weights the negative moduli, from 0 (none) to 1 (all)."""
    blocks = 1 if tangent.shape[1] == 5 else 2
    d, shape, block = np.empty((3, 3)), np.zeros((3, 2)), np.empty((5, 5))
    for e in range(first, last):
        element = elements[e]
        for order in range(2 * blocks - 1):
            block[:] = 0.0
            for point in range(4):
                for i in range(3):
                    shape[i, 0] = element.lever_3[point] * element.stretch_3[i]
                    shape[i, 1] = element.lever_4[point] * element.stretch_4[i]
                    for j in range(3):
                        k = PACKED[i][j]
                        d[i, j] = moduli[e, point, 0, order, k] + softening * moduli[e, point, 1, order, k]
                        block[i, j] += d[i, j]
                for a in range(2):
                    for i in range(3):
                        coupled = d[i, 0] * shape[0, a] + d[i, 1] * shape[1, a] + d[i, 2] * shape[2, a]
                        block[i, 3 + a] += coupled
                        block[3 + a, i] += coupled
                        block[3, 3 + a] += coupled * shape[i, 0]
                        block[4, 3 + a] += coupled * shape[i, 1]
            row, column = 5 * (order // 2), 5 * ((order + 1) // 2)
            for i in range(5):
                for j in range(5):
                    tangent[e, row + i, column + j] = tangent[e, column + j, row + i] = block[i, j]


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
        dilution *= 1.0 + around.mean_rubbing / concrete.WEARING_STRAIN
        lag[e, 0] = lag[e, 1] = 0.0
        for point in range(4):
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
