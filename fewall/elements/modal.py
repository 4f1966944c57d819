"""What all elements share: nodal displacements → mode amplitudes, and mode forces and stiffness → nodes.

`modes` is (elements, modes, displacements). The leading modes belong to the materials; any that follow
are elastic, with the constant stiffness `rigidity`. Kernels work on the elements `first` to `last`.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements.kinematics import MEMBRANE_MODES
from fewall.jit import kernel

IN_PLANE = [0, 2]  # a membrane lies in the X-Z plane
MEMBRANE_WIDTH = 4 * len(IN_PLANE)
BATCH = 128  # elements whose products fit in the cache


@kernel
def deform(first: int, last: int, modes: Floats, dofs: Ints, displacement: Floats, amplitudes: Floats) -> None:
    nodal = np.empty(dofs.shape[1])
    for e in range(first, last):
        for j in range(dofs.shape[1]):
            nodal[j] = displacement[dofs[e, j]]
        for m in range(modes.shape[1]):
            total = 0.0
            for j in range(dofs.shape[1]):
                total += modes[e, m, j] * nodal[j]
            amplitudes[e, m] = total


@kernel
def nodal_forces(
    first: int, last: int, modes: Floats, rigidity: Floats, amplitudes: Floats, resultants: Floats, nodal: Floats
) -> None:
    """Complete `resultants` with the elastic modes, and set each element's nodal forces."""
    elastic = rigidity.shape[1]
    lead = modes.shape[1] - elastic
    for e in range(first, last):
        for i in range(elastic):
            total = 0.0
            for j in range(elastic):
                total += rigidity[e, i, j] * amplitudes[e, lead + j]
            resultants[e, lead + i] = total
        for j in range(0, nodal.shape[1], 4):  # four sums at once stay in one register
            a = b = c = d = 0.0
            for m in range(modes.shape[1]):
                resultant = resultants[e, m]
                a, b = a + resultant * modes[e, m, j], b + resultant * modes[e, m, j + 1]
                c, d = c + resultant * modes[e, m, j + 2], d + resultant * modes[e, m, j + 3]
            nodal[e, j], nodal[e, j + 1], nodal[e, j + 2], nodal[e, j + 3] = a, b, c, d


@kernel
def gather(dofs: Ints, nodal: Floats, forces: Floats) -> None:
    """Add the elements' nodal forces, in a fixed order."""
    for e in range(dofs.shape[0]):
        for j in range(dofs.shape[1]):
            forces[dofs[e, j]] += nodal[e, j]


@kernel
def expand_membranes(first: int, last: int, modes: Floats, tangent: Floats, matrices: Floats) -> None:
    """BLAS would spend its time on being called. The sizes are constants, so the loops unroll."""
    for e in range(first, last):
        own, out = modes[e], matrices[e]
        for i in range(MEMBRANE_WIDTH):
            a = b = c = d = f = 0.0
            for m in range(MEMBRANE_MODES):
                share, row = own[m, i], tangent[e, m]
                a, b, c = a + share * row[0], b + share * row[1], c + share * row[2]
                d, f = d + share * row[3], f + share * row[4]
            for j in range(MEMBRANE_WIDTH):
                out[i, j] = a * own[0, j] + b * own[1, j] + c * own[2, j] + d * own[3, j] + f * own[4, j]


def expand_stiffness(first: int, last: int, modes: Floats, tangent: Floats, matrices: Floats) -> None:
    """matrices = modesᵀ · tangent · modes"""
    if modes.shape[1:] == (MEMBRANE_MODES, MEMBRANE_WIDTH):
        expand_membranes(first, last, modes, tangent, matrices)
        return
    for start in range(first, last, BATCH):
        own = slice(start, min(start + BATCH, last))
        np.matmul(modes[own].transpose(0, 2, 1), tangent[own] @ modes[own], out=matrices[own])


def on_unknowns(modes: Floats, nodes: Ints, membrane: bool) -> tuple[Floats, Ints]:
    """From (elements, modes, 4, 6) to the flat modes and the displacements that they read."""
    dofs = 6 * nodes[..., None] + np.arange(6)
    if membrane:
        modes, dofs = modes[:, :MEMBRANE_MODES][..., IN_PLANE], dofs[..., IN_PLANE]
    flat = np.ascontiguousarray(modes.reshape(*modes.shape[:2], -1))
    return flat, np.ascontiguousarray(dofs.reshape(len(dofs), -1), dtype=np.int64)
