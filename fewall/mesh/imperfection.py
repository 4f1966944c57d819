"""The initial bow of a wall's legs."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case, Project
from fewall.mesh.legs import LegPoints, leg_points
from fewall.mesh.wall_mesh import WallMesh

DEFAULT_BOW = 1e-3  # of the tallest storey


def initial_bow(case: Case) -> float:
    return amplitude(case, max(case.wall.storeys or case.wall.floors))


def amplitude(case: Project, tallest: float) -> float:
    """Of the imperfection, where the `tallest` storey is so high."""
    given = case.analysis.imperfection
    if given and given.amplitude is not None:
        return given.amplitude
    return DEFAULT_BOW * tallest * (case.analysis.geometry == "nonlinear")


def across_leg(leg: LegPoints, storey: float) -> Floats:
    """Zero at junctions, largest at free edges and midway between junctions; less for a short leg."""
    if not len(leg.joined):
        return np.ones(len(leg.along))
    held = leg.along[leg.joined]
    shape = np.zeros(len(leg.along))
    for outstand in (held[0] - leg.along, leg.along - held[-1]):
        shape += np.maximum(outstand, 0.0) / max(outstand.max(), storey / 2)
    for low, high in pairwise(held):
        shape += np.sin(np.pi * np.clip((leg.along - low) / (high - low), 0, 1)) * min((high - low) / storey, 1.0)
    return shape


def bow(wall: WallMesh, braced: bool) -> Floats:
    """(nodes, 3) offsets whose largest is 1: sin² between braced floors, to alternate sides; else a cantilever's."""
    floors = np.array([0.0, *(floor.height for floor in wall.floors)])
    levels = wall.levels if wall.plan else wall.mesh.nodes[:, 2]
    storeys = np.interp(levels, floors, np.arange(len(floors)))
    up = (
        np.sin(np.pi * storeys) * np.abs(np.sin(np.pi * storeys))
        if braced
        else 1 - np.cos(np.pi / 2 * levels / floors[-1])
    )
    if wall.plan is None:  # an imported wall, which must be flat
        return np.outer(up, [0.0, 1.0, 0.0])
    in_plan = np.zeros((len(wall.plan.points), 3))
    for leg in leg_points(wall):
        in_plan[leg.points, :2] = np.outer(across_leg(leg, floors[1]), [0.0, 1.0] if wall.flat else leg.left)
    largest = np.linalg.norm(in_plan, axis=1).max()
    return (up[:, None, None] * in_plan / (largest if largest > 1e-9 else np.inf)).reshape(-1, 3)
