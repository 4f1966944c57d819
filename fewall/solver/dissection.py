"""Nested dissection by planes along the axes (George 1973)."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints

LEAF = 64  # unknowns that are not worth cutting again


def spans(graph: sparse.csr_array, places: Floats, leads: Bools) -> tuple[Ints, Ints]:
    """(3, vertices) each: the rank of a vertex along the axes, and the highest among its neighbours.

    A leader is joined to a whole floor, so it counts as lying at the lowest of its neighbours.
    """
    low = np.array([np.unique(axis, return_inverse=True)[1] for axis in places.round(3).T])
    low[:, leads] = np.minimum.reduceat(low[:, graph.indices], graph.indptr[:-1], axis=1)[:, leads]
    return low, np.maximum.reduceat(low[:, graph.indices], graph.indptr[:-1], axis=1)


def best_cut(low: Ints, high: Ints, sizes: Ints) -> tuple[Bools, Bools] | None:
    """The two sides of the plane that has the fewest unknowns in it for the product of those on either side."""
    total, best, found = sizes.sum(), np.inf, None
    for starts, ends in zip(low, high, strict=True):
        least, count = starts.min(), ends.max() - starts.min() + 1
        begun, left = (np.bincount(own - least, sizes, count).cumsum() for own in (starts, ends))
        if len(planes := np.flatnonzero(sides := left * (total - begun))):
            scores = (begun - left + 0.5)[planes] / sides[planes]
            if scores.min() < best:
                best, plane = scores.min(), least + planes[scores.argmin()]
                found = ends <= plane, starts > plane
    return found


def dissected(graph: sparse.csr_array, sizes: Ints, places: Floats, leads: Bools) -> list[Ints]:
    """The vertices of each front. They have `sizes` unknowns, and each is its own neighbour in the `graph`."""
    (low, high), waiting, found = spans(graph, places, leads), [np.arange(len(sizes))], []
    while waiting:
        own = waiting.pop()
        if sizes[own].sum() > LEAF and (sides := best_cut(low[:, own], high[:, own], sizes[own])):
            waiting += [own[side] for side in sides]
            own = own[~(sides[0] | sides[1])]
        ranks = low[:, own]
        longest_last = np.argsort([len(set(axis)) for axis in ranks.tolist()], kind="stable")
        found.append(own[np.lexsort([*ranks[longest_last], leads[own]])])
    return found[::-1]
