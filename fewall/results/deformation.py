"""How the wall deforms: the parts of its top displacement, and profiles over its height."""

from __future__ import annotations

from functools import cache

import numpy as np

from fewall.arrays import Floats
from fewall.mesh.wall import rotation
from fewall.solver.model import WallModel

PARTS = ("flexure", "shear", "base_rotation", "sliding")


class Deformation:
    """Each row of nodes is reduced to a sway and to the rotation of the plane that fits it best."""

    def __init__(self, model: WallModel) -> None:
        self.model, self.levels = model, model.wall.levels
        self.rows = np.diff(self.levels) > 0  # the others are joints
        self.middles = (self.levels[1:] + self.levels[:-1]) / 2
        self.gauges = cache(self.row_gauges)

    def row_gauges(self, angle: float) -> Floats:
        """From one row's displacements to its sway, its rotation, and the rise of its trailing and leading edge."""
        base, along = self.model.wall.base, rotation(angle)[:, 0]
        position = (self.model.nodes[base.nodes] @ along).round(3)
        gauges = np.zeros((4, len(base.nodes), 6))
        gauges[0, :, :3] = np.outer(base.areas / base.areas.sum(), along)
        gauges[1] = self.model.loads.linear_stress(base, angle)
        for gauge, edge in zip(gauges[2:], (position == position.min(), position == position.max()), strict=True):
            gauge[edge, 2] = base.areas[edge] / base.areas[edge].sum()
        return gauges.reshape(4, -1)

    def changes(self, displacement: Floats, angle: float) -> Floats:
        """(4, rows): how those four change across each row."""
        gauges = self.gauges(angle)
        by_level = gauges @ displacement[: len(self.levels) * gauges.shape[1]].reshape(len(self.levels), -1).T
        return by_level[:, 1:] - by_level[:, :-1]

    def parts(self, displacement: Floats, angle: float) -> dict[str, float]:
        """They add up to the top displacement. Rotation in a cold joint counts as flexure."""
        sway, turn = self.changes(displacement, angle)[:2]
        carried = turn * (self.model.case.wall.load_height - self.middles)
        at_base, sliding = 0.0 if self.rows[0] else carried[0], sway[~self.rows].sum()
        shear = self.model.loads.sway_gauge(angle) @ displacement - carried.sum() - sliding
        return dict(zip(PARTS, (carried.sum() - at_base, shear, at_base, sliding), strict=True))

    def profile(self, displacement: Floats, angle: float) -> dict[str, Floats]:
        """For each row of elements. The trailing edge is the one that a positive load stretches."""
        _, curvature, trailing, leading = (
            self.changes(displacement, angle)[:, self.rows] / np.diff(self.levels)[self.rows]
        )
        return {
            "height": self.middles[self.rows],
            "curvature": curvature,
            "strain_trailing": trailing,
            "strain_leading": leading,
        }
