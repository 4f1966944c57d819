"""What all elements share: nodal displacements → mode amplitudes, and mode forces and stiffness → nodes.

`modes` is (elements, modes, displacements). The leading modes belong to the materials; any that follow
are elastic, with the constant stiffness `rigidity`. Kernels work on the elements `first` to `last`.
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.jit import kernel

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
def gather_forces(
    modes: Floats, dofs: Ints, rigidity: Floats, amplitudes: Floats, resultants: Floats, forces: Floats
) -> None:
    """Complete `resultants` with the elastic modes, and add the nodal forces in a fixed order."""
    nodal = np.empty(dofs.shape[1])
    elastic = rigidity.shape[1]
    lead = modes.shape[1] - elastic
    for e in range(modes.shape[0]):
        for i in range(elastic):
            total = 0.0
            for j in range(elastic):
                total += rigidity[e, i, j] * amplitudes[e, lead + j]
            resultants[e, lead + i] = total
        nodal[:] = 0.0
        for m in range(modes.shape[1]):
            resultant = resultants[e, m]
            for j in range(dofs.shape[1]):
                nodal[j] += resultant * modes[e, m, j]
        for j in range(dofs.shape[1]):
            forces[dofs[e, j]] += nodal[j]


def expand_stiffness(first: int, last: int, modes: Floats, tangent: Floats, matrices: Floats) -> None:
    """matrices = modesᵀ · tangent · modes"""
    for start in range(first, last, BATCH):
        own = slice(start, min(start + BATCH, last))
        np.matmul(modes[own].transpose(0, 2, 1), tangent[own] @ modes[own], out=matrices[own])
