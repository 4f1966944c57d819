"""A building's displacements under gravity, and under the loads on its floors that have been asked for.

A tall building is not solved for a unit load on every floor, which would cost the square of its height. Its answers
for those are right only in the combinations that were passed to `include`.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Floats
from fewall.solver.linear import LinearSolver

GRAVITY_CASES = 2  # the first columns of every result; those of the floors' unit loads follow
MOST_UNITS = 90  # unit loads, up to which each is solved
ARM = 1e4  # mm: makes a torque comparable with a force
NEGLIGIBLE = 1e-9


def new_directions(known: Floats, vectors: Floats) -> Floats:
    """Orthonormal columns for what these vectors add to the `known` ones."""
    vectors = vectors / np.linalg.norm(vectors, axis=0).clip(1e-300)
    for _ in range(2):
        vectors = vectors - known @ (known.T @ vectors)
    found, sizes, _ = np.linalg.svd(vectors, full_matrices=False)
    found = found[:, sizes > NEGLIGIBLE]
    return np.linalg.qr(found - known @ (known.T @ found))[0]


class Responses:
    """`patterns` has the unit loads as columns over the unknowns, and `gravity` the dead and the live load."""

    def __init__(self, solver: LinearSolver, patterns: sparse.csr_array, gravity: Floats) -> None:
        self.solver, self.patterns, count = solver, patterns, patterns.shape[1]
        self.scales, self.complete = np.tile([1.0, 1.0, ARM], count // 3), count <= MOST_UNITS
        self.basis = np.eye(count, count * self.complete)  # of the loads over their scales
        self.blocks = [self.solved(np.hstack([gravity, patterns @ (self.scales[:, None] * self.basis)]))]
        self.flexibility = self.effects(sparse.csr_array(patterns.T))[:, GRAVITY_CASES:]

    def solved(self, loads: Floats) -> Floats:
        return np.ascontiguousarray(self.solver.solve(loads))

    def include(self, loads: Floats) -> None:
        """Columns of loads on the floors."""
        if loads.size and not self.complete and (new := new_directions(self.basis, loads / self.scales[:, None])).size:
            self.blocks.append(self.solved(self.patterns @ (self.scales[:, None] * new)))
            self.flexibility = self.flexibility + self.patterns.T @ self.blocks[-1] @ (new.T / self.scales)
            self.basis = np.hstack([self.basis, new])

    def effects(self, gauges: sparse.csr_array) -> Floats:
        """(rows, load cases), for rows of weights on the unknowns."""
        own = np.hstack([gauges @ block for block in self.blocks])
        return np.hstack([own[:, :GRAVITY_CASES], own[:, GRAVITY_CASES:] @ (self.basis.T / self.scales)])

    def unknowns(self, factors: Floats) -> Floats:
        """For factors on the load cases."""
        own = np.append(factors[:GRAVITY_CASES], (factors[GRAVITY_CASES:] / self.scales) @ self.basis)
        shares = np.split(own, np.cumsum([block.shape[1] for block in self.blocks])[:-1])
        return np.sum([block @ share for block, share in zip(self.blocks, shares, strict=True)], axis=0)
