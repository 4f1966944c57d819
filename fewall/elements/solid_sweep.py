"""The sweep over the concrete that every residual needs, a bundle at a time, on vector instructions.

Lanes that need an iteration or a table are left out of the vector loop, and added one by one after it.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Record, Records, record
from fewall.elements.bundles import BUNDLE, LANES, point_in
from fewall.elements.solid_layers import NONE, Packed, Triple, add_resultant, plus, strain_at
from fewall.elements.vectors import ZERO, mix
from fewall.jit import inline, kernel
from fewall.materials import concrete, rubble
from fewall.materials.principal import principal, rotate_moduli

FLOOR = 1e-6  # least modulus in the iteration matrix, over the elastic one; never in the stresses
# One layer's response is stress, firm and softening tangent; the section's is that times 1, z and z².
FIRM, SOFT, PARTS = 3, 9, 15
WORK = record(strain=3 * LANES, curvature=3 * LANES, slow=LANES, section=3 * PARTS * LANES)


@inline
def split(response: concrete.Response, loose: concrete.Response, modulus: float) -> tuple[Triple, Packed, Packed]:
    """Stress of the concrete with its rubble, and the firm and the softening part of their tangent."""
    stress, (t1, t2, t12, shear), (cos, sin) = response
    softens, floor = min(t1, t2, shear) < 0.0, FLOOR * modulus
    soft = rotate_moduli(min(t1, 0.0), min(t2, 0.0), t12 * softens, min(shear, 0.0), cos, sin)
    firm = rotate_moduli(max(t1, floor), max(t2, floor), t12 * (not softens), max(shear, floor), cos, sin)
    more, (t1, t2, t12, shear), (cos, sin) = loose
    return mix(1.0, stress, 1.0, more), plus(firm, 1.0, rotate_moduli(t1, t2, t12, shear, cos, sin)), soft


@inline
def add_three(values: Triple, weight: float, work: Record, at: int) -> None:
    work.section[at] += weight * values[0]
    work.section[at + LANES] += weight * values[1]
    work.section[at + 2 * LANES] += weight * values[2]


@inline
def add_order(stress: Triple, firm: Packed, soft: Packed, weight: float, work: Record, at: int) -> None:
    add_three(stress, weight, work, at)
    add_three((firm[0], firm[1], firm[2]), weight, work, at + FIRM * LANES)
    add_three((firm[3], firm[4], firm[5]), weight, work, at + (FIRM + 3) * LANES)
    add_three((soft[0], soft[1], soft[2]), weight, work, at + SOFT * LANES)
    add_three((soft[3], soft[4], soft[5]), weight, work, at + (SOFT + 3) * LANES)


@inline
def add(layer: tuple[Triple, Packed, Packed], volume: float, z: float, bends: bool, work: Record, i: int) -> None:
    """Add one lane of a layer to the section."""
    stress, firm, soft = layer
    add_order(stress, firm, soft, volume, work, i)
    if bends:
        add_order(stress, firm, soft, volume * z, work, PARTS * LANES + i)
        add_order(stress, firm, soft, volume * z * z, work, 2 * PARTS * LANES + i)


@inline
def strain_in(work: Record, i: int, z: float) -> Triple:
    return (
        work.strain[i] + z * work.curvature[i],
        work.strain[LANES + i] + z * work.curvature[LANES + i],
        work.strain[2 * LANES + i] + z * work.curvature[2 * LANES + i],
    )


@inline
def sweep_tile(tile: Record, bends: bool, work: Record) -> None:
    """The vector loop. It must hold no inner loop and no call."""
    for i in range(LANES):
        point = point_in(tile, i)
        ex, ey, gxy = strain_in(work, i, tile.offset[i])
        e1, e2, cos, sin = principal(ex, ey, gxy, point.plastic_strain)
        a1, a2, exact = concrete.elastic_equivalent(e1, e2, point, point)
        first, second = concrete.usual(a1, point, point), concrete.usual(a2, point, point)
        response = concrete.combine(first, second, e1 - e2, cos, sin, point, point)
        slow = tile.volume[i] * ((not exact) | ((tile.knots[i] > 0.0) & (-a2 > point.shortening)))
        layer = split(response, rubble.respond(ex, ey, gxy, point), point.modulus)
        add(layer, tile.volume[i] - slow, tile.offset[i], bends, work, i)
        work.slow[i] = slow


@inline
def stays_linear(tile: Record, work: Record) -> bool:
    """Whether every lane is virgin and within its linear range, by bounds that need no root or division."""
    beyond = 0.0
    for i in range(LANES):
        ex, ey, gxy = strain_in(work, i, tile.offset[i])
        nu, modulus = tile.poisson[i], tile.modulus[i]
        mean, radius = (1.0 + nu) * (ex + ey), (1.0 - nu) * (abs(ex - ey) + abs(gxy))
        scale = 2.0 * (1.0 - nu * nu)
        cracks = modulus * (mean + radius) > scale * tile.tensile_strength[i]
        yields = modulus * (radius - mean) > scale * tile.linear_stress[i]
        beyond += 1.0 if cracks | yields | (nu == 0.0) | (tile.plastic[i] != 0.0) else 0.0
    return beyond == 0.0


@inline
def sweep_linear(tile: Record, bends: bool, work: Record) -> None:
    """Hooke's law, for a tile that `stays_linear`."""
    for i in range(LANES):
        (ex, ey, gxy), nu = strain_in(work, i, tile.offset[i]), tile.poisson[i]
        d = tile.modulus[i] / (1.0 - nu * nu)
        shear = 0.5 * d * (1.0 - nu)
        layer = (d * (ex + nu * ey), d * (ey + nu * ex), shear * gxy), (d, nu * d, 0.0, d, 0.0, shear), NONE
        add(layer, tile.volume[i], tile.offset[i], bends, work, i)


