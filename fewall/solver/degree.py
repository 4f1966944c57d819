"""The order of minimum degree, gathered into fronts. It suits frames, and needs no places."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fewall.arrays import Bools, Ints
from fewall.solver.teams import children_first, children_of

PADDING, SMALL = 0.15, 12  # a front may store this share of zeros, or more while it has only so many unknowns


def least_degree(links: sparse.csr_array) -> Ints:
    """SuperLU's order of minimum degree, which it gives only with a factor."""
    if not links.shape[0]:
        return np.zeros(0, np.int64)
    matrix = sparse.csc_array(sparse.diags_array(np.diff(links.indptr) + 1.0) - (links != 0))
    return np.argsort(splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).perm_c)


def filled(links: sparse.csr_array, sizes: Ints) -> tuple[Ints, Ints]:
    """For each vertex, once those before it are eliminated: the next that it is joined to, and the unknowns of all."""
    upper, parents, heights = sparse.csr_array(sparse.triu(links, 1)), np.full(len(sizes), -1), np.zeros_like(sizes)
    handed: list[list[Ints]] = [[] for _ in sizes]
    for k, (first, last) in enumerate(pairwise(upper.indptr.tolist())):
        if len(own := np.unique(np.concatenate([upper.indices[first:last], *handed[k]]))):
            parents[k], heights[k], handed[k] = own[0], sizes[own].sum(), []
            handed[own[0]].append(own[1:])
    return parents, heights


def by_degree(graph: sparse.csr_array, sizes: Ints, last: Bools) -> list[Ints]:
    """The vertices of each front. They have `sizes` unknowns, and those marked go `last`."""
    inner = np.flatnonzero(~last)
    order = np.append(inner[least_degree(graph[inner][:, inner])], np.flatnonzero(last))
    parents, heights = filled(graph[order][:, order], sizes := sizes[order])
    children = [sorted(own, key=heights.__getitem__) for own in children_of(parents)]  # the tallest may join its parent
    again, ends, zeros, width = children_first(children, children[-1]), [], 0, 0
    for count, (k, after) in enumerate(pairwise(again), 1):
        width += sizes[k]
        if parents[k] == after:
            zeros += width * (more := sizes[after] + heights[after] - heights[k])
            area = (width + sizes[after]) * (heights[after] + sizes[after])
            if not more or zeros <= (PADDING if width > SMALL else 2 * PADDING) * area:
                continue
        zeros = width = 0
        ends.append(count)
    return np.split(order[again], ends)
