"""For elements that are taken one by one: nodal displacements → mode amplitudes, and nodal forces → nodes.

`modes` is (elements, modes, displacements).
"""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.elements.kinematics import MEMBRANE_MODES
from fewall.jit import kernel

IN_PLANE = [0, 2]  # a membrane lies in the X-Z plane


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
def gather(dofs: Ints, nodal: Floats, forces: Floats) -> None:
    """Add the elements' nodal forces, in a fixed order."""
    for e in range(dofs.shape[0]):
        for j in range(dofs.shape[1]):
            forces[dofs[e, j]] += nodal[e, j]


def on_unknowns(modes: Floats, nodes: Ints, membrane: bool) -> tuple[Floats, Ints]:
    """From (elements, modes, 4, 6) to the flat modes and the displacements that they read."""
    dofs = 6 * nodes[..., None] + np.arange(6)
    if membrane:
        modes, dofs = modes[:, :MEMBRANE_MODES][..., IN_PLANE], dofs[..., IN_PLANE]
    flat = np.ascontiguousarray(modes.reshape(*modes.shape[:2], -1))
    return flat, np.ascontiguousarray(dofs.reshape(len(dofs), -1), dtype=np.int64)
