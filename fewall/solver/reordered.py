"""A frontal factor of a matrix that is already assembled, and keeps its own order of the unknowns."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.elements.workers import Workers
from fewall.solver.fronts import Fronts
from fewall.solver.nodal import Nodal

DOUBTFUL = 800  # products of tiles for each unknown, from which a factor costs more than finding another order


class Reordered:
    """`values` are those of `lower`. The first unknowns belong to the `nodes`, which lie at `places`; the rest may be
    joined to very many."""

    def __init__(self, lower: sparse.csc_array, nodes: Ints, places: Floats) -> None:
        size, self.values = lower.shape[0], lower.data
        links = sparse.csr_array((np.ones(lower.nnz), lower.indices, lower.indptr), shape=lower.shape)
        leaders = np.arange(size - len(nodes))
        nodal = Nodal(links + links.T, np.append(nodes, len(places) + leaders), np.arange(size) >= len(nodes))
        tree = nodal.cheapest(np.vstack([places, np.zeros((len(leaders), 3))]), DOUBTFUL)
        self.fronts, self.order, self.position = Fronts(tree, Workers(0)), tree.order, np.argsort(tree.order)
        rows, columns = self.position[lower.indices], np.repeat(self.position, np.diff(lower.indptr))
        self.slots = self.fronts.slots(np.maximum(rows, columns), np.minimum(rows, columns))

    def factorise(self) -> int | None:
        self.fronts.values[self.slots] = self.values
        row = self.fronts.factorise()
        self.fronts.release()
        return None if row is None else int(self.order[row])

    def solve(self, loads: Floats) -> Floats:
        solved = self.fronts.solve(loads[self.order])
        self.fronts.release()
        return solved[self.position]
