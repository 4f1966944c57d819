"""Orders for a sparse factor. They are found on the graph of the nodes, which is far smaller than that of the
unknowns."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints
from fewall.solver.degree import by_degree
from fewall.solver.dissection import dissected
from fewall.solver.tree import Tree


class Nodal:
    def __init__(self, links: sparse.csr_array, nodes: Ints, leads: Bools) -> None:
        """`links` joins the unknowns of these `nodes`. Those marked as `leads` may be joined to very many."""
        self.nodes, first, self.vertex, self.sizes = np.unique(nodes, True, True, True)
        gather = sparse.csr_array((np.ones(len(nodes)), (np.arange(len(nodes)), self.vertex)))
        self.graph = sparse.csr_array(gather.T @ (links @ gather) + sparse.eye_array(len(first)))
        self.links, self.leads = links, leads[first]

    def tree(self, fronts: list[Ints]) -> Tree:
        vertices, ends = np.concatenate(fronts), np.cumsum([len(own) for own in fronts])
        starts = np.append(0, np.cumsum(self.sizes[vertices]))[ends]
        return Tree(self.links, np.argsort(np.argsort(vertices)[self.vertex], kind="stable"), starts)

    def by_degree(self) -> Tree:
        return self.tree(by_degree(self.graph, self.sizes, self.leads))

    def dissected(self, places: Floats) -> Tree:
        return self.tree(dissected(self.graph, self.sizes, places[self.nodes], self.leads))

    def cheapest(self, places: Floats, doubtful: float) -> Tree:
        """The dissection. Minimum degree takes longer to find and seldom wins, so it is tried only if that costs over
        `doubtful` products of tiles for each unknown."""
        tree = self.dissected(places)
        return min(tree, self.by_degree(), key=lambda own: own.cost) if tree.cost > doubtful * tree.size else tree
