"""The stiffness of what stays elastic in a run: walls, slabs, and the ties of members to walls."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints
from fewall.elements.elastic_bars import ElasticBars
from fewall.elements.elastic_shells import ALONG_Y, BENDING, MODULUS, THICKNESS
from fewall.materials.properties import Concrete
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.parts import Deck, Parts
from fewall.models.building.sections import slab_sections, wall_sections
from fewall.models.building.stiffness import assembled, distinct_shells
from fewall.models.building.ties import Ties

CRACKED_SLAB = 0.25  # of its gross bending stiffness (ACI 318-19, table 6.6.3.1.1a)
SPIN = 1e4  # N·mm a radian: holds what could spin without moving anything, such as a pinned joint
HOLDING = 1e10  # N/mm, and N·m² a radian, of a support on a rigid floor


def is_cracked(parts: Parts, deck: Deck) -> bool:
    """Whether an elastic slab is taken as cracked, for want of a stiffness in the case."""
    slab, seismic = deck.spec.slab, parts.case.seismic
    if not slab or slab.bars or not isinstance(parts.materials[slab.concrete], Concrete):
        return False
    return "bending" not in slab.stiffness.model_fields_set and not (seismic and seismic.stiffness != 1)


def slab_rows(mesh: BuildingMesh) -> Floats:
    """Each triangle's row for `shell_matrices`."""
    rows = slab_sections(mesh)[0]
    rows[[is_cracked(mesh.parts, deck) for deck in mesh.parts.decks], BENDING] *= CRACKED_SLAB
    return rows[mesh.deck_of]


def slab_stiffness(mesh: BuildingMesh, triangles: Ints, tied: Bools, size: int) -> sparse.csr_array:
    total, rows, bent = sparse.csr_array((size, size)), slab_rows(mesh), tied[mesh.triangles[triangles]].all(axis=1)
    for own, membrane in ((triangles[bent], False), (triangles[~bent], True)):
        nodes = mesh.triangles[own][:, [0, 1, 2, 2]]
        total += assembled(*distinct_shells(mesh.nodes[nodes], rows[own], membrane), nodes, size)
    return total


def wall_matrices(mesh: BuildingMesh, quads: Ints) -> tuple[Floats, Ints]:
    return distinct_shells(mesh.nodes[mesh.quads[quads]], wall_sections(mesh)[0][mesh.panel_of[quads]], True)


def tie_strains(mesh: BuildingMesh, bars: ElasticBars, gone: Ints, size: int) -> sparse.csr_array:
    """As `Ties.strained`, without the ties at the nodes of walls that are `gone`."""
    ties = Ties(mesh, bars, wall_sections(mesh)[0][mesh.panel_of][:, [MODULUS, THICKNESS, ALONG_Y]].prod(axis=1))
    ties.ties = [tie for tie in ties.ties if not np.isin(tie.nodes, gone).any()]
    (found := ties.strained()).resize((len(ties.ties), size))
    return found


def spins(nodes: Ints, size: int) -> sparse.csr_array:
    places = (6 * nodes[:, None] + np.arange(3, 6)).ravel()
    return sparse.csr_array((np.full(len(places), SPIN), (places, places)), shape=(size, size))


def holds(pairs: Ints, size: int) -> sparse.csr_array:
    """Stiff springs between these (springs, 2) displacements."""
    rows, columns = np.broadcast_arrays(pairs[:, :, None], pairs[:, None])
    values = np.multiply.outer(HOLDING * np.where(pairs[:, 0] % 6 > 2, 1e6, 1.0), [[1, -1], [-1, 1]])
    return sparse.csr_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))
