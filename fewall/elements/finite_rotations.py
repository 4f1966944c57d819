"""The shell's modes for rotations of any size.

The modes of `kinematics` are rewritten as lengths and scalar products of the deformed element's tangents and
of its rotated nodal directors. They are zero under any rigid motion and reduce to the linear ones at rest.
A node's three rotations are its total rotation vector, so the energy is a function of the unknowns alone.
"""

from __future__ import annotations

import math

import numpy as np

from fewall.arrays import Bools, Floats, Ints, Record, Records, record
from fewall.elements.kinematics import EDGES, SHELL_MODES, Quads
from fewall.elements.vectors import ZERO, Vector, cross, dot, mix, put, row, series, swung, times
from fewall.jit import inline, kernel
from fewall.lanes import Row, at

SHAPE = record(x=4, y=4, warp=4, along_x=4, along_y=4, hourglass=4, duals=4, axis_x=3, axis_y=3, normal=3)
# Rows of the scratch array of one deformed element. Nodal vectors take four rows each.
POINT, DIRECTOR, FIRST, SECOND, TURN, SERIES = 0, 4, 8, 12, 16, 20
TANGENT, LENGTHS, BENDING, CURVING, TWISTING, ROWS = 24, 26, 27, 28, 30, 31


def shapes(quads: Quads) -> Records:
    found, tangents = np.zeros(len(quads.xy), SHAPE), quads.jacobian()
    found["x"], found["y"], found["warp"] = quads.xy[..., 0], quads.xy[..., 1], quads.warp
    found["along_x"], found["along_y"] = quads.gradients.transpose(1, 0, 2)
    found["hourglass"] = quads.hourglass
    found["duals"] = (tangents / np.sum(tangents**2, axis=-1, keepdims=True)).reshape(-1, 4)
    found["axis_x"], found["axis_y"], found["normal"] = quads.axes.transpose(1, 0, 2)
    return found


@inline
def blend(weights: Row, now: Row, start: int) -> Vector:
    total = ZERO
    for i in range(4):
        total = mix(1.0, total, weights[i], row(now, start + i))
    return total


@inline
def place(shape: Record, local: Row, now: Row) -> None:
    """Fill the scratch array with the deformed element."""
    x, y, normal = row(shape.axis_x, 0), row(shape.axis_y, 0), row(shape.normal, 0)
    for i in range(4):
        moved, turn = row(local, 2 * i), row(local, 2 * i + 1)
        terms = series(turn)
        director = swung(normal, turn, terms[0], terms[1])
        arm = mix(shape.warp[i], normal, -shape.warp[i], director)
        put(now, POINT + i, mix(1.0, mix(shape.x[i], x, shape.y[i], y), 1.0, mix(1.0, moved, 1.0, arm)))
        put(now, DIRECTOR + i, director)
        put(now, FIRST + i, swung(x, turn, terms[0], terms[1]))
        put(now, SECOND + i, swung(y, turn, terms[0], terms[1]))
        put(now, TURN + i, turn)
        put(now, SERIES + i, terms)
    for axis in range(2):
        weights = shape.along_y if axis else shape.along_x
        tangent = blend(weights, now, POINT)
        now[3 * LENGTHS + axis] = math.sqrt(dot(tangent, tangent))
        put(now, TANGENT + axis, times(1 / now[3 * LENGTHS + axis], tangent))
        put(now, CURVING + axis, blend(weights, now, DIRECTOR))
    put(now, BENDING, blend(shape.hourglass, now, POINT))
    put(now, TWISTING, blend(shape.hourglass, now, DIRECTOR))


@inline
def across(a: Vector, now: Row, axis: int) -> Vector:
    """From a gradient on a unit tangent to one on the tangent itself."""
    unit = row(now, TANGENT + axis)
    return mix(1 / now[3 * LENGTHS + axis], a, -dot(a, unit) / now[3 * LENGTHS + axis], unit)


@inline
def write(modes: Row, m: int, i: int, shape: Record, now: Row, force: Vector, moment: Vector) -> None:
    """Store a mode's gradient at node `i`, given on its projected point and on a small extra rotation."""
    moment = mix(1.0, moment, -shape.warp[i], cross(row(now, DIRECTOR + i), force))
    moment = swung(moment, row(now, TURN + i), -now[3 * (SERIES + i) + 1], now[3 * (SERIES + i) + 2])
    for k in range(3):
        modes[(6 * i + k) * SHELL_MODES + m], modes[(6 * i + 3 + k) * SHELL_MODES + m] = force[k], moment[k]


