"""The plan's points, leg by leg."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.mesh.wall_mesh import WallMesh


@dataclass(frozen=True)
class LegPoints:
    points: Ints  # in order along the leg
    along: Floats  # their distances from the first
    joined: Ints  # positions in `points` of those that other legs share
    left: Floats  # (2,) unit normal, to the left when walking along the leg


def leg_points(wall: WallMesh) -> list[LegPoints]:
    plan = wall.plan
    assert plan
    legs, found = np.array([strip.leg for strip in plan.strips]), []
    for leg in np.unique(legs):
        ends = plan.ends[legs == leg]
        points = np.append(ends[:, 0], ends[-1, 1])
        arms = wall.mesh.nodes[points, :2] - wall.mesh.nodes[points[0], :2]
        along = np.linalg.norm(arms, axis=1)
        joined = np.flatnonzero(np.isin(points, plan.ends[legs != leg]) & (not wall.flat))
        found.append(LegPoints(points, along, joined, np.array([-arms[-1, 1], arms[-1, 0]]) / along[-1]))
    return found
