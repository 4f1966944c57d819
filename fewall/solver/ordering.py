"""Numbers the unknowns for the cheapest bordered band."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fewall.arrays import Floats, Ints
from fewall.solver.constraints import Unknowns
from fewall.solver.structure import Structure


@dataclass(frozen=True)
class Ordering:
    order: Ints  # the unknown at each position
    border: int  # how many of the last positions lie outside the band
    bandwidth: int

    @property
    def cost(self) -> float:
        """Operations for one factorisation; the border's solves run at a lower rate."""
        return len(self.order) * (self.bandwidth + 8.0) * (self.bandwidth + 12.0 * self.border)


def incidence(structure: Structure, unknowns: Unknowns) -> sparse.csr_array:
    """(elements, unknowns): which unknowns each element touches."""
    blocks = []
    for group in structure.groups:
        count, width = group.dofs.shape
        entries = np.ones(count * width), group.dofs.ravel(), width * np.arange(count + 1)
        blocks.append(sparse.csr_array(entries, shape=(count, structure.size)))
    if structure.constant is not None:  # each of its entries is an element of two displacements
        pairs = np.column_stack(sparse.tril(structure.constant, format="coo").coords)
        entries = np.ones(pairs.size), pairs.ravel(), 2 * np.arange(len(pairs) + 1)
        blocks.append(sparse.csr_array(entries, shape=(len(pairs), structure.size)))
    touched = sparse.csr_array(sparse.vstack(blocks) @ abs(unknowns.expansion))
    return touched[np.flatnonzero(np.diff(touched.indptr))]


def measure(keys: Floats, outside: Ints, touched: sparse.csr_array) -> Ordering:
    """Sort by `keys`, with the `outside` unknowns in the border."""
    keys = keys.astype(float)
    keys[outside] = np.inf
    order = np.argsort(keys, kind="stable")
    position = np.argsort(order).astype(float)
    position[outside] = np.nan
    spots, starts = position[touched.indices], touched.indptr[:-1]
    widths = np.fmax.reduceat(spots, starts) - np.fmin.reduceat(spots, starts)
    return Ordering(order, len(outside), int(np.nanmax(widths, initial=0)))


def downwards(order: Ints, heights: Floats) -> Ints:
    """A band's order, reversed if it rises. Walls crack from the base, and rows before the first change are kept."""
    half = len(order) // 2
    return order[::-1] if heights[:half].sum() < heights[len(order) - half :].sum() else order


def best_ordering(structure: Structure, unknowns: Unknowns, touched: sparse.csr_array | None = None) -> Ordering:
    """The cheapest of: the mesh's own numbering, sweeps along X and Y, and reverse Cuthill-McKee.

    The leader of a floor or cap sits either amid its followers or in the border, so it never widens the band much.
    """
    touched = incidence(structure, unknowns) if touched is None else touched
    leaders, followed = np.flatnonzero(unknowns.leads), unknowns.expansion.tocsc()
    natural = unknowns.node.astype(float)
    for k in leaders:
        if len(followers := followed.indices[followed.indptr[k] : followed.indptr[k + 1]]):
            natural[k] = np.median(followers // 6)
    options = [measure(natural, leaders[:0], touched)]
    if len(inner := np.flatnonzero(~unknowns.leads)):
        x, y, z = structure.nodes[unknowns.node].round(3).T
        links = sparse.csr_array(touched[:, inner].T @ touched[:, inner])
        cuthill = np.zeros(len(natural))
        cuthill[inner[reverse_cuthill_mckee(links, symmetric_mode=True)]] = np.arange(len(inner))
        sweeps = [np.argsort(np.lexsort(keys)).astype(float) for keys in ((z, y, x), (z, x, y))]
        options += [measure(keys, leaders, touched) for keys in (natural, cuthill, *sweeps)]
    return min(options, key=lambda ordering: ordering.cost)
