"""How far the legs of a wall move out of their planes."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.mesh.wall import WallMesh


class OutOfPlane:
    """A leg that lies across the load and is joined to others, like a flange, is measured from its joints:
    the sway that they impose on it is no bow."""

    def __init__(self, wall: WallMesh) -> None:
        self.wall, self.width = wall, len(wall.plan.points)
        self.operators: dict[float, Floats] = {}

    def operator(self, angle: float) -> Floats:
        """From the (x, y) displacements of one row of nodes to those normal to each leg."""
        plan, points = self.wall.plan, self.wall.mesh.nodes[: self.width, :2]
        legs = np.array([strip.leg for strip in plan.strips])
        blocks = []
        for leg in np.unique(legs):
            own, (first, second) = np.unique(plan.ends[legs == leg]), points[plan.ends[legs == leg][0]]
            tangent = (second - first) / np.linalg.norm(second - first)
            normal, along = np.array([-tangent[1], tangent[0]]), points @ tangent
            joints = np.intersect1d(own, plan.ends[legs != leg])
            joints, pick = joints[np.argsort(along[joints])], np.eye(self.width)[own]
            if len(joints) and not self.wall.flat and abs(normal @ [np.cos(angle), np.sin(angle)]) > 0.02:
                for joint, unit in zip(joints, np.eye(len(joints)), strict=True):
                    pick[:, joint] -= np.interp(along[own], along[joints], unit)
            blocks.append(np.kron(pick, normal))
        return np.vstack(blocks)

    def field(self, displacement: Floats, angle: float) -> Floats:
        """(rows of nodes, points of all legs)."""
        if angle not in self.operators:
            self.operators[angle] = self.operator(angle)
        in_plan = displacement.reshape(-1, 6)[: len(self.wall.mesh.nodes), :2]
        return in_plan.reshape(-1, 2 * self.width) @ self.operators[angle].T

    def largest(self, displacement: Floats, angle: float) -> float:
        return float(np.abs(self.field(displacement, angle)).max())
