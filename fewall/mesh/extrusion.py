"""The rows of a wall's mesh: their heights, and the sections, bars and joints in each."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.openings import Void
from fewall.case.schema import Case
from fewall.case.wall import SAME_POINT
from fewall.elements.mesh import Mesh
from fewall.elements.points import Numbering
from fewall.elements.section import Bar, Joint, Section
from fewall.materials.properties import Concrete
from fewall.mesh.beams import beams_of
from fewall.mesh.layup import Layup
from fewall.mesh.plan import Plan, Strip, distinct, divisions

TALLEST_ROW = 3.0  # of the default mesh, over its lowest
BEAM_ROWS = 3  # least rows of the default mesh in a beam over an opening
ROUGH = 1.0  # friction of a roughened joint (ACI 318-19, table 22.9.4.2)


def row_levels(breaks: list[float], size: float, uniform_to: float, beams: list[Void]) -> list[float]:
    """Rows that follow the breaks. Above `uniform_to` they grow with the height, up to TALLEST_ROW."""
    levels = breaks[:1]
    for low, high in pairwise(breaks):
        z = np.linspace(low, high, 201)
        growth = np.clip((z[1:] + z[:-1]) / 2 / uniform_to, 1.0, TALLEST_ROW)
        rows = np.concatenate([[0.0], np.cumsum(np.diff(z) / growth)])
        in_beams = [divisions(high - low, (b.high - b.low) / BEAM_ROWS) for b in beams if b.low < z[100] < b.high]
        count = max([divisions(rows[-1], size), *in_beams])
        levels += [*np.interp(np.linspace(0, rows[-1], count + 1), rows, z)[1:-1], high]
    return levels


def joint_frictions(case: Case, heights: list[float]) -> Iterator[tuple[float, float]]:
    """Those heights that have a joint, with its friction. By default the base, the floors and the feet of laps do."""
    wall, fixed = case.wall, case.analysis.base == "fixed"
    given = [(joint.at, joint.friction or ROUGH) for joint in wall.joints or []]
    usual = [splice.at for leg in wall.legs for splice in leg.splices]
    usual += [] if fixed else [0.0, *(wall.floors[:-1] if wall.joints is None else [])]
    for z in heights:
        if friction := [value for at, value in (*given, *((at, ROUGH) for at in usual)) if abs(at - z) <= SAME_POINT]:
            yield z, friction[0]


class Extrusion:
    def __init__(self, case: Case, plan: Plan, size: float, uniform_to: float) -> None:
        self.case, self.plan, wall = case, plan, case.wall
        self.materials = {name: spec.build() for name, spec in case.materials.items()}
        self.known: dict[float, list[Layup]] = {}
        changes = [change.above for leg in wall.legs for change in leg.changes]
        laps = [z for leg in wall.legs for splice in leg.splices for z in (splice.at, splice.at + splice.length)]
        joints = [joint.at for joint in wall.joints or []]
        self.voids = [leg.voids(wall.floors) for leg in wall.legs]
        cut = {z for voids in self.voids for void in voids for z in (void.low, void.high)}
        self.breaks = distinct([0.0, *wall.floors, *joints, *changes, *laps, *sorted(cut)])
        beams = [] if case.mesh.size else [beam for leg in wall.legs for _, _, beam in beams_of(leg, wall.floors)]
        self.frictions = {
            z: friction
            for z, friction in joint_frictions(case, self.breaks[:-1])
            if all(isinstance(layup.concrete, Concrete) for layup in self.layups(z))
        }
        self.levels = np.array(sorted([*row_levels(self.breaks, size, uniform_to, beams), *self.frictions]))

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

    def stands(self, strip: Strip, height: float) -> bool:
        return not any(void.holds(strip.middle, height) for void in self.voids[strip.leg])

    def mesh(self, points: Floats) -> tuple[Mesh, Ints, Floats]:
        """The mesh; the element at each (row, strip), or −1; and each element's gross thickness.

        Every row has all its nodes, also where an opening leaves them without an element.
        """
        sections, made = Numbering[Section](), dict[int, int]()
        quads, section_of, bars, joints = list[tuple[int, ...]](), list[int](), list[Bar](), list[Joint]()
        grid, gross = np.full((len(self.levels) - 1, len(self.plan.strips)), -1), []
        for j, (low, high) in enumerate(pairwise(self.levels.tolist())):
            ends = (self.plan.ends + j * len(points)).tolist()
            for k, (layup, (a, b)) in enumerate(zip(self.layups(low), ends, strict=True)):
                corners = a, b, b + len(points), a + len(points)
                if not self.stands(layup.strip, (low + self.levels[j + 1 + (high == low)]) / 2):
                    continue
                if high == low:
                    if j == 0 or grid[j - 1, k] >= 0:
                        joints.append(layup.joint(corners, self.frictions[low], low == 0))
                    continue
                if (key := id(layup)) not in made:
                    made[key] = sections(layup.section())
                grid[j, k] = len(quads)
                bars += layup.bars(len(quads))
                quads.append(corners)
                section_of.append(made[key])
                gross.append(layup.gross)
        nodes = np.column_stack([np.tile(points, (len(self.levels), 1)), np.repeat(self.levels, len(points))])
        corners_of = np.reshape(quads, (-1, 4)).astype(np.int64)
        facing = np.cross(nodes[corners_of[:, 1]] - nodes[corners_of[:, 0]], [0.0, 0.0, 1.0])
        mesh = Mesh(nodes, corners_of, list(sections.index), np.array(section_of), facing, bars, joints)
        return mesh, grid, np.array(gross)
