"""Adds element matrices into the matrix of the unknowns, along routes that are worked out once."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.jit import kernel
from fewall.solver.banded import BorderedBand
from fewall.solver.structure import Structure


@kernel
def trace(dofs: Ints, starts: Ints, unknowns: Ints, weights: Floats, routes: Ints, factors: Floats) -> int:
    """Fill rows (entry, row, column) of `routes` for the lower triangle, as far as they fit; return the count."""
    count, width = 0, dofs.shape[1]
    for e in range(dofs.shape[0]):
        for i in range(width):
            for j in range(width):
                for a in range(starts[dofs[e, j]], starts[dofs[e, j] + 1]):
                    for b in range(starts[dofs[e, i]], starts[dofs[e, i] + 1]):
                        if unknowns[a] < unknowns[b]:
                            continue
                        if count < len(factors):
                            routes[count, 0] = (e * width + i) * width + j
                            routes[count, 1], routes[count, 2] = unknowns[a], unknowns[b]
                            factors[count] = weights[a] * weights[b]
                        count += 1
    return count


@kernel
def scatter(entries: Floats, sources: Ints, slots: Ints, factors: Floats, values: Floats) -> None:
    values[:] = 0.0
    for k in range(len(sources)):
        values[slots[k]] += factors[k] * entries[sources[k]]


class Assembly:
    def __init__(self, structure: Structure, expansion: sparse.csr_array, matrix: BorderedBand) -> None:
        links = expansion.indptr.astype(np.int64), expansion.indices.astype(np.int64), expansion.data
        sources, slots, factors = [], [], []
        for group, start in zip(structure.groups, structure.starts, strict=False):
            count = trace(group.dofs, *links, np.zeros((0, 3), np.int64), np.zeros(0))
            routes = np.zeros((count, 3), np.int64)
            factors.append(np.zeros(count))
            trace(group.dofs, *links, routes, factors[-1])
            sources.append(start + routes[:, 0])
            slots.append(matrix.slots(routes[:, 1], routes[:, 2]))
        self.routes = np.concatenate(sources), np.concatenate(slots), np.concatenate(factors)
        self.matrix = matrix

    def __call__(self, entries: Floats) -> None:
        scatter(entries, *self.routes, self.matrix.values)

    def as_sparse(self, entries: Floats) -> sparse.csr_array:
        """The whole symmetric matrix, leaving the band's own values alone."""
        values = np.zeros(len(self.matrix.values))
        scatter(entries, *self.routes, values)
        slots = np.flatnonzero(values)
        lower = sparse.coo_array((values[slots], self.matrix.positions(slots)), shape=(self.matrix.size,) * 2)
        return sparse.csr_array(lower + lower.T - sparse.diags_array(lower.diagonal()))
