"""Virtual gauges: the change of distance between two points of the wall."""

from __future__ import annotations

import numpy as np

from fewall.arrays import Floats
from fewall.case.document import KeyPath
from fewall.case.wall import SAME_POINT
from fewall.solver.model import WallModel


def motion_of(point: Floats, model: WallModel, path: KeyPath) -> Floats:
    """(3, displacements): how a point moves. At a joint's height it is below the joint: at 0, on the foundation."""
    wall, levels = model.wall, model.wall.levels
    ends = model.nodes[wall.plan.ends, :2]
    along = ends[:, 1] - ends[:, 0]
    shares = np.clip(np.sum((point[:2] - ends[:, 0]) * along, axis=1) / np.sum(along**2, axis=1), 0, 1)
    arms = point[:2] - ends[:, 0] - shares[:, None] * along
    strip = wall.plan.strips[k := int(np.linalg.norm(arms, axis=1).argmin())]
    thickness = model.case.wall.legs[strip.leg].at(point[2]).thickness_at(strip.middle)
    if (
        np.linalg.norm(arms[k]) > 0.75 * thickness + SAME_POINT
        or not -SAME_POINT <= point[2] <= levels[-1] + SAME_POINT
    ):
        raise model.case.error(path, "is not on the wall. Give [x, y, z], with z from the base to the top.")
    upper = int(np.clip(np.searchsorted(levels, point[2] - 1e-9), 1, len(levels) - 1))
    rise = np.clip((point[2] - levels[upper - 1]) / max(levels[upper] - levels[upper - 1], 1e-9), 0, 1)
    rigid = np.hstack([np.eye(3), np.cross(np.eye(3), [*arms[k], 0.0]).T])
    motion = np.zeros((3, len(model.nodes), 6))
    for level, vertical in ((upper - 1, 1 - rise), (upper, rise)):
        for node, horizontal in zip(wall.plan.ends[k], (1 - shares[k], shares[k]), strict=True):
            motion[:, level * len(wall.plan.points) + node] += vertical * horizontal * rigid
    return motion.reshape(3, -1)


def gauge_operators(model: WallModel) -> dict[str, tuple[Floats, float]]:
    """For each gauge, what picks its elongation from the displacements, and its length."""
    operators = {}
    for i, gauge in enumerate(model.case.gauges):
        start, end = model.wall.to_model_axes(np.array([gauge.start, gauge.end]))
        length = float(np.linalg.norm(end - start))
        relative = motion_of(end, model, ("gauges", i, "to")) - motion_of(start, model, ("gauges", i, "from"))
        operators[gauge.name] = (end - start) / length @ relative, length
    return operators
