"""Between the nodes and the modes of bundles of shells: displacements → amplitudes; forces and stiffness → nodes.

A bundle's `modes` hold, for each displacement, what it adds to each mode. Most of that is zero, so `terms[b, j]` is
the number of modes that displacement `j` moves, followed by those modes. The leading modes belong to the materials;
any that follow are elastic, in fours, with the constant stiffness `rigidity`. Kernels work on their `own` bundles.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from fewall.arrays import Bools, Floats, Ints
from fewall.elements.kinematics import LAYER_MODES, MEMBRANE_MODES
from fewall.jit import inline, kernel
from fewall.lanes import WIDTH, Row, at

Terms = NDArray[np.uint8]
Dofs = NDArray[np.uint32]  # (bundles, displacements × WIDTH)
MEMBRANE_WIDTH = 8  # displacements
ROUND_OFF = 1e-14  # of a mode's largest term


def terms_of(used: Bools) -> Terms:
    """From (bundles, displacements, modes)."""
    return np.concatenate([used.sum(axis=2, keepdims=True), np.argsort(~used, axis=2, kind="stable")], 2).astype("u1")


def significant(modes: Floats) -> Bools:
    """Of (elements, displacements, modes)."""
    return np.abs(modes) > ROUND_OFF * np.abs(modes).max(axis=1, keepdims=True)


@inline
def pick(b: int, dofs: Dofs, displacement: Floats, local: Floats) -> None:
    for j in range(local.shape[1]):
        for lane in range(WIDTH):
            local[b, j, lane] = displacement[dofs[b, j * WIDTH + lane]]


@inline
def strain(b: int, terms: Terms, shape: Row, moved: Row, amplitudes: Row) -> None:
    count = terms.shape[2] - 1
    if count == MEMBRANE_MODES:  # few enough to stay in registers, zeros and all
        v = w = x = y = z = 0.0
        for j in range(MEMBRANE_WIDTH):
            u, k = moved[j], MEMBRANE_MODES * j
            v, w, x = v + shape[k] * u, w + shape[k + 1] * u, x + shape[k + 2] * u
            y, z = y + shape[k + 3] * u, z + shape[k + 4] * u
        amplitudes[0], amplitudes[1], amplitudes[2], amplitudes[3], amplitudes[4] = v, w, x, y, z
        return
    for m in range(count):
        amplitudes[m] = 0.0
    for j in range(terms.shape[1]):
        for t in range(terms[b, j, 0]):
            m = terms[b, j, t + 1]
            amplitudes[m] += shape[j * count + m] * moved[j]


@inline
def nodal_forces(b: int, terms: Terms, shape: Row, rigidity: Row, amplitudes: Row, forces: Row, nodal: Row) -> None:
    """Complete the mode `forces` with those of the elastic modes, and set the nodal forces."""
    count = terms.shape[2] - 1
    if count == MEMBRANE_MODES:
        v, w, x, y, z = forces[0], forces[1], forces[2], forces[3], forces[4]
        for j in range(MEMBRANE_WIDTH):
            k = MEMBRANE_MODES * j
            nodal[j] = shape[k] * v + shape[k + 1] * w + shape[k + 2] * x + shape[k + 3] * y + shape[k + 4] * z
        return
    for m in range(count - LAYER_MODES):
        total = 0.0
        for k in range(4):
            total += rigidity[4 * m + k] * amplitudes[LAYER_MODES + m // 4 * 4 + k]
        forces[LAYER_MODES + m] = total
    for j in range(terms.shape[1]):
        total = 0.0
        for t in range(terms[b, j, 0]):
            m = terms[b, j, t + 1]
            total += shape[j * count + m] * forces[m]
        nodal[j] = total


@kernel
def localise(own: Ints, dofs: Dofs, displacement: Floats, local: Floats) -> None:
    for b in own:
        pick(b, dofs, displacement, local)


@kernel
def deform(own: Ints, terms: Terms, modes: Floats, local: Floats, amplitudes: Floats) -> None:
    for b in own:
        strain(b, terms, at(modes, b), at(local, b), at(amplitudes, b))


@kernel
def gather(dofs: Dofs, nodal: Floats, forces: Floats) -> None:
    """Add the nodal forces, in a fixed order."""
    for b in range(len(nodal)):
        for j in range(nodal.shape[1]):
            for lane in range(WIDTH):
                forces[dofs[b, j * WIDTH + lane]] += nodal[b, j, lane]


@inline
def mode_forces(terms: Terms, i: int, shape: Row, blocks: Row, rigidity: Row, columns: Row) -> None:
    """Set those that a unit of displacement `i` gives, as a column of a (modes, displacements) table."""
    width, count = terms.shape[0], terms.shape[1] - 1
    for half in range(2):
        a = b = c = d = e = 0.0
        for t in range(terms[i, 0]):
            m = np.intp(terms[i, t + 1])
            if m < LAYER_MODES:
                share, k = shape[i * count + m], int(25 * half + 5 * m)
                a, b, c = a + share * blocks[k], b + share * blocks[k + 1], c + share * blocks[k + 2]
                d, e = d + share * blocks[k + 3], e + share * blocks[k + 4]
        k = 5 * half * width + i
        columns[k], columns[k + width], columns[k + 2 * width] = a, b, c
        columns[k + 3 * width], columns[k + 4 * width] = d, e
    for first in range(LAYER_MODES, count, 4):
        a = b = c = d = 0.0
        for mode in range(first, first + 4):
            share, k = shape[i * count + mode], 4 * (mode - LAYER_MODES)
            a, b = a + share * rigidity[k], b + share * rigidity[k + 1]
            c, d = c + share * rigidity[k + 2], d + share * rigidity[k + 3]
        k = first * width + i
        columns[k], columns[k + width], columns[k + 2 * width], columns[k + 3 * width] = a, b, c, d


@inline
def expand_membrane(shape: Row, block: Row, matrix: Row) -> None:
    """`expand` with constant sizes, so that its loops unroll."""
    for i in range(MEMBRANE_WIDTH):
        a = b = c = d = e = 0.0
        for m in range(MEMBRANE_MODES):
            share, k = shape[MEMBRANE_MODES * i + m], MEMBRANE_MODES * m
            a, b, c = a + share * block[k], b + share * block[k + 1], c + share * block[k + 2]
            d, e = d + share * block[k + 3], e + share * block[k + 4]
        for j in range(i + 1):
            k = MEMBRANE_MODES * j
            total = shape[k] * a + shape[k + 1] * b + shape[k + 2] * c + shape[k + 3] * d + shape[k + 4] * e
            matrix[i * (i + 1) // 2 + j] = total


@inline
def expand(terms: Terms, shape: Row, blocks: Row, rigidity: Row, columns: Row, matrix: Row) -> None:
    """matrix = modesᵀ · stiffness · modes, as a lower triangle. `blocks` are the three 5 × 5 of the layers' modes:
    stretching, its coupling with bending, and bending. The displacements come in fours."""
    width, count = terms.shape[0], terms.shape[1] - 1
    if count == MEMBRANE_MODES:
        expand_membrane(shape, blocks, matrix)
        return
    for i in range(width):
        mode_forces(terms, i, shape, blocks, rigidity, columns)
    for i in range(width):
        for j in range(0, i + 1, 4):  # what spills over the diagonal lies in the next rows, which are set later
            a = b = c = d = 0.0
            for t in range(terms[i, 0]):
                m = np.intp(terms[i, t + 1])
                share, k = shape[i * count + m], int(m * width + j)
                a, b = a + share * columns[k], b + share * columns[k + 1]
                c, d = c + share * columns[k + 2], d + share * columns[k + 3]
            k = i * (i + 1) // 2 + j
            matrix[k], matrix[k + 1], matrix[k + 2], matrix[k + 3] = a, b, c, d
