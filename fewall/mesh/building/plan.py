"""Joins a building's walls, beams and slabs in plan: wherever they meet or cross at one height, they share a point."""

from __future__ import annotations

import bisect
import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import shapely

from fewall.arrays import Ints
from fewall.mesh.building.parts import Parts
from fewall.mesh.building.points import Edge, Points, edge, edges, refined
from fewall.mesh.building.slabs import triangulate

BEAM_PIECES = 6  # least, so that a span takes its floor load where it acts
BEAM_COLUMNS, BEAM_ROWS = 8, 3  # least elements of a graded mesh in the beam over an opening
Rings = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Sizes:
    """The longest edges of the elements. A `graded` mesh is finer in the beams over openings."""

    width: float
    height: float
    slab: float
    graded: bool = False
    walls: tuple[tuple[float, float, float], ...] = ()  # each wall's own, as `default_sizes` gives them

    def of_wall(self, number: int) -> tuple[float, float, float]:
        return self.walls[number] if self.walls else (self.width, self.height, math.inf)


@dataclass
class Plane:
    """What lies at one height."""

    walls: set[Edge] = field(default_factory=set)
    beams: set[Edge] = field(default_factory=set)
    slabs: dict[int, Rings] = field(default_factory=dict)  # by the number of the deck
    posts: set[int] = field(default_factory=set)  # where a member ends, a load acts or a support holds

    @property
    def rims(self) -> set[Edge]:
        return {own for rings in self.slabs.values() for ring in rings for own in edges(list(ring))}


@dataclass(frozen=True)
class Meshed:
    """A plane's beams as chains of points, and the triangles of its slabs."""

    beams: dict[Edge, list[int]]
    slabs: list[Ints]


class Plan:
    """A wall has the same points in every storey, so that its elements are rectangles."""

    def __init__(self, parts: Parts, sizes: Sizes) -> None:
        self.parts, self.sizes, self.points = parts, sizes, Points()
        self.planes: dict[float, Plane] = defaultdict(Plane)
        self.feet = [(self.points(panel.start), self.points(panel.end)) for panel in parts.panels]
        self.gather()
        self.corners, self.mesh = cache(self.corners_of), cache(self.mesh_of)
        self.walls = self.wall_chains()

    def gather(self) -> None:
        parts, points, planes, building = self.parts, self.points, self.planes, self.parts.case.building
        for bar in parts.bars:
            a, b = points(bar.start), points(bar.end)
            low, high = sorted((bar.start[2], bar.end[2]))
            passed = [(a, z) for z in parts.levels if low < z < high] if a == b else []
            for point, z in ((a, bar.start[2]), (b, bar.end[2]), *passed):
                planes[z].posts.add(point)
            planes[low].beams |= {edge(a, b)} if bar.level and a != b else set()
        for k, deck in enumerate(parts.decks):
            if deck.spec.slab:
                rings = (map(points, ring.coords) for ring in shapely.get_rings(shapely.get_parts(deck.shape)))
                own = tuple((*dict.fromkeys(ring[:-1]), ring[0]) for ring in map(list, rings))
                if own := tuple(ring for ring in own if len(ring) > 3):
                    planes[parts.levels[deck.storey]].slabs[k] = own
        placed: list[Any] = [*building.point_loads, *building.supports]
        for spec in placed:
            for storey in spec.levels(parts.count):
                planes[parts.height_of(storey, spec.below)].posts.add(points(spec.at))
        heights = sorted({*planes, *(z for panel in parts.panels for z in (panel.low, panel.high))})
        for panel, (a, b) in zip(parts.panels, self.feet, strict=True):
            for z in heights[bisect.bisect_left(heights, panel.low) : bisect.bisect(heights, panel.high)]:
                planes[z].walls |= {edge(a, b)} if a != b else set()

    def corners_of(self, segments: frozenset[Edge], posts: frozenset[int]) -> set[int]:
        return {*posts, *(k for segment in segments for k in segment), *self.points.crossings(sorted(segments))}

    def wall_chains(self) -> dict[Edge, list[int]]:
        """The points along the foot of each panel."""
        marks, seen = set[int](), set[tuple[frozenset[Edge], int]]()
        for plane in self.planes.values():
            corners = self.corners(frozenset(plane.walls | plane.beams | plane.rims), frozenset(plane.posts))
            if (key := (frozenset(plane.walls), id(corners))) not in seen:
                seen.add(key)
                marks.update(*self.points.chains(sorted(plane.walls), corners).values())
        widths: dict[Edge, float] = {}
        for panel, (a, b) in zip(self.parts.panels, self.feet, strict=True):
            fine = (panel.beam.end - panel.beam.start) / BEAM_COLUMNS if panel.beam and self.sizes.graded else math.inf
            own = min(self.sizes.of_wall(panel.wall)[0], fine)
            widths |= {edge(a, b): min(widths.get(edge(a, b), math.inf), own)} if a != b else {}
        chains = self.points.chains(sorted(widths), marks)
        return self.divided(chains, widths, {})

    def divided(
        self, chains: dict[Edge, list[int]], sizes: dict[Edge, float], kept: dict[Edge, list[int]]
    ) -> dict[Edge, list[int]]:
        """The chains with edges of at most their sizes. Chains that overlap get the same points. `kept` edges stay."""
        least: dict[Edge, float] = {}
        for segment, chain in chains.items():
            least |= {own: min(least.get(own, math.inf), sizes[segment]) for own in edges(chain)}
        parts = {own: kept.get(own) or self.points.divided(own, size) for own, size in least.items()}
        return {segment: refined(chain, parts) for segment, chain in chains.items()}

    def mesh_of(
        self, walls: frozenset[Edge], beams: frozenset[Edge], slabs: tuple[Rings, ...], posts: frozenset[int]
    ) -> Meshed:
        rims = Plane(slabs=dict(enumerate(slabs))).rims
        walled = {own: list(own) for segment in sorted(walls) for own in edges(self.walls[segment])}
        marks = self.corners(walls | beams | rims, posts) | {k for own in walled for k in own}
        sizes = dict.fromkeys(rims, self.sizes.slab)
        for beam in beams:
            sizes[beam] = min(self.sizes.slab if slabs else math.inf, self.points.length(beam) / BEAM_PIECES)
        chains = self.divided(self.points.chains(sorted(sizes), marks), sizes, walled)
        if not slabs:
            return Meshed(chains, [])
        rings = [[refined(list(ring), chains) for ring in own] for own in slabs]
        lines = sorted({*walled, *(own for chain in chains.values() for own in edges(chain))})
        return Meshed(chains, triangulate(self.points, rings, lines, sorted(posts), self.sizes.slab))

    def meshed(self, z: float) -> Meshed:
        """Planes that are alike share one."""
        own = self.planes[z]
        return self.mesh(frozenset(own.walls), frozenset(own.beams), tuple(own.slabs.values()), frozenset(own.posts))
