"""The elimination tree of a structure whose parts are joined by members or slabs: which unknowns go together, in what
order, and what each group passes on."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fewall.arrays import Bools, Ints

PADDING, SMALL = 0.15, 12  # a group may store this share of zeros, or more while it has only so many unknowns


def least_degree(links: sparse.csr_array) -> Ints:
    """SuperLU's order of minimum degree, which it gives only with a factor."""
    if not links.shape[0]:
        return np.zeros(0, np.int64)
    matrix = sparse.csc_array(sparse.diags_array(np.diff(links.indptr) + 1.0) - (links != 0))
    return np.argsort(splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).perm_c)


def filled(links: sparse.csr_array) -> list[Ints]:
    """For each vertex, the later ones that it is joined to once those before it are eliminated."""
    upper, found = sparse.csr_array(sparse.triu(links, 1)), list[Ints]()
    handed: list[list[Ints]] = [[] for _ in range(links.shape[0])]
    for k, (first, last) in enumerate(pairwise(upper.indptr.tolist())):
        found.append(own := np.unique(np.concatenate([upper.indices[first:last], *handed[k]])))
        if len(own):
            handed[own[0]].append(own[1:])
    return found


def children_first(later: list[Ints]) -> Ints:
    """An order in which each subtree stands together. The child that passes on most comes just before its parent."""
    children: list[list[int]] = [[] for _ in range(len(later) + 1)]
    for k in np.argsort([len(own) for own in later], kind="stable").tolist():
        children[later[k][0] if len(later[k]) else -1].append(k)
    waiting, found = children[-1], []
    while waiting:
        found.append(k := waiting.pop())
        waiting += children[k]
    return np.array(found[::-1], np.int64)


@dataclass(frozen=True)
class Tree:
    order: Ints  # the unknown at each position
    starts: Ints  # the first position of each front, and one past the last
    below: list[Ints]  # the later positions that each front is joined to

    @classmethod
    def of(cls, links: sparse.csr_array, nodes: Ints, last: Bools) -> Tree:
        """`links` joins the unknowns. Those of one of the `nodes` stay together, and those marked go `last`."""
        first, vertex = np.unique(nodes, return_index=True, return_inverse=True)[1:]
        gather = sparse.csr_array((np.ones(len(nodes)), (np.arange(len(nodes)), vertex)))
        graph, inner = sparse.csr_array(gather.T @ links @ gather), np.flatnonzero(~last[first])
        order = np.append(inner[least_degree(graph[inner][:, inner])], np.flatnonzero(last[first]))
        later = filled(graph[order][:, order])
        rank = np.argsort(again := children_first(later))
        order, later = order[again], [np.sort(rank[later[k]]) for k in again]
        sizes = np.bincount(vertex)[order]
        at, ends, zeros, width = np.append(0, np.cumsum(sizes)), [], 0, 0
        heights = [int(sizes[own].sum()) for own in later]
        for k, own in enumerate(later):
            width += sizes[k]
            if len(own) and own[0] == k + 1:
                zeros += width * (more := sizes[k + 1] + heights[k + 1] - heights[k])
                if not more or zeros <= (PADDING if width > SMALL else 2 * PADDING) * (width + sizes[k + 1]) * (
                    heights[k + 1] + sizes[k + 1]
                ):
                    continue
            zeros = width = 0
            ends.append(k)
        below = [
            np.repeat(at[own + 1] - np.cumsum(sizes[own]), sizes[own]) + np.arange(heights[k])
            for k, own in ((k, later[k]) for k in ends)
        ]
        return cls(np.argsort(np.argsort(order)[vertex], kind="stable"), np.append(0, at[np.add(ends, 1)]), below)

    @property
    def costs(self) -> np.ndarray:
        """Operations of each front."""
        widths, heights = np.diff(self.starts), np.array([len(own) for own in self.below], float)
        return widths * (heights**2 + heights * widths + widths**2 / 3) + 8 * heights**2