@inline
def layer_modes(shape: Record, now: Row, modes: Row, amplitudes: Row) -> None:
    """Modes 0 to 4 are products of the tangents with the points' gradients, 5 to 9 with the directors'."""
    a1, a2 = row(now, TANGENT), row(now, TANGENT + 1)
    for m in range(10):
        kind, on_points = m % 5, m < 5
        g1, g2 = row(now, CURVING), row(now, CURVING + 1)
        if kind >= 3:
            c1, c2 = shape.duals[2 * kind - 6], shape.duals[2 * kind - 5]
            field = row(now, BENDING if on_points else TWISTING)
            f1, f2, own = times(c1, field), times(c2, field), mix(c1, a1, c2, a2)
            amplitudes[m] = dot(field, own)
        elif on_points:
            f1, f2, own = (a2, a1, ZERO) if kind == 2 else (ZERO, ZERO, ZERO)
            amplitudes[m] = dot(a1, a2) if kind == 2 else now[3 * LENGTHS + kind] - 1
        else:
            f1, f2, own = (g1, ZERO, ZERO) if kind == 0 else (ZERO, g2, ZERO) if kind == 1 else (g2, g1, ZERO)
            amplitudes[m] = dot(a1, f1) + dot(a2, f2)
        f1, f2 = a1 if m == 0 else across(f1, now, 0), a2 if m == 1 else across(f2, now, 1)
        for i in range(4):
            bx, by = shape.along_x[i], shape.along_y[i]
            force, lever = mix(bx, f1, by, f2), times(shape.hourglass[i], own)
            if on_points:
                force, lever = mix(1.0, force, 1.0, lever), ZERO
            elif kind < 3:
                lever = times(bx, a1) if kind == 0 else times(by, a2) if kind == 1 else mix(by, a1, bx, a2)
            write(modes, m, i, shape, now, force, cross(row(now, DIRECTOR + i), lever))


@inline
def elastic_modes(shape: Record, now: Row, modes: Row, amplitudes: Row) -> None:
    a1, a2 = row(now, TANGENT), row(now, TANGENT + 1)
    for k in range(4):
        i, j = EDGES[k]
        chord = mix(0.5, row(now, POINT + j), -0.5, row(now, POINT + i))
        mean = mix(0.5, row(now, DIRECTOR + j), 0.5, row(now, DIRECTOR + i))
        amplitudes[10 + k] = dot(chord, mean)
        for node, sign in ((i, -0.5), (j, 0.5)):
            write(
                modes, 10 + k, node, shape, now, times(sign, mean), cross(row(now, DIRECTOR + node), times(0.5, chord))
            )
        first, second = times(0.5, row(now, FIRST + k)), times(-0.5, row(now, SECOND + k))
        amplitudes[14 + k] = dot(first, a2) + dot(second, a1)
        f1, f2, moment = (
            across(second, now, 0),
            across(first, now, 1),
            mix(1.0, cross(first, a2), 1.0, cross(second, a1)),
        )
        for n in range(4):
            write(
                modes,
                14 + k,
                n,
                shape,
                now,
                mix(shape.along_x[n], f1, shape.along_y[n], f2),
                moment if n == k else ZERO,
            )


@kernel
def deform(own: Ints, shapes: Records, local: Floats, modes: Floats, amplitudes: Floats, scratch: Floats) -> None:
    """Set the amplitudes of these bundles, and `modes` to their derivatives."""
    now = at(scratch, 0)
    for b in own:
        place(at(shapes, b), at(local, b), now)
        layer_modes(at(shapes, b), now, at(modes, b), at(amplitudes, b))
        elastic_modes(at(shapes, b), now, at(modes, b), at(amplitudes, b))


def pattern() -> Bools:
    """(displacements, modes): the derivatives that are not zero by their form."""
    found = np.ones((4, 6, SHELL_MODES), bool)
    for k, ends in enumerate(EDGES):
        found[[node not in ends for node in range(4)], :, 10 + k] = False
    return found.reshape(-1, SHELL_MODES)
