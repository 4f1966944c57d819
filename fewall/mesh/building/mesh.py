"""A building's mesh: rectangles in its walls, triangles in its slabs, and the pieces of its bars."""

from __future__ import annotations

import bisect
import math
import statistics
from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from fewall.arrays import Floats, Ints
from fewall.case.building.frames import Member
from fewall.case.openings import Void
from fewall.mesh.building.bars import Bar
from fewall.mesh.building.parts import Parts
from fewall.mesh.building.plan import BEAM_ROWS, Plan, Sizes
from fewall.mesh.building.points import SNAP, divisions, edge, refined
from fewall.mesh.extrusion import row_levels
from fewall.mesh.plan import graph
from fewall.mesh.wall import default_sizes

MOST_ELEMENTS = 300_000
ROWS, ROWS_WITH_SLABS = 4, 3  # in a usual storey of the default mesh


def sizes_of(parts: Parts, coarse: bool = False) -> Sizes:
    """A `coarse` mesh is ETABS's default: one row in a storey. Slabs need the points along the walls all the same."""
    case, slabs = parts.case, any(deck.spec.slab for deck in parts.decks)
    usual = statistics.median(case.building.storeys)
    size = case.mesh.size or usual / (ROWS_WITH_SLABS if slabs else ROWS)
    if coarse:
        return Sizes(size if slabs else math.inf, math.inf, size)
    return Sizes(size, size, size, size < usual)


def sizes_for_a_run(parts: Parts) -> Sizes:
    """Without a size or slabs, each wall gets the mesh that it would have alone, on which its laws were validated."""
    sizes = sizes_of(parts)
    if parts.case.mesh.size or any(deck.spec.slab for deck in parts.decks):
        return sizes
    lines, tops = defaultdict(list), defaultdict[int, float](float)
    for own in parts.legs:
        lines[own.wall].append(own.line)
        tops[own.wall] = max(tops[own.wall], parts.levels[own.storeys[-1]])
    walls = [default_sizes(lines[k], tops[k]) for k in range(len(lines))]
    return replace(sizes, graded=True, walls=tuple(walls))


def check_count(parts: Parts, count: float) -> None:
    if count > MOST_ELEMENTS:
        too_many = f"makes about {count:,.0f} elements, over the limit of {MOST_ELEMENTS:,}"
        raise parts.case.error(("mesh", "size"), f"{too_many}. Give a larger size, or leave out the slabs.")


def estimate(parts: Parts, sizes: Sizes) -> float:
    walls = sum(
        divisions(math.dist(own.start, own.end), sizes.of_wall(own.wall)[0])
        * divisions(own.high - own.low, sizes.height)
        for own in parts.panels
    )
    slabs = sum(deck.shape.area for deck in parts.decks if deck.spec.slab) / (math.sqrt(3) / 4 * sizes.slab**2)
    return walls + slabs + len(parts.bars)


