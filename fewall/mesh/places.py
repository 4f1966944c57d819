"""Finds the element under a point, and how the point moves with that element's nodes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.values import SAME_POINT
from fewall.elements.kinematics import ETA, XI, layer_axes
from fewall.mesh.wall_mesh import WallMesh

ASIDE = 0.75  # thicknesses by which a point may lie off the mid-surface, or beyond an edge in plan


@dataclass(frozen=True)
class Place:
    nodes: Ints  # (4,)
    weights: Floats  # (4,)
    arm: Floats  # from the mid-surface to the point
    normal: Floats

    @property
    def motion(self) -> Floats:
        """(3, 4, 6): the point's displacement from the nodes'. Its transpose spreads a force onto them."""
        rigid = np.hstack([np.eye(3), np.cross(np.eye(3), self.arm).T])
        return rigid[:, None] * self.weights[:, None]


class Finder:
    def __init__(self, wall: WallMesh) -> None:
        self.mesh, self.corners = wall.mesh, wall.mesh.nodes[wall.mesh.quads]
        self.reach = ASIDE * np.array([s.thickness for s in wall.mesh.sections])[wall.mesh.section_of] + SAME_POINT
        self.low, self.high = self.corners.min(axis=1), self.corners.max(axis=1)
        self.normals = layer_axes(self.corners, wall.mesh.facing)[:, 2]
        self.level = np.abs(self.normals[:, 2]) > 0.01  # not a vertical element

    def find(self, point: Floats) -> Place | None:
        """None if the point is not on the wall. At a joint's height it is below the joint, if the wall is."""
        margin = np.column_stack([self.reach, self.reach, np.where(self.level, self.reach, SAME_POINT)])
        near = np.flatnonzero(np.all((self.low - margin <= point) & (point <= self.high + margin), axis=1))
        if not len(near):
            return None
        corners, natural = self.corners[near], np.zeros((len(near), 2))
        for _ in range(12):  # Gauss-Newton, kept inside each element
            along, up = 1 + natural[:, :1] * XI, 1 + natural[:, 1:] * ETA
            weights = along * up / 4
            arms = point - np.einsum("en,eni->ei", weights, corners)
            tangents = np.stack([XI * up, ETA * along], axis=1) / 4 @ corners
            natural = np.clip(natural + np.einsum("ei,eik->ek", arms, np.linalg.pinv(tangents)), -1, 1)
        distance = np.linalg.norm(arms, axis=1)
        best = int(np.lexsort((self.low[near, 2], distance.round(6)))[0])
        if distance[best] > self.reach[near[best]]:
            return None
        return Place(self.mesh.quads[near[best]], weights[best], arms[best], self.normals[near[best]])
