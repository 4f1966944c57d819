"""How far the legs of a wall move out of their planes."""

from __future__ import annotations

from functools import cache

import numpy as np

from fewall.arrays import Floats
from fewall.mesh.legs import leg_points
from fewall.mesh.wall import WallMesh


class OutOfPlane:
    """A leg that lies across the load and is joined to others, like a flange, is measured from its junctions:
    the sway that they impose on it is no bow."""

    def __init__(self, wall: WallMesh) -> None:
        self.wall, self.legs, self.operators = wall, leg_points(wall), cache(self.operator)
        self.points = np.concatenate([leg.points for leg in self.legs])

    def operator(self, angle: float) -> Floats:
        """From the (x, y) displacements of one row of nodes to those towards the left of each leg."""
        blocks = []
        for leg in self.legs:
            pick = np.eye(len(self.wall.plan.points))[leg.points]
            if abs(leg.left @ [np.cos(angle), np.sin(angle)]) > 0.02:
                for joint, unit in zip(leg.joined, np.eye(len(leg.joined)), strict=True):
                    pick[:, leg.points[joint]] -= np.interp(leg.along, leg.along[leg.joined], unit)
            blocks.append(np.kron(pick, leg.left))
        return np.vstack(blocks)

    def field(self, displacement: Floats, angle: float) -> Floats:
        """(rows of nodes, `points`)."""
        in_plan = displacement.reshape(-1, 6)[: len(self.wall.mesh.nodes), :2]
        return in_plan.reshape(len(self.wall.levels), -1) @ self.operators(angle).T

    def largest(self, displacement: Floats, angle: float) -> float:
        return float(np.abs(self.field(displacement, angle)).max())
