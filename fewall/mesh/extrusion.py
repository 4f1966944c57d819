"""The rows of a wall's mesh: their heights, and the sections, bars and joints in each."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Case
from fewall.case.wall import SAME_POINT
from fewall.elements.points import Numbering
from fewall.elements.section import Bar, Joint, Section
from fewall.materials.properties import Concrete
from fewall.mesh.layup import Layup
from fewall.mesh.mesh import Mesh
from fewall.mesh.plan import Plan, distinct, divisions

TALLEST_ROW = 3.0  # of the default mesh, over its lowest
ROUGH = 1.0  # friction of a roughened joint (ACI 318-19, table 22.9.4.2)


def row_levels(breaks: list[float], size: float, uniform_to: float) -> list[float]:
    """Rows that follow the breaks. Above `uniform_to` they grow with the height, up to TALLEST_ROW."""
    levels = breaks[:1]
    for low, high in pairwise(breaks):
        z = np.linspace(low, high, 201)
        growth = np.clip((z[1:] + z[:-1]) / 2 / uniform_to, 1.0, TALLEST_ROW)
        rows = np.concatenate([[0.0], np.cumsum(np.diff(z) / growth)])
        levels += [*np.interp(np.linspace(0, rows[-1], divisions(rows[-1], size) + 1), rows, z)[1:-1], high]
    return levels


class Extrusion:
    def __init__(self, case: Case, plan: Plan, size: float, uniform_to: float) -> None:
        self.case, self.plan, wall = case, plan, case.wall
        self.materials = {name: spec.build() for name, spec in case.materials.items()}
        self.known: dict[float, list[Layup]] = {}
        changes = [change.above for leg in wall.legs for change in leg.changes]
        laps = [z for leg in wall.legs for splice in leg.splices for z in (splice.at, splice.at + splice.length)]
        joints = [joint.at for joint in wall.joints or []]
        self.breaks = distinct([0.0, *wall.floors, *joints, *changes, *laps])
        self.frictions = dict(self.joints())
        self.levels = np.array(sorted([*row_levels(self.breaks, size, uniform_to), *self.frictions]))

    def joints(self) -> Iterator[tuple[float, float]]:
        """Height and friction of each joint. By default the base, the floors and the feet of laps have one."""
        wall, fixed = self.case.wall, self.case.analysis.base == "fixed"
        given = {joint.at: joint.friction or ROUGH for joint in wall.joints or []}
        usual = [splice.at for leg in wall.legs for splice in leg.splices]
        usual += [] if fixed else [0.0, *(wall.floors[:-1] if wall.joints is None else [])]
        for z in self.breaks[:-1]:
            friction = [
                value for at, value in (*given.items(), *((at, ROUGH) for at in usual)) if abs(at - z) <= SAME_POINT
            ]
            if friction and all(isinstance(layup.concrete, Concrete) for layup in self.layups(z)):
                yield z, friction[0]

    def layups(self, height: float) -> list[Layup]:
        """The strips just above this height."""
        k = int(np.searchsorted(self.breaks, height + 1e-6)) - 1
        z = (self.breaks[k] + self.breaks[k + 1]) / 2
        if z not in self.known:
            legs, buckling = [leg.at(z) for leg in self.case.wall.legs], self.case.analysis.bar_buckling
            self.known[z] = [
                Layup(legs[s.leg], s, self.materials, share, buckling, legs[s.leg].splice_at(s.middle, z))
                for s, share in zip(self.plan.strips, self.plan.concrete_shares(legs).tolist(), strict=True)
            ]
        return self.known[z]

    def mesh(self, points: Floats) -> Mesh:
        sections, made = Numbering[Section](), dict[tuple[int, bool], int]()
        quads, section_of, bars, joints = list[tuple[int, ...]](), list[int](), list[Bar](), list[Joint]()
        for j, (low, high) in enumerate(pairwise(self.levels.tolist())):
            for layup, (a, b) in zip(self.layups(low), (self.plan.ends + j * len(points)).tolist(), strict=True):
                corners = a, b, b + len(points), a + len(points)
                if high == low:
                    joints.append(layup.joint(corners, self.frictions[low], low == 0))
                    continue
                key = id(layup), low == 0 and 0.0 in self.frictions
                if key not in made:
                    made[key] = sections(layup.section(on_base=key[1]))
                bars += layup.bars(len(quads))
                quads.append(corners)
                section_of.append(made[key])
        nodes = np.column_stack([np.tile(points, (len(self.levels), 1)), np.repeat(self.levels, len(points))])
        corners_of = np.array(quads)
        facing = np.cross(nodes[corners_of[:, 1]] - nodes[corners_of[:, 0]], [0.0, 0.0, 1.0])
        return Mesh(nodes, corners_of, list(sections.index), np.array(section_of), facing, bars, joints)
