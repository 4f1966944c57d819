"""Adds element matrices into the matrix of the unknowns, along routes that are worked out once."""

from __future__ import annotations

from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.jit import kernel
from fewall.solver.structure import Structure, places_in

Places = NDArray[np.uint32]  # half the memory traffic of 64 bits, and no test for a negative index


class Matrix(Protocol):
    """A symmetric matrix whose lower triangle is assembled in `values`, and its factorisation."""

    size: int
    values: Floats

    def slots(self, rows: Ints, columns: Ints) -> Ints:
        """Where the entries with row ≥ column lie in `values`."""

    def factorise(self) -> int | None:
        """None on success, or a row at which the matrix is not positive definite."""

    def solve(self, loads: Floats) -> Floats:
        """For (size, cases) right-hand sides."""

    @property
    def pivots(self) -> Floats: ...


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
def scatter(entries: Floats, sources: Places, slots: Places, factors: Floats, values: Floats) -> None:
    """The first routes have the `factors`; the rest, which no link touches, have none."""
    values[:] = 0.0
    for k in range(len(factors)):
        values[slots[k]] += factors[k] * entries[sources[k]]
    for k in range(np.uint64(len(factors)), np.uint64(len(sources))):
        values[slots[k]] += entries[sources[k]]


class Assembly:
    def __init__(self, structure: Structure, expansion: sparse.csr_array, matrix: Matrix) -> None:
        self.structure, self.expansion, self.matrix = structure, expansion, matrix
        sources, rows, columns, factors = self.routes()
        slots, parts = matrix.slots(rows, columns), structure.workers.threads
        self.spans = [(len(matrix.values) * k // parts, len(matrix.values) * (k + 1) // parts) for k in range(parts)]
        self.shares = {}
        self.constant = None if structure.constant is None else expansion.T @ structure.constant @ expansion
        lower = sparse.coo_array((0, 0)) if self.constant is None else sparse.tril(self.constant, format="coo")
        self.constant_slots, self.constant_values = matrix.slots(*np.array(lower.coords, np.int64)), lower.data
        for first, last in self.spans:
            own = (first <= slots) & (slots < last)
            linked = np.flatnonzero(own & (factors != 1))
            order = np.append(linked, np.flatnonzero(own & (factors == 1)))
            self.shares[first] = sources[order].astype("u4"), (slots[order] - first).astype("u4"), factors[linked]

    def routes(self) -> tuple[Ints, Ints, Ints, Floats]:
        """Entry of the element matrices, row, column and factor of every contribution to the lower triangle."""
        links = self.expansion.indptr.astype(np.int64), self.expansion.indices.astype(np.int64), self.expansion.data
        routes, factors = [np.zeros((0, 3), np.int64)], [np.zeros(0)]
        for group, start in zip(self.structure.groups, self.structure.starts, strict=False):
            count = trace(group.dofs, *links, np.zeros((0, 3), np.int64), np.zeros(0))
            routes.append(np.zeros((count, 3), np.int64))
            factors.append(np.zeros(count))
            trace(group.dofs, *links, routes[-1], factors[-1])
            routes[-1][:, 0] = start + places_in(group, routes[-1][:, 0])
        sources, rows, columns = np.concatenate(routes).T
        return sources, rows, columns, np.concatenate(factors)

    def __call__(self, entries: Floats) -> None:
        values = self.matrix.values
        self.structure.workers.each(
            lambda first, last: scatter(entries, *self.shares[first], values[first:last]), self.spans
        )
        if self.constant is not None:
            values[self.constant_slots] += self.constant_values

    @cached_property
    def kept_routes(self) -> tuple[Ints, Ints, Ints, Floats]:
        return self.routes()

    def as_sparse(self, entries: Floats) -> sparse.csr_array:
        """The whole symmetric matrix, leaving the factor alone."""
        sources, rows, columns, factors = self.kept_routes
        lower = sparse.csr_array((factors * entries[sources], (rows, columns)), shape=(self.matrix.size,) * 2)
        whole = lower + lower.T - sparse.diags_array(lower.diagonal())
        return sparse.csr_array(whole if self.constant is None else whole + self.constant)
