"""Chooses the factorisation that should be cheapest for a mesh, and the order of the unknowns that it needs."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Ints
from fewall.solver.assembly import Matrix
from fewall.solver.banded import BorderedBand
from fewall.solver.bands import BorderedBands
from fewall.solver.constraints import Unknowns
from fewall.solver.fronts import Fronts
from fewall.solver.ordering import Ordering, best_ordering, incidence
from fewall.solver.parts import Parts
from fewall.solver.sparse import Cholmod, SparseLU, has_cholmod
from fewall.solver.split_band import SplitBand, first_half
from fewall.solver.structure import Structure
from fewall.solver.tree import Tree

LARGEST_BAND = 2.5e9  # bytes
SUPERNODAL_RATE = 200.0  # the bandwidth from which CHOLMOD beats a band on two threads; its cost grows as N·b
FRONTAL_RATE = 1.5  # the time of an operation in a front, over that of one in a band
SPLIT_LENGTH, SPLIT_WIDTH = 30, 64  # least length in bandwidths, and least bandwidth, of a band worth cutting in two


def kind_for(ordering: Ordering) -> str:
    size, width = len(ordering.order), ordering.bandwidth
    too_large = 8 * size * (width + ordering.border) > LARGEST_BAND
    wide = ordering.cost > SUPERNODAL_RATE * size * max(width, SUPERNODAL_RATE)
    if too_large or (wide and has_cholmod()):
        return "cholmod" if has_cholmod() else "superlu"
    return "split band" if width >= SPLIT_WIDTH and size - ordering.border >= SPLIT_LENGTH * width else "band"


def bordered(structure: Structure, unknowns: Unknowns, kind: str | None) -> tuple[str, Ints, Matrix]:
    """A band for each part, unless members and slabs have joined the parts into wide ones."""
    assert structure.border is not None
    touched, outside = incidence(structure, unknowns), np.isin(unknowns.node, structure.border)
    links = sparse.csr_array(touched.T @ touched)
    parts, tree = Parts(links, unknowns.node, structure.nodes, outside), Tree.of(links, unknowns.node, outside)
    if kind == "bands" or (not kind and sum(part.cost for part in parts.all) <= FRONTAL_RATE * tree.costs.sum()):
        return "bands", parts.order, BorderedBands(parts, structure.workers)
    return "fronts", tree.order, Fronts(tree, structure.workers)


def choose(structure: Structure, unknowns: Unknowns, kind: str | None = None) -> tuple[str, Ints, Matrix]:
    """The kind of factorisation, unless it is given; the unknown at each position; and the empty matrix."""
    if structure.border is not None and kind in (None, "bands", "fronts"):
        return bordered(structure, unknowns, kind)
    ordering = best_ordering(structure, unknowns)
    kind, order, width, border = kind or kind_for(ordering), ordering.order, ordering.bandwidth, ordering.border
    if kind == "band":
        return kind, order, BorderedBand(len(order), width, border)
    if kind == "split band":
        cut = first_half(len(order) - border - width)
        first, separator, second, outer = np.split(order, [cut, cut + width, len(order) - border])
        order = np.concatenate([first, second[::-1], separator, outer])
        return kind, order, SplitBand(len(order), width, border, structure.workers)
    touched = incidence(structure, unknowns)[:, order]
    return kind, order, (Cholmod if kind == "cholmod" else SparseLU)(touched.T @ touched)
