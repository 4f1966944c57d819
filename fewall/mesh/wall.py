"""Meshes a wall: its plan is cut into strips and extruded row by row."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.schema import Case
from fewall.elements.points import Numbering
from fewall.elements.section import Bar, Section
from fewall.mesh.junctions import Line, joined_lines
from fewall.mesh.layup import Layup
from fewall.mesh.mesh import Mesh
from fewall.mesh.plan import Plan, divisions

MOST_ELEMENTS = 200_000
ALONG, UP = 12, 12  # least number of default elements along the plan's longest side, and up the wall
TALLEST_ROW = 3.0  # of the default mesh, over its lowest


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
    levels: Floats  # heights of the node rows
    base: Floor
    floors: list[Floor]
    azimuth: float  # radians from the case's X to the model's
    flat: bool
    leg_of: Ints  # (elements,)

    def to_case_axes(self, vectors: Floats) -> Floats:
        return vectors @ rotation(self.azimuth).T


def rotation(angle: float) -> Floats:
    """About Z."""
    return np.array(
        [[math.cos(angle), -math.sin(angle), 0], [math.sin(angle), math.cos(angle), 0], [0, 0, 1]]
    )


def default_sizes(lines: list[Line], height: float) -> tuple[float, float, float]:
    """Strip width, height of the lowest rows, and the height up to which rows keep it."""
    depth = max(line.leg.length for line in lines)
    row = min(depth / ALONG, height / UP)
    return min(depth / ALONG, 3 * row), row, depth


def row_levels(breaks: list[float], size: float, uniform_to: float) -> Floats:
    """Rows that follow the breaks. Above `uniform_to` they grow with the height, up to TALLEST_ROW."""
    levels = [0.0]
    for low, high in pairwise([0.0, *breaks]):
        z = np.linspace(low, high, 201)
        growth = np.clip((z[1:] + z[:-1]) / 2 / uniform_to, 1.0, TALLEST_ROW)
        rows = np.concatenate([[0.0], np.cumsum(np.diff(z) / growth)])
        levels += [*np.interp(np.linspace(0, rows[-1], divisions(rows[-1], size) + 1), rows, z)[1:-1], high]
    return np.array(levels)


def floor_at(level: int, points: Floats, plan: Plan, areas: Floats, height: float) -> Floor:
    tributary = np.bincount(plan.ends.ravel(), np.repeat(areas / 2, 2))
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
    plan, levels = Plan.of(lines, width), row_levels(wall.floors, row, uniform_to)

    azimuth = math.atan2(lines[0].tangent[1], lines[0].tangent[0])
    turned = plan.points @ rotation(azimuth)[:2, :2]
    flat = bool(np.ptp(turned[:, 1]) < 0.5)
    points, azimuth = (turned, azimuth) if flat else (plan.points, 0.0)
    if flat:
        points[:, 1] = points[:, 1].mean()

    materials = {name: spec.build() for name, spec in case.materials.items()}
    layups = [Layup(wall.legs[strip.leg], strip, materials) for strip in plan.strips]
    shares, sections = plan.concrete_shares(wall.legs), Numbering[Section]()
    in_row = [sections(layup.section(share)) for layup, share in zip(layups, shares, strict=True)]
    areas = shares * [layup.thickness * layup.strip.width for layup in layups]
    rows = len(levels) - 1
    bars: list[Bar] = []
    for j in range(rows):
        bars += [bar for k, layup in enumerate(layups, j * len(layups)) for bar in layup.bars(k)]

    nodes = np.column_stack([np.tile(points, (rows + 1, 1)), np.repeat(levels, len(points))])
    below = (plan.ends + len(points) * np.arange(rows)[:, None, None]).reshape(-1, 2)
    quads = np.column_stack([below, below[:, ::-1] + len(points)])
    facing = np.cross(nodes[quads[:, 1]] - nodes[quads[:, 0]], [0.0, 0.0, 1.0])
    mesh = Mesh(nodes, quads, list(sections.index), np.tile(in_row, rows), facing, bars)
    base, *floors = (
        floor_at(int(np.abs(levels - z).argmin()), points, plan, areas, z) for z in [0.0, *wall.floors]
    )
    return WallMesh(
        mesh, plan, levels, base, floors, azimuth, flat, np.tile([s.leg for s in plan.strips], rows)
    )
