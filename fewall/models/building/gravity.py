"""A building's weights, where they act. Each comes as three values: dead load, live load, and what has mass."""

from __future__ import annotations

import math
from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from fewall.arrays import Floats
from fewall.case.building.schema import BuildingCase
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.parts import Deck
from fewall.mesh.building.tributary import Carriers, carriers, nearest_areas
from fewall.models.building.sections import bar_weight, slab_sections, wall_sections

DEAD, LIVE, MASS = range(3)
LINE_SAMPLE = 50.0  # mm
SLIGHT = 0.01  # share of a floor that tributary areas may miss without a warning


def amounts(case: BuildingCase, load: Any) -> Floats:
    """Of any part with `dead`, `live` and `mass`."""
    usual = case.building.mass.dead * load.dead + case.live_mass * load.live
    return np.array([load.dead, load.live, usual if load.mass is None else load.mass])


def areas_of(corners: Floats) -> Floats:
    """Of rectangles or of triangles."""
    sides = np.cross(corners[:, 1] - corners[:, 0], corners[:, -1] - corners[:, 0])
    return np.linalg.norm(sides, axis=1) * (corners.shape[1] - 2) / 2


class Gravity:
    """`own` and `floors` have a row for each node, with forces, and then one for each piece of a bar, with loads per
    length. `floors` holds the loads of the decks, which are spread in plan; `own` holds all the rest."""

    def __init__(self, mesh: BuildingMesh) -> None:
        self.mesh, self.parts, self.case, self.count = mesh, mesh.parts, mesh.parts.case, len(mesh.nodes)
        building = self.case.building
        self.own, self.floors = np.zeros((2, self.count + len(mesh.pieces), 3))
        self.of_itself = building.self_weight * np.array([1.0, 0.0, 0.0])
        given = "self_weight" in building.mass.model_fields_set
        self.of_itself[MASS] = building.mass.self_weight if given else building.self_weight
        self.wall_weights = wall_sections(mesh)[1][mesh.panel_of] * areas_of(mesh.nodes[mesh.quads])
        self.uncarried: dict[int, float] = {}  # by storey: the floor's area less that which the supports take
        self.points: list[tuple[int, Floats, Floats, float]] = []  # each point load: node, place, amounts, radius
        self.known: dict[tuple[bytes, tuple[int, ...]], Floats] = {}
        self.add_parts()
        self.add_slabs()
        self.add_levels()
        self.add_points()

    def add_parts(self) -> None:
        mesh, bars = self.mesh, self.parts.bars
        weights = np.bincount(mesh.quads.ravel(), np.repeat(self.wall_weights / 4, 4), self.count)
        self.own[: self.count] += np.outer(weights, self.of_itself)
        along = [bar_weight(mesh, bar) * self.of_itself + amounts(self.case, bar.spec) for bar in bars]
        self.own[self.count :] += np.reshape(along, (-1, 3))[mesh.bar_of]

    def add_slabs(self) -> None:
        mesh = self.mesh
        self.pressures = np.reshape([amounts(self.case, deck.spec) for deck in self.parts.decks], (-1, 3))
        self.pressures += np.outer(slab_sections(mesh)[1], self.of_itself)
        thirds = self.pressures[mesh.deck_of] * areas_of(mesh.nodes[mesh.triangles])[:, None] / 3
        np.add.at(self.floors, mesh.triangles, thirds[:, None])

    def add_levels(self) -> None:
        """The decks without a slab, and the line loads."""
        decks, lines = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
        for k, deck in enumerate(self.parts.decks):
            decks[deck.storey] += [k] * bool(not deck.spec.slab and self.pressures[k].any())
        for k, load in enumerate(self.case.building.line_loads):
            for storey in load.levels(self.parts.count):
                lines[storey].append(k)
        for storey in sorted(storey for storey in {*decks, *lines} if decks[storey] or lines[storey]):
            if not len((own := carriers(self.mesh, self.parts.levels[storey])).places):
                path = (
                    ("floors", self.parts.decks[decks[storey][0]].number)
                    if decks[storey]
                    else ("line_loads", lines[storey][0])
                )
                nothing = f"No wall, column or beam reaches the floor of storey {self.case.storey_names[storey]}."
                raise self.case.error(("building", *path), f"{nothing} Check the storeys of each.")
            if decks[storey]:
                self.floors += own.handing @ self.by_area(own, storey, decks[storey])
            if lines[storey]:
                self.own += own.handing @ self.by_nearness(own, lines[storey])

    def by_area(self, own: Carriers, storey: int, numbers: list[int]) -> Floats:
        """A wall with a `tributary` area takes that at the floor's mean load, and the others share the rest."""
        decks: list[Deck] = [self.parts.decks[k] for k in numbers]
        if (key := (own.places.tobytes(), tuple(deck.number for deck in decks))) not in self.known:
            self.known[key] = nearest_areas(own.places, [deck.shape for deck in decks])
        forces, area = self.known[key].T @ self.pressures[numbers], float(self.known[key].sum())
        total, others, left = forces.sum(axis=0), np.ones(len(forces), bool), area
        for k in np.unique(own.wall[own.wall >= 0]):
            if (given := self.case.building.walls[k].tributary) is not None:
                section = own.section[mine := own.wall == k]
                forces[mine], others[mine], left = (
                    np.outer(section / section.sum(), total * given / area),
                    False,
                    left - given,
                )
        carried = forces[others].sum(axis=0)
        forces[others] *= np.divide(total * max(left, 0.0) / area, carried, out=np.zeros(3), where=carried != 0)
        if abs(left) > SLIGHT * area and (left < 0 or not carried.any()):
            self.uncarried[storey] = left
        return forces

    def by_nearness(self, own: Carriers, numbers: list[int]) -> Floats:
        forces, tree = np.zeros((len(own.places), 3)), KDTree(own.places)
        for load in (self.case.building.line_loads[k] for k in numbers):
            length = math.dist(load.start, load.end)
            places = np.linspace(load.start, load.end, 2 * math.ceil(length / LINE_SAMPLE) + 1)[1::2]
            np.add.at(forces, tree.query(places)[1], amounts(self.case, load) * length / len(places))
        return forces

    def add_points(self) -> None:
        """Each goes to the nearest node. Its mass stays where it is drawn."""
        loads = self.case.building.point_loads
        tree = KDTree(self.mesh.nodes) if loads else None
        for load in loads:
            for storey in load.levels(self.parts.count):
                place = np.array([*load.at, self.parts.height_of(storey, load.below)])
                assert tree
                self.own[node := tree.query(place)[1], :MASS] += (own := amounts(self.case, load))[:MASS]
                self.points.append((node, place, own, load.radius))

    def lumped(self, rows: Floats) -> Floats:
        """(nodes, 3), with half of each piece's load at each of its ends."""
        found = rows[: self.count].copy()
        np.add.at(found, self.mesh.pieces, (rows[self.count :] * self.mesh.piece_lengths[:, None] / 2)[:, None])
        return found

    @property
    def along(self) -> Floats:
        """(pieces, 2) dead and live load per length."""
        return (self.own + self.floors)[self.count :, :MASS]

    @property
    def nodal(self) -> Floats:
        """(nodes, 2) dead and live forces."""
        return (self.own + self.floors)[: self.count, :MASS]

    @cached_property
    def by_level(self) -> Floats:
        """(levels, 3): what lies on the base, and then in and on each storey, whatever carries it."""
        levels, found = self.parts.levels, np.zeros((len(self.parts.levels), 3))
        places = [self.mesh.nodes[:, 2], self.mesh.nodes[self.mesh.pieces, 2].mean(axis=1)]
        places += [self.mesh.nodes[self.mesh.quads, 2].mean(axis=1), [place[2] for _, place, _, _ in self.points]]
        walls = np.outer(self.wall_weights, self.of_itself)
        nodal = self.own[: self.count].copy()
        np.add.at(nodal, self.mesh.quads, -walls[:, None] / 4)
        points = np.reshape([own * [0, 0, 1] for _, _, own, _ in self.points], (-1, 3))
        values = np.vstack([nodal, self.own[self.count :] * self.mesh.piece_lengths[:, None], walls, points])
        np.add.at(found, np.searchsorted(levels, np.concatenate(places)).clip(0, len(levels) - 1), values)
        for deck, pressure in zip(self.parts.decks, self.pressures, strict=True):
            found[deck.storey] += deck.shape.area * pressure
        return found
