"""Solves an elastic structure for many loads, and tells a mechanism from a structure that is only flexible."""

from __future__ import annotations

import math

from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.solver.sparse import SparseLU

SPRINGS = (1e-14, 1e-12, 1e-10)  # to the ground, over each node's stiffness; the least that rounding allows is taken
ACCURACY = 1e-6
LARGE = 5000  # unknowns below which SuperLU is done before the kernels of a frontal factor are loaded


class Mechanism(Exception):
    """A motion that nothing resists."""

    def __init__(self, motion: Floats) -> None:
        self.motion = motion


class LinearSolver:
    """`scales` is the stiffness of each unknown's node. Weak springs hold what can spin without moving anything, such
    as a pinned joint. Raises `Mechanism` if they would carry a real share of the `probe` load, which acts on all but
    the nodes' rotations. `layout` has the node of each unknown, short of the floors', and the places of all nodes."""

    def __init__(
        self, stiffness: sparse.csr_array, scales: Floats, probe: Floats, layout: tuple[Ints, Floats] | None = None
    ) -> None:
        self.stiffness, self.probe = stiffness, probe
        self.lower = sparse.csc_array(sparse.tril(stiffness, -1) + sparse.eye_array(len(scales)))
        self.lower.sort_indices()
        self.matrix: Reordered | SparseLU
        if layout is None or len(scales) < LARGE:
            self.matrix = SparseLU(self.lower)
        else:
            from fewall.solver.reordered import Reordered  # noqa: PLC0415 - a small building starts quicker

            self.matrix = Reordered(self.lower, *layout)
        if not any(self.factorise(share * scales) for share in SPRINGS):
            raise Mechanism(1 / (stiffness.diagonal() + self.springs))
        if self.leak > 0.1:
            raise Mechanism(self.matrix.solve((self.springs * self.motion)[:, None])[:, 0])
        springs = self.springs
        if self.leak > ACCURACY and not self.factorise(springs * (probe == 0)):  # in a tower, that spares corrections
            self.factorise(springs)

    def factorise(self, springs: Floats) -> bool:
        self.springs, self.lower.data[self.lower.indptr[:-1]] = springs, self.stiffness.diagonal() + springs
        self.matrix.values[:] = self.lower.data
        if self.matrix.factorise() is not None:
            return False
        self.motion = self.matrix.solve(self.probe[:, None])[:, 0]
        self.leak = float(springs @ self.motion**2) / max(abs(float(self.probe @ self.motion)), 1e-300)
        return True

    def solve(self, loads: Floats) -> Floats:
        """For each column. What the springs took is given back, if it matters."""
        moved = self.matrix.solve(loads)
        for _ in range(int(math.log(ACCURACY, max(self.leak, ACCURACY**2)))):
            moved += self.matrix.solve(loads - self.stiffness @ moved)
        return moved
