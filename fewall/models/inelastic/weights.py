"""A building's gravity load in a run, and the P-delta of the part that its elements do not lean with."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fewall.arrays import Floats
from fewall.case.building.schema import BuildingCase
from fewall.elements.leaning import Leaning
from fewall.mesh.building.layers import Layers
from fewall.models.building.bodies import Bodies, nearest_of, polar_moment
from fewall.models.building.gravity import MASS
from fewall.models.building.model import BuildingModel
from fewall.models.inelastic.nodes import Nodes

COMPASS = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])


class Weights:
    """`nodal` lies on the mesh's nodes. `uncarried` holds rows of x, y, z and load, for the floor area that no wall's
    tributary holds: it stands on a leaning column, spread as its floor is."""

    def __init__(self, linear: BuildingModel) -> None:
        self.linear, gravity, parts = linear, linear.gravity, linear.parts
        shares, rows = np.array([1.0, linear.case.analysis.live]), [np.zeros((0, 4))]
        self.nodal: Floats = gravity.lumped(gravity.own + gravity.floors)[:, :MASS] @ shares
        for storey, left in gravity.uncarried.items():
            decks = [
                k
                for k, deck in enumerate(parts.decks)
                if deck.storey == storey and not deck.spec.slab and gravity.pressures[k].any()
            ]
            share = max(left, 0.0) / sum(parts.decks[k].shape.area for k in decks)
            for shape, pressure in ((parts.decks[k].shape, gravity.pressures[k, :MASS] @ shares) for k in decks):
                places = shape.centroid.coords[0] + COMPASS * np.sqrt(polar_moment(shape) / shape.area)
                rows.append(
                    np.column_stack(
                        [places, np.tile([parts.levels[storey], share * pressure * shape.area / 4], (4, 1))]
                    )
                )
        self.uncarried = np.vstack(rows)
        self.total = float(self.nodal.sum() + self.uncarried[:, 3].sum())

    def centre(self, layers: Layers) -> None:
        """A wall's `tributary` load goes onto its net section, as on a lone wall: a junction's concrete counts once."""
        mesh, given = layers.mesh, [k for k, wall in enumerate(self.linear.case.building.walls) if wall.tributary]
        tops = np.flatnonzero(layers.layered & np.isin(mesh.wall_of, given) & np.isin(layers.high, mesh.parts.levels))
        for own in (
            tops[(mesh.wall_of[tops] == k) & (layers.high[tops] == z)]
            for k, z in {*zip(mesh.wall_of[tops], layers.high[tops], strict=True)}
        ):
            nodes, corners = np.unique(mesh.quads[own, 2:], return_inverse=True)
            areas = np.array(
                [
                    [each.strip.width * each.thickness, each.strip.width * each.gross]
                    for each in map(layers.layups.get, own.tolist())
                    if each
                ]
            )
            whole, net = (np.bincount(corners.ravel(), np.repeat(column, 2)) for column in areas.T)
            if (shifted := self.nodal[nodes] * net / whole).sum() > 0:
                self.nodal[nodes] = shifted * self.nodal[nodes].sum() / shifted.sum()

    @property
    def case(self) -> BuildingCase:
        bodies, count = self.linear.bodies, self.linear.parts.count
        return self.linear.case.weighed(self.total, np.bincount(bodies.storeys - 1, bodies.weights, count).tolist())

    def leaning_loads(self) -> Iterator[tuple[int | None, int, Floats]]:
        """For each floor from the top: the one under it, itself, and rows of x, y and load for all that leans on it.
        With `p_delta` that is all the load above; with nonlinear geometry, only what no element carries."""
        geometry, bodies, rows = self.linear.case.analysis.geometry, self.linear.bodies, self.uncarried
        if geometry == "p_delta":
            rows = np.vstack([rows, np.column_stack([self.linear.mesh.nodes, self.nodal])])
        carried = on_bodies(bodies, rows) if geometry != "linear" and self.total and rows[:, 3].any() else []
        for k in reversed(range(len(carried))):
            yield (under := bodies.below[k]), k, carried[k]
            if under is not None:
                carried[under] = np.vstack([carried[under], carried[k]])

    def leaning(self, nodes: Nodes) -> Leaning | None:
        dofs, matrices = [], []
        for under, body, rows in self.leaning_loads():
            ends = [nodes.ground if under is None else nodes.leaders[under], nodes.leaders[body]]
            motions = [np.tile(np.eye(2, 3), (len(rows), 1, 1)) for _ in ends]
            for motion, node in zip(motions, ends, strict=True):
                motion[:, :, 2] = (rows[:, :2] - nodes.places[node][:2])[:, ::-1] * [-1, 1]
            drift, height = (
                np.concatenate([-motions[0], motions[1]], axis=2),
                nodes.places[ends[1]][2] - nodes.places[ends[0]][2],
            )
            matrices.append(-np.einsum("p,pki,pkj->ij", rows[:, 2], drift, drift) / height / self.total)
            dofs.append((6 * np.array(ends)[:, None] + [0, 1, 5]).ravel())
        return Leaning(np.array(dofs), np.array(matrices)) if dofs else None


def on_bodies(bodies: Bodies, rows: Floats) -> list[Floats]:
    """Rows of x, y and load for each body. A load between two floors goes to both, the nearer taking more."""
    levels, found = np.append(0.0, np.unique(bodies.heights)), [np.zeros((0, 3))] * len(bodies.all)
    for level in levels[1:]:
        loads = rows[:, 3] * np.interp(rows[:, 2], levels, levels == level)
        own, here = np.column_stack([rows[:, :2], loads])[loads != 0], np.flatnonzero(bodies.heights == level)
        home = nearest_of([bodies.all[k].outline for k in here], own)[0] if len(here) > 1 else np.zeros(len(own), int)
        for number, k in enumerate(here):
            found[k] = own[home == number]
    return found