class BuildingMesh:
    """A rectangle's nodes start at its foot, and run along its leg first. A bar's pieces are in order."""

    def __init__(self, parts: Parts, sizes: Sizes) -> None:
        check_count(parts, estimate(parts, sizes))
        self.parts, self.sizes, self.plan = parts, sizes, Plan(parts, sizes)
        self.index: dict[tuple[int, float], int] = {}  # the node at each point of the plan and height
        self.quads, self.panel_of, self.panel_corners = self.mesh_walls()
        self.triangles, self.deck_of = self.mesh_slabs()
        self.pieces, self.bar_of = self.mesh_bars()
        check_count(parts, len(self.quads) + len(self.triangles) + len(self.pieces))
        self.point_of = np.array([point for point, _ in self.index], np.int64)
        self.nodes = self.places()

    def node(self, point: int, z: float) -> int:
        return self.index.setdefault((point, z), len(self.index))

    def places(self) -> Floats:
        return np.column_stack([self.plan.points.at(point for point, _ in self.index), [z for _, z in self.index]])

    def rows(self, numbers: list[int], chains: list[list[int]]) -> list[list[float]]:
        """The heights of the rows of these panels of one storey. Panels that touch have the same."""
        panels, plan = [self.parts.panels[k] for k in numbers], self.plan
        points, links = np.unique([pair for chain in chains for pair in pairwise(chain)], return_inverse=True)
        group_of = dict(
            zip(points.tolist(), connected_components(graph(links.reshape(-1, 2), len(points)))[1], strict=True)
        )
        breaks, beams = defaultdict[int, set[float]](set), defaultdict[int, set[Void]](set)
        walls = defaultdict[int, set[int]](set)
        for panel, chain in zip(panels, chains, strict=True):
            walls[group_of[chain[0]]].add(panel.wall)
            breaks[group_of[chain[0]]] |= {panel.low, panel.high}
            beams[group_of[chain[0]]] |= {panel.beam} if panel.beam and self.sizes.graded else set()
        low, high = self.parts.levels[panels[0].storey - 1 : panels[0].storey + 1]
        for z, plane in [(z, plane) for z, plane in plan.planes.items() if low < z < high]:
            for point in plane.posts.union(*plan.meshed(z).beams.values()) & group_of.keys():
                breaks[group_of[point]].add(z)
        rows = {}
        for group, own in breaks.items():
            _, size, uniform_to = min((self.sizes.of_wall(wall) for wall in walls[group]), key=lambda own: own[1])
            rows[group] = [min(own)]
            for a, b in pairwise(sorted(own)):
                fine = [
                    (beam.high - beam.low) / BEAM_ROWS for beam in beams[group] if beam.low < (a + b) / 2 < beam.high
                ]
                if uniform_to < math.inf and not fine:
                    rows[group] += map(float, row_levels([a, b], size, uniform_to, [])[1:])
                    continue
                rows[group] += [*np.linspace(a, b, divisions(b - a, min([size, *fine])) + 1)[1:-1].tolist(), b]
        own_rows = (rows[group_of[chain[0]]] for chain in chains)
        return [[z for z in own if panel.low <= z <= panel.high] for panel, own in zip(panels, own_rows, strict=True)]

    def mesh_walls(self) -> tuple[Ints, Ints, Ints]:
        """The rectangles, the panel of each, and the corners of the panels."""
        storeys, quads, owners, corners = defaultdict[int, list[int]](list), [], [], []
        for k, (panel, (a, b)) in enumerate(zip(self.parts.panels, self.plan.feet, strict=True)):
            storeys[panel.storey] += [k] * (a != b)
        for numbers in filter(None, storeys.values()):
            chains = [refined(list(self.plan.feet[k]), self.plan.walls) for k in numbers]
            for k, chain, heights in zip(numbers, chains, self.rows(numbers, chains), strict=True):
                grid = [[self.node(point, z) for point in chain] for z in heights]
                own = [(a[i], a[i + 1], b[i + 1], b[i]) for a, b in pairwise(grid) for i in range(len(chain) - 1)]
                quads += own
                owners += [k] * len(own)
                corners.append((grid[0][0], grid[0][-1], grid[-1][-1], grid[-1][0]))
        return (
            np.array(quads, np.int64).reshape(-1, 4),
            np.array(owners, np.int64),
            np.array(corners, int).reshape(-1, 4),
        )

    def mesh_slabs(self) -> tuple[Ints, Ints]:
        triangles, owners = [np.zeros((0, 3), np.int64)], list[int]()
        for z, plane in self.plan.planes.items():
            for deck, own in zip(plane.slabs, self.plan.meshed(z).slabs if plane.slabs else (), strict=True):
                points, corners = np.unique(own, return_inverse=True)
                triangles.append(np.array([self.node(k, z) for k in points.tolist()], np.int64)[corners.reshape(-1, 3)])
                owners += [deck] * len(own)
        return np.vstack(triangles), np.array(owners, np.int64)

    def own_nodes(self, bar: Bar) -> list[int]:
        (a, b), low, high = map(self.plan.points, (bar.start, bar.end)), bar.start[2], bar.end[2]
        if bar.level:
            chain = refined([a, b], self.plan.meshed(low).beams) if edge(a, b) in self.plan.planes[low].beams else [a]
            return [self.node(point, low) for point in chain]
        for z in (z for z in self.parts.levels if a == b and min(low, high) < z < max(low, high)):
            self.node(a, z)
        return [self.node(a, low), self.node(b, high)]

    def mesh_bars(self) -> tuple[Ints, Ints]:
        """A column is joined to every node that it passes; a sloping member, to the nodes of other members."""
        chains = [self.own_nodes(bar) for bar in self.parts.bars]
        stacks, places = defaultdict(list), self.places()
        for point, z in sorted(self.index):
            stacks[point].append(z)
        framed = np.unique([node for chain in chains for node in chain]).astype(np.int64)
        tree = KDTree(places[framed])
        for bar, chain in zip(self.parts.bars, chains, strict=True):
            if bar.level:
                continue
            if (point := self.plan.points(bar.start)) == self.plan.points(bar.end):
                stack, (low, high) = stacks[point], sorted((bar.start[2], bar.end[2]))
                heights = stack[bisect.bisect_left(stack, low) : bisect.bisect(stack, high)]
                chain[:] = [self.index[point, z] for z in heights[:: 1 if bar.start[2] == low else -1]]
            elif isinstance(bar.spec, Member):
                near = framed[tree.query_ball_point(places[chain].mean(axis=0), bar.length / 2 - 2 * SNAP)]
                local = (places[near] - bar.start) @ bar.axes.T
                on = np.hypot(local[:, 1], local[:, 2]) <= SNAP
                chain[1:1] = [node for node in near[on][np.argsort(local[on, 0])].tolist() if node not in chain]
        pieces = np.array([pair for chain in chains for pair in pairwise(chain)], np.int64).reshape(-1, 2)
        return pieces, np.repeat(np.arange(len(chains)), [len(chain) - 1 for chain in chains]).astype(np.int64)

    @cached_property
    def wall_of(self) -> Ints:
        """Of each rectangle."""
        return np.array([panel.wall for panel in self.parts.panels], np.int64)[self.panel_of]

    @cached_property
    def thickness(self) -> Floats:
        """Of each rectangle."""
        return np.array([panel.layup.thickness for panel in self.parts.panels])[self.panel_of]

    @cached_property
    def wall_edges(self) -> set[tuple[int, int]]:
        pairs = np.sort(np.stack([self.quads, np.roll(self.quads, 1, axis=1)], axis=2).reshape(-1, 2))
        return set(map(tuple, pairs.tolist()))

    @cached_property
    def embedded(self) -> np.ndarray:
        """The pieces that lie in a wall."""
        return np.array([edge(a, b) in self.wall_edges for a, b in self.pieces.tolist()], bool)

    @cached_property
    def piece_lengths(self) -> Floats:
        return np.linalg.norm(np.diff(self.nodes[self.pieces], axis=1)[:, 0], axis=1)

    @cached_property
    def bar_starts(self) -> Ints:
        """The first piece of each bar, and one past the last."""
        return np.searchsorted(self.bar_of, np.arange(len(self.parts.bars) + 1))

    @cached_property
    def upright_pieces(self) -> Ints:
        """The nodes of the pieces that are not level, the lower one first."""
        rise = np.diff(self.nodes[self.pieces, 2])
        return np.where(rise > 0, self.pieces, self.pieces[:, ::-1])[rise[:, 0] != 0]

    @cached_property
    def standing(self) -> Ints:
        """The nodes of the walls, columns and braces."""
        return np.union1d(self.quads, self.upright_pieces)

    def owner(self, node: int) -> str:
        """The name of a part that has this node."""
        parts = self.parts
        if len(own := self.wall_of[(self.quads == node).any(axis=1)]):
            return parts.case.wall_name(own[0])
        if len(own := self.bar_of[(self.pieces == node).any(axis=1)]):
            return parts.bars[own[0]].name
        own = self.deck_of[(self.triangles == node).any(axis=1)]
        return parts.decks[own[0]].name if len(own) else "a floor"
