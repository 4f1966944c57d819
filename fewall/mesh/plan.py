"""The wall's plan, cut into strips one element wide."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from fewall.arrays import Floats, Ints
from fewall.case.wall import SAME_POINT, Leg
from fewall.mesh.junctions import PARALLEL, Line, shared_area

BEAM_COLUMNS = 4


@dataclass(frozen=True)
class Strip:
    """Part of a leg; all positions are distances along it."""

    leg: int
    start: float
    end: float
    drawn: tuple[float, float]  # what it stands for on the drawing: differs where an end moved to a joint
    middle: float  # a point on the drawing that has this strip's thickness and steel

    @property
    def width(self) -> float:
        return self.end - self.start


def distinct(values: list[float]) -> list[float]:
    """Sorted, without values that repeat an earlier one in the list."""
    kept: list[float] = []
    for value in values:
        if all(abs(value - other) > SAME_POINT for other in kept):
            kept.append(value)
    return sorted(kept)


def divisions(length: float, size: float) -> int:
    return max(1, math.ceil(length / size - 1e-6))


def cut(number: int, line: Line, size: float, graded: bool) -> list[Strip]:
    length = line.leg.length
    edges = distinct([0.0, length, *line.leg.zone_edges])
    inner = [d for d in line.joints + edges[1:-1] if line.low < d < line.high]
    strips = []
    for low, high in pairwise(distinct([line.low, line.high, *inner])):
        k = int(np.clip(np.searchsorted(edges, (low + high) / 2), 1, len(edges) - 1))
        spans = [o.end - o.start for o in line.leg.openings if graded and o.start < (low + high) / 2 < o.end]
        count = divisions(high - low, min([size, *(span / BEAM_COLUMNS for span in spans)]))
        for start, end in pairwise(np.linspace(low, high, count + 1).tolist()):
            drawn = np.clip([0.0 if start == line.low else start, length if end == line.high else end], 0, length)
            strips.append(Strip(number, start, end, (drawn[0], drawn[1]), (edges[k - 1] + edges[k]) / 2))
    return strips


@dataclass(frozen=True)
class Plan:
    points: Floats  # (points, 2), numbered for a narrow band
    strips: list[Strip]
    ends: Ints  # (strips, 2): their points
    parts: int  # groups of legs that do not touch each other

    @classmethod
    def of(cls, lines: list[Line], size: float, graded: bool = False) -> Plan:
        """A `graded` plan has narrower strips across a short opening."""
        strips = [strip for number, line in enumerate(lines) for strip in cut(number, line, size, graded)]
        tips = np.array([lines[s.leg].point(d) for s in strips for d in (s.start, s.end)])
        _, merged = connected_components(graph(close_pairs(tips), len(tips)))
        points = tips[np.unique(merged, return_index=True)[1]]
        links = graph(merged.reshape(-1, 2), len(points))
        order = reverse_cuthill_mckee(links.tocsr())
        ends = np.argsort(order)[merged].reshape(-1, 2)
        return cls(points[order], strips, ends, connected_components(links)[0])

    def concrete_shares(self, legs: list[Leg]) -> Floats:
        """For each strip, the share of its concrete that no other leg has counted.

        At a junction the leg that runs through gives up the shared area, over two thicknesses to each side;
        the leg that ends there keeps its full thickness, which the shear flow between them needs.
        """
        thickness = np.array([legs[strip.leg].thickness_at(strip.middle) for strip in self.strips])
        area = thickness * [strip.width for strip in self.strips]
        lost = np.zeros(len(area))
        along = self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]
        angles = np.arctan2(along[:, 1], along[:, 0])
        for point in np.flatnonzero(np.bincount(self.ends.ravel()) > 2):
            arms = [(k, side, (angles[k] + side * np.pi) % (2 * np.pi)) for k, side in np.argwhere(self.ends == point)]
            through = [pair for pair in combinations(arms, 2) if abs(math.sin(pair[0][2] - pair[1][2])) < PARALLEL]
            hosts = max(through, key=lambda pair: thickness[pair[0][0]], default=tuple(arms))
            reach = 2 * max(thickness[k] for k, _, _ in arms)
            weights = thickness * sum(self.widths_within(k, side, reach) for k, side, _ in hosts)
            lost += shared_area([(angle, thickness[k]) for k, _, angle in arms]) * weights / weights.sum()
        return np.clip(1 - lost / area, 0.05, None)

    def widths_within(self, k: int, side: int, reach: float) -> Floats:
        """How much of each strip lies within `reach` of one end of strip `k`, going into that strip's leg."""
        own = self.strips[k]
        low, high = (own.end - reach, own.end) if side else (own.start, own.start + reach)
        return np.array([max(min(s.end, high) - max(s.start, low), 0.0) * (s.leg == own.leg) for s in self.strips])


def close_pairs(points: Floats) -> Ints:
    """The points that are one. Importing a search tree takes longer than comparing a few hundred."""
    if len(points) <= 500:
        return np.argwhere(np.linalg.norm(points[:, None] - points, axis=2) <= SAME_POINT)
    from scipy.spatial import KDTree  # noqa: PLC0415

    return KDTree(points).query_pairs(SAME_POINT, output_type="ndarray")


def forward(angle: float) -> float:
    """The direction along the same line that points towards +X, or else +Y."""
    return angle - math.pi * math.ceil(angle / math.pi - 0.5 - 1e-6)


def leg_axis(legs: Iterable[Leg]) -> float:
    """Of a pier's axis 2: along the longest of these legs; of equal ones, the first."""
    leg = max(legs, key=lambda leg: round(leg.length))
    return forward(math.atan2(leg.end[1] - leg.start[1], leg.end[0] - leg.start[0]))


def graph(pairs: Ints, count: int) -> coo_array:
    return coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
