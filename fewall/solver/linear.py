"""Solves an elastic structure for many loads, and tells a mechanism from a structure that is only flexible."""

from __future__ import annotations

import math

from scipy import sparse

from fewall.arrays import Floats
from fewall.solver.sparse import Cholmod, SparseLU, has_cholmod

SPRINGS = (1e-14, 1e-12, 1e-10)  # to the ground, over each node's stiffness; the least that rounding allows is taken
ACCURACY = 1e-6


class Mechanism(Exception):
    """A motion that nothing resists."""

    def __init__(self, motion: Floats) -> None:
        self.motion = motion


class LinearSolver:
    """`scales` is the stiffness of each unknown's node. Weak springs hold what can spin without moving anything, such
    as a pinned joint. Raises `Mechanism` if they would carry a real share of the `probe` load."""

    def __init__(self, stiffness: sparse.csr_array, scales: Floats, probe: Floats) -> None:
        self.stiffness = stiffness
        lower = sparse.csc_array(sparse.tril(stiffness, -1) + sparse.eye_array(len(scales)))
        lower.sort_indices()
        self.matrix = (Cholmod if has_cholmod() else SparseLU)(lower)
        for share in SPRINGS:
            self.springs = share * scales
            lower.data[lower.indptr[:-1]] = stiffness.diagonal() + self.springs
            self.matrix.values[:] = lower.data
            if self.matrix.factorise() is None:
                break
        else:
            raise Mechanism(1 / (stiffness.diagonal() + self.springs))
        motion = self.matrix.solve(probe[:, None])[:, 0]
        self.leak = float(self.springs @ motion**2) / max(abs(float(probe @ motion)), 1e-300)
        if self.leak > 0.1:
            raise Mechanism(self.matrix.solve((self.springs * motion)[:, None])[:, 0])

    def solve(self, loads: Floats) -> Floats:
        """For each column. What the springs took is given back, if it matters."""
        moved = self.matrix.solve(loads)
        for _ in range(int(math.log(ACCURACY, max(self.leak, ACCURACY**2)))):
            moved += self.matrix.solve(loads - self.stiffness @ moved)
        return moved
