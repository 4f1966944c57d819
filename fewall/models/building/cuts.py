"""Forces across cuts through a building's walls, summed from the nodal forces of the elements beside each cut.

They are P, V2, V3, T, M2 and M3 with ETABS's signs, as in `elastic_bars`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints, transfers
from fewall.elements.elastic_bars import SIGNS
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.points import SNAP
from fewall.models.building.gravity import DEAD
from fewall.models.building.model import BuildingModel
from fewall.models.building.stiffness import unknowns_of
from fewall.models.building.ties import ALONG, UP

BATCH = 2000  # cuts


@dataclass(frozen=True)
class Cut:
    corners: Ints  # on the cut, of the rectangles on one side of it: 4 × the rectangle's number + the corner's
    sign: int  # 1 if those lie before it along axis 1
    origin: Floats
    axes: Floats  # rows 1, 2 and 3


def feet(mesh: BuildingMesh, quads: Ints) -> tuple[Floats, Floats]:
    """The middle in plan of each of these rectangles, and its side in plan."""
    start, end = mesh.nodes[mesh.quads[quads, :2], :2].transpose(1, 0, 2)
    return (start + end) / 2, end - start


def beside(mesh: BuildingMesh, quads: Ints, height: float, top: bool) -> Ints:
    """Those of these rectangles whose top, or whose foot, is at this height."""
    return quads[np.abs(mesh.nodes[mesh.quads[quads, 2 * top], 2] - height) <= SNAP]


def level_cut(mesh: BuildingMesh, quads: Ints, top: bool, angle: float, origin: Floats | None = None) -> Cut:
    """Along the top or the foot of these rectangles; by default about their centroid. `angle` is that of axis 2."""
    if origin is None:
        middles, sides = feet(mesh, quads)
        areas = mesh.thickness[quads] * np.hypot(*sides.T)
        origin = areas @ middles / areas.sum()
    cosine, sine, height = math.cos(angle), math.sin(angle), mesh.nodes[mesh.quads[quads[0], 2 * top], 2]
    corners = (4 * quads[:, None] + 2 * top + np.arange(2)).ravel()
    axes = np.array([UP, [cosine, sine, 0], [-sine, cosine, 0]])
    return Cut(corners, 1 if top else -1, np.array([*origin, height]), axes)


def end_cuts(mesh: BuildingMesh, quads: Ints, angle: float) -> list[Cut]:
    """At the start and at the end of a beam of these rectangles. `angle` is that of axis 1; axis 2 points up."""
    cosine, sine = math.cos(angle), math.sin(angle)
    axes, corners = np.array([[cosine, sine, 0], UP, [sine, -cosine, 0]]), (4 * quads[:, None] + np.arange(4)).ravel()
    places, found = mesh.nodes[mesh.quads.ravel()[corners]], []
    for sign in (-1, 1):
        own = (along := sign * places @ axes[0]) >= along.max() - SNAP
        found.append(Cut(corners[own], sign, (places[own].min(axis=0) + places[own].max(axis=0)) / 2, axes))
    return found


class WallCuts:
    def __init__(self, model: BuildingModel) -> None:
        self.model, self.mesh, self.stiffness = model, model.mesh, model.stiffness
        self.tie_forces = self.tie_halves()

    def tie_halves(self) -> sparse.csr_array:
        """(6 × corners, ties): what a beam's tie hands to the wall above or below the beam, for a unit strain of it.

        It counts at the corner of one rectangle, so that a cut at the beam's level has the beam's moment beyond it.
        """
        mesh, ties = self.mesh, self.stiffness.ties.ties
        found, order = sparse.dok_array((6 * mesh.quads.size, len(ties))), np.argsort(mesh.quads.ravel(), kind="stable")
        starts = np.searchsorted(mesh.quads.ravel()[order], np.arange(len(mesh.nodes) + 1))
        for k, tie in enumerate(ties):
            corners, arms = (
                order[starts[tie.anchor] : starts[tie.anchor + 1]],
                mesh.nodes[tie.nodes] - mesh.nodes[tie.anchor],
            )
            sides = feet(mesh, corners // 4)[1]
            corners = corners[np.abs(sides @ tie.normal[:2]) < math.sqrt(1 - ALONG**2) * np.hypot(*sides.T)]
            for top, own in ((True, arms[:, 2] < 0), (False, arms[:, 2] > 0)):
                for corner in corners[(corners % 4 >= 2) == top][:1] if own.any() else ():
                    forces = math.sqrt(tie.stiffness) * tie.slopes[own]
                    found[6 * corner : 6 * corner + 6, k] = np.append(
                        forces.sum(axis=0), np.cross(arms[own], forces).sum(axis=0)
                    )
        return sparse.csr_array(found)

    def batch(self, cuts: list[Cut]) -> Floats:
        mesh, stiffness, corners = self.mesh, self.stiffness, np.concatenate([cut.corners for cut in cuts])
        owner, (quads, corner) = (
            np.repeat(np.arange(len(cuts)), [len(cut.corners) for cut in cuts]),
            np.divmod(corners, 4),
        )
        turns = np.zeros((len(cuts), 6, 6))
        turns[:, :3, :3] = turns[:, 3:, 3:] = [cut.sign * cut.axes for cut in cuts]
        arms = mesh.nodes[mesh.quads[quads, corner]] - np.array([cut.origin for cut in cuts])[owner]
        blocks = SIGNS[:, None] * turns[owner] @ transfers(arms)

        def summed(values: Floats, columns: Ints, width: int) -> sparse.csr_array:
            rows, columns = np.broadcast_arrays(6 * owner[:, None, None] + np.arange(6)[:, None], columns[:, None])
            return sparse.csr_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=(6 * len(cuts), width))

        own_rows = stiffness.walls.reshape(-1, 4, 6, 24)[stiffness.wall_index[quads], corner]
        gauges = summed(blocks @ own_rows, unknowns_of(mesh.quads[quads]), stiffness.size)
        level = np.array([cut.axes[0, 2] for cut in cuts])[owner, None, None]
        gauges += (
            summed(blocks * level, unknowns_of(corners[:, None]), 6 * mesh.quads.size)
            @ self.tie_forces
            @ stiffness.tied
        )
        found, gravity = self.model.effects(gauges).reshape(len(cuts), 6, -1), self.model.gravity
        np.add.at(
            found[..., DEAD], owner, blocks[:, :, 2] * (gravity.of_itself[DEAD] * gravity.wall_weights[quads, None] / 4)
        )
        return found

    def forces(self, cuts: list[Cut]) -> Floats:
        """(cuts, 6, load cases)."""
        batches = [self.batch(cuts[start : start + BATCH]) for start in range(0, len(cuts), BATCH)]
        return np.concatenate([np.zeros((0, 6, self.model.load_cases)), *batches])
