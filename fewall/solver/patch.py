"""The patch of nodes that holds most of a residual, and Newton's direction for it with all other nodes held.

On a fine mesh the residual gathers at a few crack fronts, where a factor that is kept goes stale first.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbsv
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fewall.arrays import Bools, Floats, Ints
from fewall.elements.tangent import Tangent
from fewall.jit import kernel
from fewall.solver.structure import Group, places_in
from fewall.solver.system import System

SHARE = 0.9  # of the residual's square, at the nodes round which the patch is drawn
MOST = 0.02  # of all nodes, that may be needed for it


@kernel
def add_to_band(
    entries: Floats, elements: Ints, starts: Ints, offsets: Ints, dofs: Ints, rows: Ints, weights: Floats, band: Floats
) -> None:
    """Entry (i, j) of an element's matrix lies at its start plus `offsets[i, j]`. Each displacement follows the
    unknown in a row of the band by a weight, or is held, with row −1."""
    for e in elements:
        for i, own in enumerate(dofs[e]):
            for j, other in enumerate(dofs[e]):
                if rows[own] >= rows[other] >= 0:
                    entry = entries[starts[e] + offsets[i, j]]
                    band[rows[other], rows[own] - rows[other]] += weights[own] * weights[other] * entry


@dataclass(frozen=True)
class Placed:
    """Where a group's matrices lie among the entries, and which of its elements each node has."""

    starts: Ints
    offsets: Ints
    dofs: Ints
    elements: sparse.csr_array

    @classmethod
    def of(cls, group: Group, start: int, nodes: int) -> Placed:
        count, width = group.dofs.shape
        starts = places_in(group, np.arange(count) * width**2)
        offsets = places_in(group, np.arange(width**2)).reshape(width, width) - starts[0]
        pairs = group.dofs.ravel() // 6, np.arange(group.dofs.size) // width
        elements = sparse.csr_array((np.ones(group.dofs.size, bool), pairs), shape=(nodes, count))
        return cls(start + starts, offsets, group.dofs, elements)


class Patches:
    def __init__(self, system: System) -> None:
        """Leaders stay out of every patch, and so do the nodes of what has a constant stiffness."""
        self.system, structure, unknowns = system, system.structure, system.unknowns
        count, own = len(structure.nodes), zip(structure.groups, structure.starts, strict=False)
        self.groups = [Placed.of(group, start, count) for group, start in own if len(group.dofs)]
        self.free = np.ones(count, bool)
        self.free[unknowns.node[unknowns.leads]] = False
        if structure.constant is not None:
            self.free[np.flatnonzero(structure.constant.diagonal()) // 6] = False
        touched = sparse.hstack([group.elements for group in self.groups], format="csr")
        self.neighbours = sparse.csr_array(touched @ touched.T)
        self.squares = system.scale**2 * self.free[unknowns.node]
        self.unknowns = np.full((count, 6), -1)
        self.unknowns[unknowns.node, unknowns.direction] = np.arange(system.size)

    def around(self, residual: Floats) -> Bools | None:
        """The nodes that hold most of the residual, with their neighbours; None if it is spread too widely."""
        squares = np.bincount(self.system.unknowns.node, residual**2 * self.squares, len(self.free))
        most = int(MOST * len(squares)) + 1
        worst = np.argpartition(-squares, most - 1)[:most]
        worst = worst[np.argsort(-squares[worst], kind="stable")]
        held = np.cumsum(squares[worst])
        if not held[-1] > squares.sum() / 2:
            return None
        patch = np.zeros(len(squares), bool)
        patch[self.neighbours[worst[: np.searchsorted(held, SHARE * squares.sum()) + 1]].indices] = True
        return patch & self.free

    def direction(self, patch: Bools, residual: Floats) -> Floats | None:
        """By the safe tangent at the last response; None if that has no Cholesky factor."""
        system, nodes = self.system, np.flatnonzero(patch)
        links = self.neighbours[nodes][:, nodes]
        order = reverse_cuthill_mckee(links, symmetric_mode=True)
        own, rank = self.unknowns[nodes[order]], np.argsort(order)
        unknowns, counts = own[own >= 0], (own >= 0).sum(axis=1)
        ends = np.cumsum(counts)
        width = (np.repeat(ends[rank], np.diff(links.indptr)) - (ends - counts)[rank[links.indices]]).max()

        moved = system.reduction[unknowns]
        rows, weights = np.full(system.structure.size, -1), np.empty(system.structure.size)
        rows[moved.indices], weights[moved.indices] = (
            np.repeat(np.arange(len(unknowns)), np.diff(moved.indptr)),
            moved.data,
        )
        entries, band = system.structure.stiffen(Tangent.SAFE), np.zeros((len(unknowns), width))
        for group in self.groups:
            elements = np.unique(group.elements[nodes].indices).astype(np.int64)
            add_to_band(entries, elements, group.starts, group.offsets, group.dofs, rows, weights, band)
        direction = np.zeros(system.size)
        _, direction[unknowns], failed = dpbsv(band.T, residual[unknowns], lower=1, overwrite_ab=1)
        return None if failed else direction
