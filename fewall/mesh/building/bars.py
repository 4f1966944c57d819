"""A building's columns, beams and braces as straight bars in space, one for each storey and span."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from fewall.arrays import Floats
from fewall.case.building.frames import Beam, Brace, Framing, Member
from fewall.case.building.schema import BuildingCase
from fewall.case.document import KeyPath
from fewall.elements.profiles import Profile
from fewall.mesh.building.panels import Panel
from fewall.mesh.building.points import SNAP, XY, Heights

XYZ = tuple[float, float, float]
BRACINGS = {  # for each diagonal: the share of the way along the bay, at its foot and at its head
    "single": ((0, 1),),
    "x": ((0, 1), (1, 0)),
    "v": ((0.5, 0), (0.5, 1)),
    "inverted_v": ((0, 0.5), (1, 0.5)),
}


@dataclass(frozen=True, eq=False)
class Bar:
    name: str
    kind: str  # column, beam or brace
    storey: int
    start: XYZ
    end: XYZ
    spec: Framing
    profile: Profile
    path: KeyPath

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def level(self) -> bool:
        return self.start[2] == self.end[2]

    @property
    def upright(self) -> bool:
        return math.dist(self.start[:2], self.end[:2]) <= SNAP

    @cached_property
    def axes(self) -> Floats:
        """Rows 1, 2 and 3, as ETABS has them: before the turn, 2 points up, or along X in a column."""
        x, y, z = ((b - a) / self.length for a, b in zip(self.start, self.end, strict=True))
        lead = (1 - x * x, -x * y, -x * z) if self.upright else (-z * x, -z * y, 1 - z * z)
        a, b, c = (own / math.hypot(*lead) for own in lead)
        cosine, sine = math.cos(turn := math.radians(self.spec.angle)), math.sin(turn)
        plain = np.array([[x, y, z], [a, b, c], [y * c - z * b, z * a - x * c, x * b - y * a]])
        return np.array([[1, 0, 0], [0, cosine, sine], [0, -sine, cosine]]) @ plain

    def half_size(self, direction: Floats) -> float:
        """From its axis to its face."""
        shares = np.abs(self.axes[1:] @ direction)
        return float(0.5 / max(shares[0] / self.profile.depth, shares[1] / self.profile.width, 1e-12))


class Framer:
    """A beam is drawn onto the columns whose section it passes, and its ends onto a wall that they lie in."""

    def __init__(self, case: BuildingCase, heights: Heights, panels: list[Panel]) -> None:
        self.case, self.heights, self.panels = case, heights, panels
        self.levels, self.count = case.building.levels, len(case.building.storeys)
        self.profiles = {name: section.profile() for name, section in case.building.sections.items()}
        self.moved: list[Bar] = []  # the beams that were drawn aside
        self.posts: dict[int, dict[XY, float]] = {}  # by floor: the columns that reach it, and half their least side
        for column in case.building.columns:
            own = self.profiles[column.section]
            for floor in {k - below for k in column.levels(self.count) for below in (0, 1)}:
                self.posts.setdefault(floor, {})[column.at] = max(min(own.depth, own.width) / 2, SNAP)
        self.walls: dict[float, dict[tuple[XY, XY], float]] = {}  # by height: the walls that end there
        for panel in panels:
            for z in (panel.low, panel.high):
                self.walls.setdefault(z, {})[panel.start, panel.end] = panel.layup.thickness / 2
        self.trees = {z: shapely.STRtree(shapely.linestrings(list(own))) for z, own in self.walls.items()}
        self.arrays = {k: (np.array(list(own)), np.array(list(own.values()))) for k, own in self.posts.items()}

    def bar(self, path: KeyPath, spec: Framing, name: str, kind: str, storey: int, start: XYZ, end: XYZ) -> Bar:
        return Bar(name, kind, storey, start, end, spec, self.profiles[spec.section], path)

    def onto_wall(self, place: XY, z: float) -> XY:
        if z not in self.trees:
            return place
        tree, point = self.trees[z], shapely.Point(place)
        (nearest,), (gap,) = tree.query_nearest(point, return_distance=True, all_matches=False)
        if not SNAP < gap <= list(self.walls[z].values())[nearest] + SNAP:
            return place
        return shapely.shortest_line(tree.geometries[nearest], point).coords[0]

    def course(self, beam: Beam, storey: int) -> list[XY]:
        """The beam's ends, and the columns between them."""
        places, reach = self.arrays.get(storey, (np.zeros((0, 2)), np.zeros(0)))
        length, arms = math.dist(beam.start, beam.end), places - beam.start
        along = arms @ (tangent := np.subtract(beam.end, beam.start) / length)
        passed = np.flatnonzero(np.linalg.norm(arms - np.outer(along.clip(0, length), tangent), axis=1) <= reach + 1)
        passed = passed[np.argsort(along[passed])]
        course = [(float(x), float(y)) for x, y in places[passed]]
        first = len(passed) and math.dist(course[0], beam.start) <= reach[passed[0]] + 1
        last = len(passed) and math.dist(course[-1], beam.end) <= reach[passed[-1]] + 1
        start, end = (self.onto_wall(place, self.levels[storey]) for place in (beam.start, beam.end))
        return [start] * (not first) + course + [end] * (not last)

    def spans(self, path: KeyPath, beam: Beam, name: str, storey: int) -> Iterator[Bar]:
        course, z = self.course(beam, storey), self.levels[storey]
        spans = [pair for pair in pairwise(course) if math.dist(*pair) > 2 * SNAP] or [(beam.start, beam.end)]
        drawn = shapely.LineString([beam.start, beam.end])
        for k, (a, b) in enumerate(spans, 1):
            yield (bar := self.bar(path, beam, name + f".{k}" * (len(spans) > 1), "beam", storey, (*a, z), (*b, z)))
            self.moved += [bar] * bool(shapely.distance(drawn, shapely.points([a, b])).max() > SNAP)

    def diagonals(self, path: KeyPath, brace: Brace, name: str, storey: int) -> Iterator[Bar]:
        (x, y), (dx, dy), pattern = brace.start, np.subtract(brace.end, brace.start).tolist(), BRACINGS[brace.pattern]
        for k, shares in enumerate(pattern, 1):
            foot, head = ((x + s * dx, y + s * dy, z) for s, z in zip(shares, self.levels[storey - 1 :], strict=False))
            yield self.bar(path, brace, name + f".{k}" * (len(pattern) > 1), "brace", storey, foot, head)

    def free(self, path: KeyPath, member: Member, name: str, storey: int) -> Iterator[Bar]:
        start, end = ((x, y, self.heights(z + self.levels[storey - 1])) for x, y, z in (member.start, member.end))
        kind = "beam" if start[2] == end[2] else "column" if math.dist(start[:2], end[:2]) <= SNAP else "brace"
        yield self.bar(path, member, name, member.kind or kind, storey, start, end)

    def bars(self) -> Iterator[Bar]:
        building = self.case.building
        for k, column in enumerate(building.columns):
            for storey in column.levels(self.count):
                foot, head = ((*column.at, z) for z in self.levels[storey - 1 : storey + 1])
                yield self.bar(
                    ("building", "columns", k), column, column.name or f"C{k + 1}", "column", storey, foot, head
                )
        for key, letter, make in (
            ("beams", "B", self.spans),
            ("braces", "D", self.diagonals),
            ("members", "F", self.free),
        ):
            for k, spec in enumerate(getattr(building, key)):
                for storey in spec.levels(self.count):
                    yield from make(("building", key, k), spec, spec.name or f"{letter}{k + 1}", storey)
