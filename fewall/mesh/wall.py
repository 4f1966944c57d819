"""Meshes a wall: its plan is cut into strips and extruded row by row."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.schema import Case
from fewall.mesh.extrusion import Extrusion
from fewall.mesh.junctions import Line, joined_lines
from fewall.mesh.mesh import Mesh
from fewall.mesh.plan import Plan

MOST_ELEMENTS = 200_000
ALONG, UP = 12, 12  # least number of default elements along the plan's longest side, and up the wall


@dataclass(frozen=True)
class Floor:
    """A level of the wall. The base is one too."""

    height: float
    nodes: Ints
    areas: Floats  # gross concrete that each node stands for
    centroid: Floats  # (3,) of the gross section


@dataclass(frozen=True)
class WallMesh:
    """The mesh in the model's axes: the case's own, turned by `azimuth` so that a flat wall lies along X."""

    mesh: Mesh
    plan: Plan
    levels: Floats  # heights of the node rows; a joint has two
    base: Floor
    floors: list[Floor]
    azimuth: float  # radians from the case's X to the model's
    flat: bool
    leg_of: Ints  # (elements,)

    def angle(self, direction: float) -> float:
        """Radians from the model's X axis, for degrees from the case's. Nearly square counts as square."""
        angle = math.radians(direction) - self.azimuth
        quarter = round(angle / (math.pi / 2)) * math.pi / 2
        return (quarter if abs(angle - quarter) < 1e-4 else angle) % (2 * math.pi)

    def to_model_axes(self, vectors: Floats) -> Floats:
        return vectors @ rotation(self.azimuth)

    def to_case_axes(self, vectors: Floats) -> Floats:
        return vectors @ rotation(self.azimuth).T


def rotation(angle: float) -> Floats:
    """About Z."""
    return np.array([[math.cos(angle), -math.sin(angle), 0], [math.sin(angle), math.cos(angle), 0], [0, 0, 1]])


def default_sizes(lines: list[Line], height: float) -> tuple[float, float, float]:
    """Strip width, height of the lowest rows, and the height up to which rows keep it."""
    depth = max(line.leg.length for line in lines)
    row = min(depth / ALONG, height / UP)
    return min(depth / ALONG, 3 * row), row, depth


def floor_at(height: float, points: Floats, rows: Extrusion) -> Floor:
    """Where a joint doubles the nodes, the floor has the lower ones, and the section below it."""
    level = int(np.abs(rows.levels - height).argmin())
    areas = [each.share * each.thickness * each.strip.width for each in rows.layups(rows.levels[max(level - 1, 0)])]
    tributary = np.bincount(rows.plan.ends.ravel(), np.repeat(areas, 2) / 2).astype(float)
    centroid = np.array([*(tributary @ points / tributary.sum()), height])
    return Floor(height, level * len(points) + np.arange(len(points)), tributary, centroid)


def mesh_wall(case: Case) -> WallMesh:
    wall, lines = case.wall, joined_lines(case)
    width, row, uniform_to = default_sizes(lines, wall.floors[-1])
    if size := case.mesh.size:
        width, row, uniform_to = size, size, math.inf
    estimate = sum(line.leg.length for line in lines) / width * min(wall.floors[-1], 3 * uniform_to) / row
    if estimate > MOST_ELEMENTS:
        too_many = f"makes about {estimate:,.0f} elements, over the limit of {MOST_ELEMENTS:,}"
        raise case.error(("mesh", "size"), f"{too_many}. Give a larger size.")
    plan = Plan.of(lines, width)

    azimuth = math.atan2(lines[0].tangent[1], lines[0].tangent[0])
    turned = plan.points @ rotation(azimuth)[:2, :2]
    flat = bool(np.ptp(turned[:, 1]) < 0.5)
    points, azimuth = (turned, azimuth) if flat else (plan.points, 0.0)
    if flat:
        points[:, 1] = points[:, 1].mean()

    rows = Extrusion(case, plan, row, uniform_to)
    mesh = rows.mesh(points)
    base, *floors = (floor_at(z, points, rows) for z in [0.0, *wall.floors])
    leg_of = np.resize([strip.leg for strip in plan.strips], len(mesh.quads))
    return WallMesh(mesh, plan, rows.levels, base, floors, azimuth, flat, leg_of)
