"""Chooses the order of the unknowns that should make the cheapest factor. That depends on the mesh alone."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from fewall.arrays import Ints
from fewall.solver.assembly import Matrix
from fewall.solver.constraints import Unknowns
from fewall.solver.fronts import Fronts
from fewall.solver.nodal import Nodal
from fewall.solver.ordering import best_ordering, downwards, incidence
from fewall.solver.parts import Parts
from fewall.solver.sparse import Cholmod, SparseLU
from fewall.solver.structure import Structure
from fewall.solver.tree import Tree

NARROW, WIDE = 48, 160  # bandwidths below which a band always wins, and above which it never does
DOUBTFUL = 10  # products of tiles for each unknown, from which a run may gain by another order
LIBRARIES = {"cholmod": Cholmod, "superlu": SparseLU}  # only on request, for comparison
FORMER: dict[str | None, str] = {"split band": "fronts"}


def for_wall(structure: Structure, unknowns: Unknowns, kind: str | None) -> Iterator[tuple[str, Tree]]:
    """A band, whose border is a front of its own, or a nested dissection."""
    touched = incidence(structure, unknowns)
    links, ordering = sparse.csr_array(touched.T @ touched), best_ordering(structure, unknowns, touched)
    if kind == "band" or (not kind and ordering.bandwidth <= WIDE):
        band, border = np.split(ordering.order, ends := [len(ordering.order) - ordering.border])
        band = downwards(band, structure.nodes[unknowns.node[band], 2])
        yield "band", Tree(links, np.append(band, border), np.array(ends))
    if kind == "fronts" or (not kind and ordering.bandwidth >= NARROW):
        yield "fronts", Nodal(links, unknowns.node, unknowns.leads).dissected(structure.nodes)


def for_building(structure: Structure, unknowns: Unknowns, kind: str | None) -> Iterator[tuple[str, Tree]]:
    """A band for each part, which is dear if members and slabs have joined the parts, or a sparse order."""
    assert structure.border is not None
    touched, outside = incidence(structure, unknowns), np.isin(unknowns.node, structure.border)
    links = sparse.csr_array(touched.T @ touched)
    if kind != "fronts":
        yield "bands", Parts(links, unknowns.node, structure.nodes, outside).tree()
    if kind != "bands":
        yield "fronts", Nodal(links, unknowns.node, outside).cheapest(structure.nodes, DOUBTFUL)


def choose(structure: Structure, unknowns: Unknowns, kind: str | None = None) -> tuple[str, Ints, Matrix]:
    """The kind of factorisation, unless it is given; the unknown at each position; and the empty matrix."""
    if kind in LIBRARIES:
        touched = incidence(structure, unknowns)
        return kind, np.arange(len(unknowns.node)), LIBRARIES[kind](touched.T @ touched)
    kind = FORMER.get(kind, kind)
    options = for_wall if structure.border is None or kind == "band" else for_building
    kind, tree = min(options(structure, unknowns, kind), key=lambda option: option[1].cost)
    return kind, tree.order, Fronts(tree, structure.workers)
