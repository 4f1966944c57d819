"""Horizontal slices through a mesh of any shape, for figures that describe a whole level of the wall."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.mesh.wall_mesh import WallMesh


@dataclass(frozen=True)
class Slice:
    """Points of a level. Each lies between two nodes, and stands for some gross area."""

    nodes: Ints  # (points, 2)
    weights: Floats  # (points, 2)
    areas: Floats

    def places(self, nodes: Floats) -> Floats:
        return np.einsum("pk,pki->pi", self.weights, nodes[self.nodes])


def slice_at(wall: WallMesh, heights: Floats, height: float, side: int) -> Slice:
    """Just above a height (`side` 1) or just below it (−1); `heights` are those of the elements' corners."""
    level = height + 1e-6 * side
    own = np.flatnonzero((heights.min(axis=1) < level) & (level < heights.max(axis=1)))
    above = heights[own] > level
    element, corner = np.nonzero(above != np.roll(above, -1, axis=1))
    nodes = wall.mesh.quads[own[element, None], (corner[:, None] + np.arange(2)) % 4]
    z = wall.mesh.nodes[nodes, 2]
    share = np.clip((height - z[:, 0]) / (z[:, 1] - z[:, 0]), 0, 1)
    found = Slice(nodes, np.column_stack([1 - share, share]), np.zeros(0))
    widths = np.linalg.norm(np.diff(found.places(wall.mesh.nodes).reshape(-1, 2, 3), axis=1)[:, 0], axis=1)
    return Slice(found.nodes, found.weights, np.repeat(wall.gross[own] * widths / 2, 2))


def joint_slices(wall: WallMesh, height: float) -> tuple[Slice, Slice] | None:
    joints = [joint for joint in wall.mesh.joints if abs(wall.mesh.nodes[joint.nodes[0], 2] - height) < 1e-6]
    if not joints:
        return None
    nodes = np.array([joint.nodes for joint in joints])
    widths = np.linalg.norm(wall.mesh.nodes[nodes[:, 1]] - wall.mesh.nodes[nodes[:, 0]], axis=1)
    areas = np.repeat(widths * [joint.share * joint.thickness for joint in joints] / 2, 2)
    lower, upper = (np.repeat(nodes[:, own].reshape(-1, 1), 2, axis=1) for own in ([0, 1], [3, 2]))
    return Slice(lower, np.full(lower.shape, 0.5), areas), Slice(upper, np.full(lower.shape, 0.5), areas)


def bands(wall: WallMesh) -> list[tuple[float, float, Slice, Slice]]:
    """Between each two levels: their heights, and the slices at its foot and at its head. A joint has no height."""
    heights, found = wall.mesh.nodes[wall.mesh.quads, 2], []
    for low, high in pairwise(wall.levels.tolist()):
        pair = (
            (slice_at(wall, heights, low, 1), slice_at(wall, heights, high, -1))
            if high > low
            else joint_slices(wall, low)
        )
        if pair and all(own.areas.sum() > 0 for own in pair):
            found.append((low, high, *pair))
    return found
