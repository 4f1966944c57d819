"""Where a beam or a column frames into a wall in its plane, it turns with the wall's mean slope over its own depth.

A shell has no real stiffness against a moment at one node about its normal, so without this the member's end would
be nearly pinned, and more so on a finer mesh. A member that runs on along the wall hands its moment over by itself.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fewall.arrays import Floats, Ints
from fewall.elements.elastic_bars import ElasticBars
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.points import edge, edges

UP = np.array([0.0, 0.0, 1.0])
PENALTY = 100.0  # the tie's largest stiffness, over that of a piece of the member as long as it is deep
HALF_PLANE = 18 / np.pi  # θ·E·t·d²/M at the edge of a half-plane, under a linear stress over the depth d
HALF_RESOLVED = 0.42  # the area of an element, over d², at which a mesh shows half of that; from refining meshes
ALONG, SQUARE = 0.999, 0.1  # cosines: over the first two directions are one, and under the second they are square


@dataclass(frozen=True)
class Tie:
    """The `anchor`'s rotation about the wall's `normal` is the sum of `slopes` times the `nodes`' displacements."""

    anchor: int
    normal: Floats
    nodes: Ints
    slopes: Floats  # (nodes, 3)
    stiffness: float


def mean_slope(places: Floats, depth: float) -> Floats:
    """Weights on values at these rising places, for the slope of the line that fits them best round the place 0."""
    high = min(max(depth / 2, places[0] + depth), places[-1])
    low = max(high - depth, places[0])
    marks = np.unique(places.clip(low, high))
    at = (marks[:-1, None] + np.diff(marks)[:, None] * (0.5 + np.array([-0.5, 0.5]) / np.sqrt(3))).ravel()
    weights = np.repeat(np.diff(marks) / 2, 2) * (at - (low + high) / 2) * 12 / (high - low) ** 3
    return np.array([np.interp(at, places, row) @ weights for row in np.eye(len(places))])


class Ties:
    """`membrane` is E·t of each rectangle."""

    def __init__(self, mesh: BuildingMesh, bars: ElasticBars, membrane: Floats) -> None:
        self.mesh, self.bars, self.neighbours = mesh, bars, defaultdict[int, list[int]](list)
        for a, b in sorted(mesh.wall_edges) if len(mesh.pieces) else ():
            self.neighbours[a].append(b)
            self.neighbours[b].append(a)
        self.embedded = {edge(*mesh.pieces[k].tolist()): k for k in np.flatnonzero(mesh.embedded).tolist()}
        self.membrane = np.zeros(len(mesh.nodes))
        np.maximum.at(self.membrane, mesh.quads, membrane[:, None])
        deepest: dict[tuple[int, int, bool], tuple[float, float, Floats]] = {}
        for piece, side in np.argwhere(np.isin(mesh.pieces, mesh.quads) & ~mesh.embedded[:, None]):
            bar, node = mesh.parts.bars[mesh.bar_of[piece]], int(mesh.pieces[piece, side])
            for plane, tangent in enumerate(self.planes(node)):
                upright, inside = abs(bar.axes[0, 2]) > 0.7, abs(bar.axes[0] @ tangent) > SQUARE
                if (upright or inside) and not bars.released[piece, [2 + side, 4 + side]].all():
                    largest = max(bar.profile.depth, bar.profile.width)
                    depth = 2 * min(bar.half_size(tangent if upright else UP), largest)
                    own = depth, 1 / bars.compliance[piece, 4:].min(), tangent
                    key = node, plane, upright
                    deepest[key] = max(deepest.get(key, own), own, key=lambda t: t[:2])
        ties = (self.tie(node, upright, *own) for (node, _, upright), own in deepest.items())
        self.ties = list(filter(None, ties))

    def steps(self, node: int) -> Floats:
        arms = self.mesh.nodes[self.neighbours[node]] - self.mesh.nodes[node]
        return arms / np.linalg.norm(arms, axis=1, keepdims=True)

    def planes(self, node: int) -> list[Floats]:
        """The directions in plan of the walls at this node."""
        found: list[Floats] = []
        for step in self.steps(node):
            found += [step] * bool(step[2] == 0 and all(abs(step @ other) < ALONG for other in found))
        return found

    def walk(self, start: int, direction: Floats, reach: float) -> Iterator[int]:
        node = start
        while (self.mesh.nodes[node] - self.mesh.nodes[start]) @ direction < reach:
            if (cosines := self.steps(node) @ direction).max() < ALONG:
                return
            yield (node := self.neighbours[node][cosines.argmax()])

    def runs_on(self, anchor: int, direction: Floats, depth: float, rigidity: float) -> bool:
        """Whether a like member lies in the wall from here on, over two elements and twice its depth."""
        chain = [anchor, *self.walk(anchor, direction, 2 * depth)]
        chain += list(self.walk(chain[-1], direction, 1.0)) if len(chain) == 2 else []
        pieces = [self.embedded.get(own, -1) for own in edges(chain)]
        if len(pieces) < 2 or -1 in pieces or self.mesh.piece_lengths[pieces].sum() < 2 * depth:
            return False
        stiff = self.bars.compliance[pieces, 4:].min(axis=1) * rigidity <= 2
        return bool(stiff.all() and not self.bars.released[pieces, 2:].any())

    def give(self, anchor: int, tangent: Floats, depth: float) -> float:
        """The rotation for a unit moment that is too local for the mesh. None is added to a wall of one row in each
        storey, which is how ETABS has it."""
        arms = self.mesh.nodes[self.neighbours[anchor]] - self.mesh.nodes[anchor]
        lengths, rising = np.linalg.norm(arms, axis=1), arms[:, 2] != 0
        if np.isin(self.mesh.nodes[[anchor, *self.neighbours[anchor]], 2], self.mesh.parts.levels).all():
            return 0.0
        area = lengths[rising].mean() * lengths[np.abs(arms @ tangent) > ALONG * lengths].mean() / depth**2
        return HALF_PLANE / (self.membrane[anchor] * depth**2) * area / (area + HALF_RESOLVED)

    def tie(self, anchor: int, upright: bool, depth: float, rigidity: float, tangent: Floats) -> Tie | None:
        line, onwards = (tangent, UP) if upright else (UP, tangent)
        if any(self.runs_on(anchor, sign * onwards, depth, rigidity) for sign in (1, -1)):
            return None
        nodes = np.array([*reversed(list(self.walk(anchor, -line, depth))), anchor, *self.walk(anchor, line, depth)])
        places, normal = (self.mesh.nodes[nodes] - self.mesh.nodes[anchor]) @ line, np.cross(UP, tangent)
        stiffness = 1 / (depth / (PENALTY * rigidity) + self.give(anchor, tangent, depth))
        return Tie(anchor, normal, nodes, np.outer(mean_slope(places, depth), np.cross(normal, line)), stiffness)

    def strained(self) -> sparse.csr_array:
        """From the displacements to each tie's strain times the root of its stiffness."""
        rows, columns, values = list[int](), [], []
        for k, tie in enumerate(self.ties):
            columns += [*(6 * tie.anchor + np.arange(3, 6)), *(6 * tie.nodes[:, None] + np.arange(3)).ravel()]
            values += (np.sqrt(tie.stiffness) * np.append(tie.normal, -tie.slopes)).tolist()
            rows += [k] * (len(values) - len(rows))
        found = sparse.csr_array((values, (rows, columns)), shape=(len(self.ties), 6 * len(self.mesh.nodes)))
        found.eliminate_zeros()
        return found
