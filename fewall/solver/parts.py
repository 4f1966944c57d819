"""Splits the unknowns into parts that meet only in the border, and numbers each part for a narrow band."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from fewall.arrays import Bools, Floats, Ints
from fewall.solver.ordering import downwards
from fewall.solver.tree import Tree


def cuthill_ranks(links: sparse.csr_array) -> Ints:
    return np.argsort(reverse_cuthill_mckee(links, symmetric_mode=True))


def narrowest(links: sparse.csr_array, nodes: Ints, places: Floats) -> Ints:
    """An order of one part's unknowns, which belong to these `nodes` at these `places`, for a narrow band.

    It goes level by level, or along X or Y, or by reverse Cuthill-McKee. A joint's upper nodes are a level too.
    """
    rows, columns = links.nonzero()
    (x, y, z), (spots, spot) = places.T, np.unique(places[:, :2], axis=0, return_inverse=True)
    first, same = np.unique(places, axis=0, return_index=True, return_inverse=True)[1:]
    upper, spot = nodes != nodes[first][same.ravel()], spot.ravel()
    in_plan = sparse.csr_array((np.ones(len(rows)), (spot[rows], spot[columns])), shape=(len(spots),) * 2)
    keys = [(cuthill_ranks(in_plan)[spot], upper, z), (nodes, upper, z), (cuthill_ranks(links),), (z, y, x), (z, x, y)]
    orders = [np.lexsort(own) for own in keys]
    widths = [int(np.abs(ranks[rows] - ranks[columns]).max(initial=0)) for ranks in map(np.argsort, orders)]
    return orders[int(np.argmin(widths))]


class Parts:
    def __init__(self, links: sparse.csr_array, nodes: Ints, places: Floats, outside: Bools) -> None:
        """`links` joins the unknowns of these `nodes`, which lie at `places`. Those `outside` are the border."""
        inner, parts = np.flatnonzero(~outside), []
        count, labels = connected_components(links[inner][:, inner]) if len(inner) else (0, inner)
        for own in (inner[labels == k] for k in range(count)):
            order = own[narrowest(links[own][:, own], nodes[own], places[nodes[own]].round(3))]
            parts.append(downwards(order, places[nodes[order], 2]))
        self.order = np.concatenate([*parts, np.flatnonzero(outside)])
        self.links, self.ends = links, np.cumsum([len(part) for part in parts], dtype=np.int64)

    def tree(self) -> Tree:
        return Tree(self.links, self.order, self.ends)
