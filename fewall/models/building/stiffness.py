"""The stiffness of a building's elements, over six displacements a node."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints
from fewall.elements.elastic_shells import ALONG_Y, MODULUS, THICKNESS, shell_matrices
from fewall.mesh.building.mesh import BuildingMesh
from fewall.models.building.sections import elastic_bars, slab_sections, wall_sections
from fewall.models.building.ties import Ties

BATCH = 8000  # elements that are assembled at once


def unknowns_of(nodes: Ints) -> Ints:
    return (6 * nodes[..., None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def distinct_shells(corners: Floats, sections: Floats, membrane: bool) -> tuple[Floats, Ints]:
    """The matrices of the shapes that occur, and each element's number among them. Storeys repeat most."""
    if not len(corners):
        return np.zeros((0, 24, 24)), np.zeros(0, np.int64)
    keys = np.column_stack([(corners - corners[:, :1]).reshape(-1, 12).round(9), sections]) + 0.0
    _, first, index = np.unique(keys.view(f"V{keys[0].nbytes}").ravel(), return_index=True, return_inverse=True)
    batches = np.array_split(first, 1 + len(first) // BATCH)
    return np.concatenate([shell_matrices(corners[own], sections[own], membrane) for own in batches]), index


def assembled(matrices: Floats, index: Ints, nodes: Ints, size: int) -> sparse.csr_array:
    """By halves, so that neither the memory nor the copying grows fast."""
    if len(nodes) > BATCH:
        first, second = (
            assembled(matrices, index[own], nodes[own], size) for own in np.array_split(np.arange(len(nodes)), 2)
        )
        return first + second
    used, index = np.unique(index, return_inverse=True)
    places, (rows, columns) = unknowns_of(nodes).astype(np.int32), np.nonzero(matrices[used].any(axis=0))
    kept = (values := matrices[used][:, rows, columns][index]) != 0
    return sparse.csr_array((values[kept], (places[:, rows][kept], places[:, columns][kept])), shape=(size, size))


class Stiffness:
    def __init__(self, mesh: BuildingMesh) -> None:
        self.mesh, self.bars, self.size = mesh, elastic_bars(mesh), 6 * len(mesh.nodes)
        sections = wall_sections(mesh)[0][mesh.panel_of]
        self.walls, self.wall_index = distinct_shells(mesh.nodes[mesh.quads], sections, True)
        self.ties = Ties(mesh, self.bars, sections[:, [MODULUS, THICKNESS, ALONG_Y]].prod(axis=1))
        self.tied = self.ties.strained()

    def matrix(self, rigid: Bools) -> sparse.csr_array:
        """`rigid` marks the nodes that move with a floor."""
        mesh, sections = self.mesh, slab_sections(self.mesh)[0][self.mesh.deck_of]
        total = assembled(self.walls, self.wall_index, mesh.quads, self.size) + self.tied.T @ self.tied
        if len(mesh.pieces):
            total += assembled(self.bars.matrices(), np.arange(len(mesh.pieces)), mesh.pieces, self.size)
        bent = rigid[mesh.triangles].all(axis=1)
        for own, membrane in ((bent, False), (~bent, True)):
            nodes = mesh.triangles[own][:, [0, 1, 2, 2]]
            total += assembled(*distinct_shells(mesh.nodes[nodes], sections[own], membrane), nodes, self.size)
        return sparse.csr_array(total)
