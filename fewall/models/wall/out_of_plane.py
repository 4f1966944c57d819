"""How far the legs of a wall move out of their planes."""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy import sparse

from fewall.arrays import Floats
from fewall.elements.kinematics import layer_axes
from fewall.mesh.legs import leg_points
from fewall.mesh.wall_mesh import WallMesh
from fewall.models.operators import Operator


class OutOfPlane:
    """A leg that lies across the load and is joined to others, like a flange, is measured from its junctions:
    the sway that they impose on it is no bow."""

    def __init__(self, wall: WallMesh) -> None:
        self.wall, self.legs, self.operators = wall, leg_points(wall), cache(self.operator)
        self.points = np.concatenate([leg.points for leg in self.legs])
        self.used = wall.used.reshape(len(wall.levels), -1)
        self.present = 1.0 * self.used[:, self.points]
        self.gauges, self.size = cache(self.gauge), 6 * len(wall.mesh.nodes)

    def operator(self, angle: float) -> Floats:
        """From the (x, y) displacements of one row of nodes to those towards the left of each leg."""
        blocks = []
        for leg in self.legs:
            pick = np.eye(self.used.shape[1])[leg.points]
            if abs(leg.left @ [np.cos(angle), np.sin(angle)]) > 0.02:
                for joint, unit in zip(leg.joined, np.eye(len(leg.joined)), strict=True):
                    pick[:, leg.points[joint]] -= np.interp(leg.along, leg.along[leg.joined], unit)
            blocks.append(np.kron(pick, leg.left))
        return np.vstack(blocks)

    def field(self, displacement: Floats, angle: float) -> Floats:
        """(rows of nodes, `points`)."""
        in_plan = displacement.reshape(-1, 6)[: len(self.wall.mesh.nodes), :2]
        return in_plan.reshape(len(self.wall.levels), -1) @ self.operators(angle).T * self.present

    def gauge(self, angle: float) -> Operator:
        """From the mesh's displacements to the points of the `field` that are present."""
        row = sparse.csr_array(self.operators(angle)) @ sparse.kron(sparse.eye_array(self.used.shape[1]), np.eye(2, 6))
        rows = sparse.csr_array(sparse.kron(sparse.eye_array(len(self.used)), row))
        return Operator(rows[np.flatnonzero(self.present)])

    def largest(self, displacement: Floats, angle: float) -> float:
        return self.gauges(angle).product(displacement[: self.size])[1]


class Bulge:
    """The same for an imported mesh. Elements across the load are measured from the sway of those along it."""

    def __init__(self, wall: WallMesh) -> None:
        self.quads, self.heights = wall.mesh.quads, wall.mesh.nodes[:, 2]
        self.normals = layer_axes(wall.mesh.nodes[self.quads], wall.mesh.facing)[:, 2] * [1, 1, 0]

    def largest(self, displacement: Floats, angle: float) -> float:
        along, moved = np.array([np.cos(angle), np.sin(angle), 0.0]), displacement.reshape(-1, 6)[:, :3]
        across, sway = np.abs(self.normals @ along) > 0.02, np.zeros(len(self.heights))
        if across.any() and len(junctions := np.intersect1d(self.quads[across], self.quads[~across])):
            junctions = junctions[np.argsort(self.heights[junctions])]
            sway = np.interp(self.heights, self.heights[junctions], moved[junctions] @ along)
        relative = moved[self.quads] - sway[self.quads, None] * along
        return float(np.abs(np.einsum("eni,ei->en", relative, self.normals)).max())