@inline
def load(element: Record, e: int, lane: int, amplitudes: Floats, work: Record) -> None:
    for point in range(4):
        strain = strain_at(element, point, amplitudes, e, 0)
        curvature = strain_at(element, point, amplitudes, e, 5) if amplitudes.shape[1] > 5 else ZERO
        for c in range(3):
            work.strain[c * LANES + lane + point], work.curvature[c * LANES + lane + point] = strain[c], curvature[c]


@inline
def unload(element: Record, e: int, lane: int, work: Record, resultants: Floats, moduli: Floats) -> None:
    for m in range(resultants.shape[1]):
        resultants[e, m] = 0.0
    for order in range(moduli.shape[3]):
        for point in range(4):
            at, section = order * PARTS * LANES + lane + point, work.section
            if order < 2:
                force = section[at], section[at + LANES], section[at + 2 * LANES]
                add_resultant(element, point, force, resultants, e, 5 * order)
            for c in range(6):
                moduli[e, point, 0, order, c] = section[at + (FIRM + c) * LANES]
                moduli[e, point, 1, order, c] = section[at + (SOFT + c) * LANES]


@kernel
def respond(
    bundles: Records,
    tiles: Records,
    elements: Records,
    layers: Records,
    laws: Records,
    amplitudes: Floats,
    resultants: Floats,
    moduli: Floats,
    scratch: Records,
) -> None:
    """Set the mode forces and section moduli from the mode amplitudes. No state changes."""
    work, orders = scratch[0], moduli.shape[3]
    for members in bundles:
        for m in range(BUNDLE):
            e = members.elements[m]
            if e >= 0:
                load(elements[e], e, 4 * m, amplitudes, work)
        for i in range(orders * PARTS * LANES):
            work.section[i] = 0.0
        for k in range(members.layer_count):
            tile = tiles[members.first_tile + k]
            if stays_linear(tile, work):
                sweep_linear(tile, orders > 1, work)
                continue
            sweep_tile(tile, orders > 1, work)
            for i in range(LANES):
                if work.slow[i] != 0.0:
                    law = laws[layers[elements[members.elements[i // 4]].first_layer + k].law]
                    point, (ex, ey, gxy) = point_in(tile, i), strain_in(work, i, tile.offset[i])
                    response = concrete.respond(ex, ey, gxy, law, point)
                    layer = split(response, rubble.respond(ex, ey, gxy, point), point.modulus)
                    add(layer, tile.volume[i], tile.offset[i], orders > 1, work, i)
        for m in range(BUNDLE):
            e = members.elements[m]
            if e >= 0:
                unload(elements[e], e, 4 * m, work, resultants, moduli)


def scratch() -> Records:
    return np.zeros(1, WORK)
