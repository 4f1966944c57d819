"""The matrices of bundles of shells, from the moduli that the last sweep left.

The moduli of a section are ∫D, ∫D·z and ∫D·z², its three orders, each a packed symmetric 3 × 3 matrix.
"""

from __future__ import annotations

from fewall.arrays import Bools, Floats, Ints, Record, Records
from fewall.elements.shell_modes import Terms, expand
from fewall.elements.solid_layers import Triple
from fewall.elements.vectors import ZERO, dot, mix, row, times
from fewall.jit import inline, kernel
from fewall.lanes import Row, at, some, where
from fewall.materials.principal import rotate_moduli

FLOOR = 1e-6  # least modulus in the iteration matrix, over the elastic one; never in the stresses
SECTION = 4 * 3 * 6  # numbers of an element's sections: by Gauss point, then by order


@inline
def add_layer(
    moduli: Record,
    floor: float,
    softening: float,
    loose: bool,
    volume: float,
    z: float,
    orders: int,
    section: Row,
    start: int,
) -> None:
    """`softening` weights the negative moduli, from 0 (none) to 1 (all)."""
    t1, t2, shear = moduli.first, moduli.second, moduli.shear
    mixed = moduli.mixed * where(min(min(t1, t2), shear) < 0.0, softening, 1.0)
    t1, t2 = max(t1, floor) + softening * min(t1, 0.0), max(t2, floor) + softening * min(t2, 0.0)
    shear = max(shear, floor) + softening * min(shear, 0.0)
    a, b, c, d, e, f = rotate_moduli(t1, t2, mixed, shear, moduli.cos, moduli.sin)
    if loose:
        t1, t2, shear = row(moduli.loose, 0)
        more = rotate_moduli(t1, t2, 0.0 * t1, shear, moduli.loose_cos, moduli.loose_sin)
        a, b, c, d, e, f = a + more[0], b + more[1], c + more[2], d + more[3], e + more[4], f + more[5]
    for k in range(start, start + 6 * orders, 6):
        section[k] += volume * a
        section[k + 1] += volume * b
        section[k + 2] += volume * c
        section[k + 3] += volume * d
        section[k + 4] += volume * e
        section[k + 5] += volume * f
        volume *= z


@inline
def modulus_times(section: Row, k: int, a: Triple) -> Triple:
    xx, xy, xs, yy, ys, ss = section[k], section[k + 1], section[k + 2], section[k + 3], section[k + 4], section[k + 5]
    return dot((xx, xy, xs), a), dot((xy, yy, ys), a), dot((xs, ys, ss), a)


@inline
def set_block(element: Record, section: Row, order: int, blocks: Row) -> None:
    """The upper triangle of the 5 × 5 stiffness that one order of the sections gives."""
    first, last, with_3, with_4, k33, k34, k44 = ZERO, ZERO, ZERO, ZERO, 0.0, 0.0, 0.0
    for point in range(4):
        k = 18 * point + 6 * order
        a = times(element.lever_3[point], row(element.stretch_3, 0))
        b = times(element.lever_4[point], row(element.stretch_4, 0))
        da, db = modulus_times(section, k, a), modulus_times(section, k, b)
        first, last = mix(1.0, first, 1.0, row(section, k // 3)), mix(1.0, last, 1.0, row(section, k // 3 + 1))
        with_3, with_4 = mix(1.0, with_3, 1.0, da), mix(1.0, with_4, 1.0, db)
        k33, k34, k44 = k33 + dot(a, da), k34 + dot(a, db), k44 + dot(b, db)
    k = 25 * order
    (blocks[k], blocks[k + 1], blocks[k + 2]), (blocks[k + 6], blocks[k + 7], blocks[k + 12]) = first, last
    (blocks[k + 3], blocks[k + 8], blocks[k + 13]), (blocks[k + 4], blocks[k + 9], blocks[k + 14]) = with_3, with_4
    blocks[k + 18], blocks[k + 19], blocks[k + 24] = k33, k34, k44


@inline
def add_bar(fibre: Record, modulus: float, orders: int, blocks: Row) -> None:
    for i in range(5):
        if some(fibre.shape[i] != 0.0):
            weight = fibre.volume * modulus * fibre.shape[i]
            for order in range(orders):
                for j in range(5):
                    blocks[25 * order + 5 * i + j] += weight * fibre.shape[j]
                weight *= fibre.offset


@inline
def mirror(orders: int, blocks: Row) -> None:
    for order in range(orders):
        for i in range(5):
            for j in range(i):
                blocks[25 * order + 5 * i + j] = blocks[25 * order + 5 * j + i]


@kernel
def stiffen(
    own: Ints,
    bundles: Records,
    elements: Records,
    layers: Records,
    laws: Records,
    law_of: Ints,
    states: Records,
    moduli: Records,
    fibres: Records,
    bar_moduli: Floats,
    plate_sections: Floats,
    terms: Terms,
    modes: Floats,
    rigidity: Floats,
    softening: float,
    linear: Bools,
    kept: Bools,
    matrices: Floats,
    scratch: Floats,
) -> None:
    """Set the matrices, except those of `linear` bundles that are `kept` from a time when they were linear too."""
    section, blocks, columns, count = at(scratch, 0), at(scratch, 1), at(scratch, 2), terms.shape[2] - 1
    orders = 3 if count > 5 else 1
    for b in own:
        if kept[b] and linear[b]:
            continue
        kept[b] = linear[b]
        bundle, element = bundles[b], at(elements, b)
        for point in range(4):
            for k in range(18 * point, 18 * point + 6 * orders):
                section[k] = at(plate_sections, b)[k] if len(plate_sections) else 0.0
            for k in range(bundle.layers):
                n, layer = bundle.first_point + point * bundle.layers + k, at(layers, bundle.first_layer + k)
                floor = FLOOR * at(laws, law_of[bundle.first_layer + k]).modulus
                loose, volume = some(at(states, n).rubble_stress != 0.0), layer.thickness * element.weight[point]
                add_layer(at(moduli, n), floor, softening, loose, volume, layer.offset, orders, section, 18 * point)
        for order in range(orders):
            set_block(element, section, order, blocks)
        mirror(orders, blocks)
        for n in range(bundle.first_bar, bundle.first_bar + bundle.bars):
            add_bar(at(fibres, n), at(bar_moduli, n)[0], orders, blocks)
        expand(terms[b], at(modes, b), blocks, at(rigidity, b), columns, at(matrices, b))
