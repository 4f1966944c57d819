"""Points that are one if they lie within a drawing's error of each other, and lines that are cut at them."""

from __future__ import annotations

import bisect
import math
from collections.abc import Iterable
from itertools import pairwise, product

import numpy as np
import shapely

from fewall.arrays import Floats

SNAP = 10.0  # mm
XY = tuple[float, float]
Edge = tuple[int, int]


def divisions(length: float, size: float) -> int:
    """The slack keeps the rounding of a turned plan from adding an element."""
    return max(1, math.ceil(length / size - 0.01))


def edge(a: int, b: int) -> Edge:
    return (a, b) if a < b else (b, a)


def edges(chain: list[int]) -> list[Edge]:
    return [edge(a, b) for a, b in pairwise(chain)]


class Heights:
    def __init__(self, levels: list[float]) -> None:
        self.known = list(levels)

    def __call__(self, z: float) -> float:
        """The known height that this one is taken as."""
        k = bisect.bisect(self.known, z)
        nearest = min(self.known[max(k - 1, 0) : k + 1], key=lambda own: abs(own - z))
        if abs(nearest - z) <= SNAP:
            return nearest
        self.known.insert(k, z)
        return z


class Points:
    """Numbered points of the plan."""

    def __init__(self) -> None:
        self.places: list[XY] = []
        self.exact: dict[XY, int] = {}
        self.cells: dict[tuple[int, int], list[int]] = {}

    def __call__(self, place: Iterable[float]) -> int:
        """The number of the first point that this one is taken as."""
        x, y = map(float, list(place)[:2])
        if (x, y) not in self.exact:
            i, j = math.floor(x / SNAP), math.floor(y / SNAP)
            near = [k for cell in product((i - 1, i, i + 1), (j - 1, j, j + 1)) for k in self.cells.get(cell, ())]
            self.exact[x, y] = min(
                (k for k in near if math.dist(self.places[k], (x, y)) <= SNAP), default=len(self.places)
            )
            if self.exact[x, y] == len(self.places):
                self.cells.setdefault((i, j), []).append(len(self.places))
                self.places.append((x, y))
        return self.exact[x, y]

    def at(self, numbers: Iterable[int]) -> Floats:
        return np.reshape([self.places[k] for k in numbers], (-1, 2))

    def lines(self, segments: list[Edge]) -> np.ndarray:
        return shapely.linestrings(self.at(k for pair in segments for k in pair).reshape(-1, 2, 2))

    def length(self, segment: Edge) -> float:
        return math.dist(*(self.places[k] for k in segment))

    def crossings(self, segments: list[Edge]) -> set[int]:
        """Where two of them cross, away from their ends."""
        if not segments:
            return set()
        lines = self.lines(segments)
        pairs = np.unique(np.sort(shapely.STRtree(lines).query(lines, "crosses").T), axis=0)
        first, second = lines[pairs.T]
        ends = [shapely.distance(shapely.boundary(a), b) for a, b in ((first, second), (second, first))]
        apart = np.minimum(*ends) > SNAP
        return set(map(self, shapely.get_coordinates(shapely.intersection(first[apart], second[apart]))))

    def chains(self, segments: list[Edge], candidates: Iterable[int]) -> dict[Edge, list[int]]:
        """Each segment's ends, with the candidates that lie between them, in order."""
        numbers, inner = np.array(sorted(candidates), int), {segment: list[int]() for segment in segments}
        if segments and len(numbers):
            lines, points = self.lines(segments), shapely.points(self.at(numbers))
            line, point = shapely.STRtree(points).query(lines, "dwithin", distance=SNAP)
            along = shapely.line_locate_point(lines[line], points[point], normalized=True)
            for k in np.lexsort((point, along)):
                if 0 < along[k] < 1 and numbers[point[k]] not in segments[line[k]]:
                    inner[segments[line[k]]].append(int(numbers[point[k]]))
        return {(a, b): [a, *own, b] for (a, b), own in inner.items()}

    def divided(self, segment: Edge, size: float) -> list[int]:
        start, end = self.at(segment)
        places = np.linspace(start, end, divisions(self.length(segment), max(size, 3 * SNAP)) + 1)
        return list(dict.fromkeys([segment[0], *map(self, places[1:-1]), segment[1]]))


def refined(chain: list[int], parts: dict[Edge, list[int]]) -> list[int]:
    """The chain, with each of its edges that `parts` has replaced by that one's points."""
    found = chain[:1]
    for a, b in pairwise(chain):
        found += parts.get(edge(a, b), edge(a, b))[:: 1 if a < b else -1][1:]
    return found
