"""Section cuts: the forces in each storey, pier and beam, summed from the nodal forces of the elements beside
the cut, so that they obey statics whatever has cracked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fewall.arrays import Bools, Floats, Ints, transfers
from fewall.case.openings import shared_height
from fewall.case.values import SAME_POINT
from fewall.elements.modal import IN_PLANE
from fewall.mesh.beams import beams_of
from fewall.mesh.plan import graph
from fewall.mesh.wall_mesh import level_edges, rotation
from fewall.models.floors import storey_drifts
from fewall.models.instruments import CUTS, STOREYS
from fewall.models.operators import Operator
from fewall.models.wall.model import WallModel

UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Cut:
    name: str
    kind: str  # storey, pier or beam
    storey: int
    location: str
    corners: Bools  # (elements, 4) on the cut, of the elements on one side of it
    sign: int  # 1 if those lie before it along the member's axis
    origin: Floats
    axis: Floats
    shear: Floats  # the direction of V


class Cuts:
    """A cut's forces are those that the part above it, or further along the leg, puts on the rest."""

    def __init__(self, model: WallModel) -> None:
        self.model, self.wall, self.mesh = model, model.wall, model.wall.mesh
        self.corners = self.mesh.nodes[self.mesh.quads]
        self.floors = [0.0, *model.case.wall.floors]
        self.cuts, self.operator = [], []
        for cut in (*self.storeys(), *self.piers(), *self.beams()):
            self.operator.append(self.resultant(cut))
            self.cuts.append((cut.name, cut.kind, cut.storey, cut.location, *self.wall.to_case_axes(cut.origin)))
        self.forces, self.labels = sparse.csr_array(sparse.vstack(self.operator)), list(zip(*self.cuts, strict=True))
        self.summing = Operator(self.forces)

    def level(self, height: float, location: str) -> tuple[Bools, Ints, Ints]:
        """The corners on a horizontal cut, and the elements with an edge in it, with those edges."""
        above, z = location == "bottom", self.corners[..., 2] - height
        own = (np.abs(z) <= SAME_POINT) & ((z.mean(axis=1) > 1e-6) == above)[:, None]
        return own, *level_edges(self.mesh, float(self.wall.levels[np.abs(self.wall.levels - height).argmin()]), above)

    def centroid(self, elements: Ints, edges: Ints) -> Floats:
        ends = self.mesh.nodes[edges]
        return np.average(
            ends.mean(axis=1), 0, self.wall.gross[elements] * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        )

    def storeys(self) -> Iterator[Cut]:
        along = rotation(self.model.angles[0])[:, 0]
        for storey, heights in enumerate(pairwise(self.floors), 1):
            for location, height, sign in zip(("bottom", "top"), heights, (-1, 1), strict=True):
                own, elements, edges = self.level(height, location)
                yield Cut("wall", "storey", storey, location, own, sign, self.centroid(elements, edges), UP, along)

    def pier_heights(self, low: float, high: float) -> tuple[float, float]:
        """The part of a storey that all its openings share."""
        legs = self.model.case.wall.legs
        voids = [
            v
            for leg in legs
            for o in leg.openings
            for v in o.voids(self.floors[1:])
            if low - SAME_POINT < v.low < high - SAME_POINT
        ]
        return shared_height(voids, low, high, SAME_POINT)

    def piers(self) -> Iterator[Cut]:
        """Each unbroken stretch of each leg; in an imported mesh, each separate piece of the level."""
        drawn = self.wall.plan is not None
        leg_of = self.wall.leg_of * drawn
        for storey, heights in enumerate(pairwise(self.floors), 1):
            for location, height, sign in zip(("bottom", "top"), self.pier_heights(*heights), (-1, 1), strict=True):
                own, elements, edges = self.level(height, location)
                found = []
                for leg in np.unique(leg_of[elements]):
                    mine = leg_of[elements] == leg
                    piece = connected_components(graph(edges[mine], len(self.mesh.nodes)))[1]
                    along = self.tangent(leg) if drawn else rotation(self.model.angles[0])[:, 0]
                    members = [mine & (piece[edges[:, 0]] == k) for k in np.unique(piece[edges[mine]])]
                    members.sort(key=lambda m: float(self.mesh.nodes[edges[m]].mean(axis=(0, 1)) @ along))
                    for number, m in enumerate(members, 1):
                        name = (f"{self.wall.names[leg]} " if drawn else "") + f"pier {number}"
                        corners = own & np.isin(self.mesh.quads, edges[m]) & (leg_of == leg)[:, None]
                        found.append(
                            Cut(
                                name,
                                "pier",
                                storey,
                                location,
                                corners,
                                sign,
                                self.centroid(elements[m], edges[m]),
                                UP,
                                along,
                            )
                        )
                yield from found if len(found) > 1 else []

    def tangent(self, number: int) -> Floats:
        leg = self.model.case.wall.legs[number]
        return self.wall.to_model_axes(np.array([*np.subtract(leg.end, leg.start) / leg.length, 0.0]))

    def beams(self) -> Iterator[Cut]:
        for number, leg in enumerate(self.model.case.wall.legs):
            along, start = self.tangent(number), self.wall.to_model_axes(np.array([*leg.start, 0.0]))
            distance, height = (self.corners - start) @ along, self.corners[..., 2].mean(axis=1)
            middle = distance.mean(axis=1)
            for opening, storey, beam in beams_of(leg, self.floors[1:]):
                inside = (
                    (self.wall.leg_of == number)
                    & (beam.start < middle)
                    & (middle < beam.end)
                    & (beam.low < height)
                    & (height < beam.high)
                )
                name = f"{self.wall.names[number]} beam {leg.openings.index(opening) + 1}"
                for location, at, sign in (("start", beam.start, -1), ("end", beam.end, 1)):
                    own = inside[:, None] & (np.abs(distance - at) <= 2 * SAME_POINT)
                    if own.any():
                        origin = start + at * along + UP * (beam.low + beam.high) / 2
                        yield Cut(name, "beam", storey, location, own, sign, origin, along, UP)

    def resultant(self, cut: Cut) -> sparse.csr_array:
        """From the elements' nodal forces to the cut's six FORCES."""
        (element, corner), left = np.nonzero(cut.corners), np.cross(cut.axis, cut.shear)
        blocks = transfers(self.corners[element, corner] - cut.origin)
        axes = np.zeros((6, 6))
        axes[[0, 1, 3], :3], axes[[2, 4, 5], 3:] = (-cut.axis, cut.shear, left), (left, cut.shear, cut.axis)
        blocks = (cut.sign * axes @ blocks)[..., IN_PLANE if self.model.membrane else slice(None)]
        place, row, column = np.nonzero(blocks)
        columns = (4 * element + corner)[place] * blocks.shape[2] + column
        return sparse.csr_array((blocks[place, row, column], (row, columns)), shape=(6, self.model.shells.nodal.size))

    def rows(self, step: int) -> dict[str, Any]:
        """Right after a commit."""
        forces = (self.summing @ self.model.shells.nodal.ravel()).reshape(-1, 6)
        return dict(zip(CUTS, ([step] * len(forces), *self.labels, *forces.T), strict=True))

    def storey_rows(self, cuts: dict[str, Any], moved: Floats, angle: float) -> dict[str, Any]:
        """Sway and shear along the stage's direction."""
        heights, count = self.model.floors.heights, len(self.model.leaders)
        sway, turn = moved.reshape(-1, 6)[self.model.leaders, :3] @ rotation(angle)[:, 0], angle - self.model.angles[0]
        shear = np.cos(turn) * cuts["V"][: 2 * count : 2] + np.sin(turn) * cuts["V_out"][: 2 * count : 2]
        drift = storey_drifts(sway, heights)
        return dict(zip(STOREYS, (cuts["step"][:count], range(1, count + 1), heights, sway, drift, shear), strict=True))
