"""The stiffness that a shell has from its stresses: mode forces times the modes' second derivatives.

Terms from warping and drilling are left out. That changes the path
of the iterations, never the state that they reach.
"""

from __future__ import annotations

from fewall.arrays import Floats, Ints, Record, Records
from fewall.elements.finite_rotations import (
    BENDING,
    CURVING,
    DIRECTOR,
    LENGTHS,
    SERIES,
    TANGENT,
    TURN,
    TWISTING,
    across,
    place,
)
from fewall.elements.kinematics import EDGES
from fewall.elements.vectors import Vector, cross, dot, mix, put, row, series, swung, times
from fewall.jit import inline, kernel
from fewall.lanes import Row, at

NUDGE = 1e-7  # radians, to differentiate `torque`
AXES = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


@inline
def add_column(matrix: Row, start: int, column: int, a: Vector, mirror: bool) -> None:
    """To a lower triangle, and if `mirror`, its transpose too."""
    for k in range(3):
        i = start + k
        if i >= column:
            matrix[i * (i + 1) // 2 + column] += a[k]
        if mirror and i <= column:
            matrix[column * (column + 1) // 2 + i] += a[k]


@inline
def on_dual(shape: Record, forces: Row, mode: int, axis: int) -> float:
    return forces[mode] * shape.duals[axis] + forces[mode + 1] * shape.duals[2 + axis]


@inline
def curl(now: Row, axis: int, pull: Vector, tension: float, move: Vector) -> Vector:
    """Second derivative of tension·|a| + pull·a/|a| for a tangent a, applied to a move of it."""
    unit, length = row(now, TANGENT + axis), now[3 * LENGTHS + axis]
    along, aligned = dot(unit, move), dot(pull, unit)
    bent = mix(1.0, mix(along, pull, aligned, move), dot(pull, move) - 3 * aligned * along, unit)
    return mix(tension, across(move, now, axis), -1 / (length * length), bent)


@inline
def between_points(shape: Record, now: Row, q: Row, matrix: Row) -> None:
    c1, c2 = on_dual(shape, q, 3, 0), on_dual(shape, q, 3, 1)
    h, k, g1, g2 = row(now, BENDING), row(now, TWISTING), row(now, CURVING), row(now, CURVING + 1)
    f1 = mix(
        1.0, mix(q[2], row(now, TANGENT + 1), c1, h), 1.0, mix(1.0, mix(q[5], g1, q[7], g2), on_dual(shape, q, 8, 0), k)
    )
    f2 = mix(
        1.0, mix(q[2], row(now, TANGENT), c2, h), 1.0, mix(1.0, mix(q[6], g2, q[7], g1), on_dual(shape, q, 8, 1), k)
    )
    for c in range(3):
        p1, p2 = across(AXES[c], now, 0), across(AXES[c], now, 1)
        h11, h22 = curl(now, 0, f1, q[0], AXES[c]), curl(now, 1, f2, q[1], AXES[c])
        h12, h21 = times(q[2], across(p2, now, 0)), times(q[2], across(p1, now, 1))
        for j in range(4):
            bx, by, glass = shape.along_x[j], shape.along_y[j], shape.hourglass[j]
            on_x, on_y = (
                mix(1.0, mix(bx, h11, by, h12), c1 * glass, p1),
                mix(1.0, mix(bx, h21, by, h22), c2 * glass, p2),
            )
            on_glass = mix(c1 * bx, p1, c2 * by, p2)
            for i in range(j, 4):
                column = mix(1.0, mix(shape.along_x[i], on_x, shape.along_y[i], on_y), shape.hourglass[i], on_glass)
                add_column(matrix, 6 * i, 6 * j + c, column, False)


@inline
def torque(normal: Vector, turn: Vector, pull: Vector) -> Vector:
    """The derivative of `pull · director` by the rotation vector."""
    terms = series(turn)
    return swung(cross(swung(normal, turn, terms[0], terms[1]), pull), turn, -terms[1], terms[2])


@inline
def with_rotations(shape: Record, now: Row, q: Row, j: int, spins: Row, matrix: Row) -> None:
    """Everything that involves the rotation of node `j`."""
    director = row(now, DIRECTOR + j)
    m1 = q[5] * shape.along_x[j] + q[7] * shape.along_y[j] + on_dual(shape, q, 8, 0) * shape.hourglass[j]
    m2 = q[6] * shape.along_y[j] + q[7] * shape.along_x[j] + on_dual(shape, q, 8, 1) * shape.hourglass[j]
    pull = mix(m1, row(now, TANGENT), m2, row(now, TANGENT + 1))
    for c in range(3):
        put(spins, c, swung(AXES[c], row(now, TURN + j), now[3 * (SERIES + j) + 1], now[3 * (SERIES + j) + 2]))
        tilt = cross(row(spins, c), director)
        p1, p2 = across(tilt, now, 0), across(tilt, now, 1)
        for i in range(4):
            add_column(matrix, 6 * i, 6 * j + 3 + c, mix(m1 * shape.along_x[i], p1, m2 * shape.along_y[i], p2), True)
    for k in range(4):
        start, end = EDGES[k]
        if j in (start, end):
            pull = mix(1.0, pull, q[10 + k] / 4, mix(1.0, row(now, end), -1.0, row(now, start)))
            for c in range(3):
                tilt = times(q[10 + k] / 4, cross(row(spins, c), director))
                add_column(matrix, 6 * end, 6 * j + 3 + c, tilt, True)
                add_column(matrix, 6 * start, 6 * j + 3 + c, times(-1.0, tilt), True)
    turn, normal = row(now, TURN + j), (shape.normal[0], shape.normal[1], shape.normal[2])
    here = torque(normal, turn, pull)
    for c in range(3):
        change = mix(0.5 / NUDGE, torque(normal, mix(1.0, turn, NUDGE, AXES[c]), pull), -0.5 / NUDGE, here)
        add_column(matrix, 6 * j + 3, 6 * j + 3 + c, change, True)


@kernel
def add(
    own: Ints, shapes: Records, local: Floats, resultants: Floats, exact: bool, matrices: Floats, scratch: Floats
) -> None:
    """If not `exact`, only the two stretches count, as tensions: a stiffness that is never negative."""
    now, spins, q = at(scratch, 0), at(scratch, 1), at(scratch, 2)
    for b in own:
        shape, forces = at(shapes, b), at(resultants, b)
        place(shape, at(local, b), now)
        for m in range(resultants.shape[1]):
            q[m] = forces[m] if exact else abs(forces[m]) * (1.0 if m < 2 else 0.0)
        between_points(shape, now, q, at(matrices, b))
        for j in range(4 if exact else 0):
            with_rotations(shape, now, q, j, spins, at(matrices, b))
