"""Gives the rectangles of a building's walls their layered sections, bars and joints, as a lone wall has them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from fewall.arrays import Bools, Floats, Ints
from fewall.case.wall import Leg
from fewall.elements.mesh import Mesh
from fewall.elements.points import Numbering
from fewall.elements.section import Diagonal, Joint, Section
from fewall.materials.properties import Concrete
from fewall.mesh.beams import BARS_IN_A_DIAGONAL, beams_of, centre_lines
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.building.panels import Drawn, Panel
from fewall.mesh.extrusion import joint_frictions
from fewall.mesh.imperfection import across_leg
from fewall.mesh.layup import Layup, diameter_of
from fewall.mesh.legs import LegPoints
from fewall.mesh.plan import Plan, Strip, forward


def has_steel(panel: Panel) -> bool:
    own = panel.layup
    return bool(own.main or own.leg.bars or own.value("plates") or (own.zone and own.zone.profile))


class Layers:
    """A joint gives each of its nodes a twin, on which the rectangles above it stand. Floors, slabs and members keep
    the lower one. `layered` marks the rectangles that may crack."""

    def __init__(self, mesh: BuildingMesh, layered: Bools, held: Bools) -> None:
        self.mesh, self.case, self.layered = mesh, mesh.parts.case, layered
        self.panels = [mesh.parts.panels[k] for k in mesh.panel_of]
        self.low, self.high = mesh.nodes[mesh.quads[:, [0, 2]], 2].T
        strips = cache(lambda panel, a, b: self.strip(panel, a, b))
        ends = mesh.point_of[mesh.quads[:, :2]].tolist()
        self.strips: list[Strip] = [strips(panel, a, b) for panel, (a, b) in zip(self.panels, ends, strict=True)]
        self.made: dict[tuple[object, ...], Layup] = {}
        shares = self.concrete_shares()
        self.layups = {k: self.layup(k, float(shares[k])) for k in np.flatnonzero(layered).tolist()}
        frictions = self.joined(held)
        self.doubled = np.unique(mesh.quads[list(frictions), :2])
        twin = np.arange(len(mesh.nodes))
        twin[self.doubled] = len(mesh.nodes) + np.arange(len(self.doubled))
        self.nodes, self.original = (
            np.vstack([mesh.nodes, mesh.nodes[self.doubled]]),
            np.append(np.arange(len(twin)), self.doubled),
        )
        self.quads = np.hstack([twin[mesh.quads[:, :2]], mesh.quads[:, 2:]])
        self.joints: dict[int, Joint] = {
            k: self.layups[k].joint((*mesh.quads[k, :2].tolist(), *self.quads[k, 1::-1].tolist()), own, not self.low[k])
            for k, own in frictions.items()
        }

    def strip(self, panel: Panel, a: int, b: int) -> Strip:
        """Between two points of the plan."""
        whole, (start, end) = panel.layup.strip, self.mesh.plan.points.at((a, b))
        first, last = (
            whole.start + float(np.subtract(at, panel.start) @ panel.leg.line.tangent) for at in (start, end)
        )
        at_start, at_end = (own == self.mesh.plan.points(tip) for own, tip in ((a, panel.start), (b, panel.end)))
        low, high = (
            np.clip([-np.inf if at_start else first, np.inf if at_end else last], *whole.drawn).round(6).tolist()
        )
        return Strip(whole.leg, round(first, 6), round(last, 6), (low, high), whole.middle)

    def concrete_shares(self) -> Floats:
        """Of each rectangle, row by row."""
        mesh, found, known = self.mesh, np.ones(len(self.panels)), dict[tuple[object, ...], Floats]()
        rows = np.unique(np.column_stack([self.low, self.high]), axis=0, return_inverse=True)[1].ravel()
        for own in (np.flatnonzero(rows == row) for row in np.unique(rows[self.layered])):
            points, ends = np.unique(mesh.point_of[mesh.quads[own, :2]], return_inverse=True)
            if np.bincount(ends.ravel()).max() <= 2:
                continue
            if (key := (points.tobytes(), ends.tobytes(), *(self.panels[k].layup for k in own))) not in known:
                numbers, legs = Numbering[int](), dict[int, Leg]()
                strips = [replace(self.strips[k], leg=numbers(id(self.panels[k].leg))) for k in own]
                legs |= {strip.leg: self.panels[k].layup.leg for strip, k in zip(strips, own, strict=True)}
                plan = Plan(mesh.plan.points.at(points), strips, ends.reshape(-1, 2), 0)
                known[key] = plan.concrete_shares(list(legs.values()))
            found[own] = known[key]
        return found

    def layup(self, k: int, share: float) -> Layup:
        drawn, strip = self.panels[k].layup, self.strips[k]
        splice = drawn.leg.splice_at(strip.middle, (self.low[k] + self.high[k]) / 2)
        if (key := (drawn, strip, round(share, 9), id(splice))) not in self.made:
            leg = drawn.leg.model_copy(update={"eccentricity": 0.0})
            self.made[key] = Layup(leg, strip, drawn.materials, share, self.case.analysis.bar_buckling, splice)
        return self.made[key]

    def joined(self, held: Bools) -> dict[int, float]:
        """The friction of the joint under each rectangle that has one."""
        mesh, found = self.mesh, {}
        tops = set(map(tuple, np.sort(mesh.quads[:, 2:]).tolist()))
        for wall in np.unique(mesh.wall_of[self.layered]).tolist():
            own = np.flatnonzero(self.layered & (mesh.wall_of == wall))
            frictions = dict(joint_frictions(self.case.alone(wall), np.unique(self.low[own]).tolist()))
            for k in own[np.isin(self.low[own], list(frictions))].tolist():
                feet = mesh.quads[k, :2]
                borne = tuple(sorted(feet.tolist())) in tops if self.low[k] else held[feet, 2].all()
                if borne and isinstance(self.layups[k].concrete, Concrete):
                    found[k] = frictions[self.low[k]]
        return found

    def by_leg(self, quads: Ints) -> Iterator[tuple[Drawn, Ints]]:
        """Each leg, and its positions among these rectangles."""
        found = defaultdict[int, list[int]](list)
        for position, k in enumerate(quads.tolist()):
            found[id(self.panels[k].leg)].append(position)
        return ((self.panels[quads[own[0]]].leg, np.array(own)) for own in found.values())

    def diagonals(self, quads: Ints, nodes: Floats) -> Iterator[Diagonal]:
        """The diagonal bars of the beams over openings, cut at the edges of these rectangles."""
        for drawn, own in self.by_leg(quads):
            beams = [
                (o.diagonals, beam) for o, _, beam in beams_of(drawn.leg, self.mesh.parts.levels[1:]) if o.diagonals
            ]
            boxes = np.array(
                [[(self.strips[k].start, self.low[k]), (self.strips[k].end, self.high[k])] for k in quads[own]]
            )
            for bars, beam in beams:
                diameter = bars.diameter or diameter_of(bars.area / BARS_IN_A_DIAGONAL)
                for start, end in centre_lines(beam, bars, diameter):
                    shares = np.sort((boxes - start) / (end - start), axis=1)
                    first, last = shares[:, 0].max(axis=1).clip(0), shares[:, 1].min(axis=1).clip(max=1)
                    for j in (j for j in np.flatnonzero(last > first + 1e-9) if quads[own[j]] in self.layups):
                        k, (low, high), run = quads[own[j]], boxes[j], (last[j] - first[j]) * (end - start)
                        xi, eta = 2 * (start + (first[j] + last[j]) / 2 * (end - start) - low) / (high - low) - 1
                        x, y, _ = np.diff(nodes[self.quads[k, :2]], axis=0)[0] * run[0] / (high[0] - low[0])
                        rebar = self.layups[k].rebar(bars.steel, diameter)
                        yield Diagonal(int(own[j]), (xi, eta), (x, y, run[1]), rebar, bars.area)

    def part(self, quads: Ints, nodes: Floats, others: Mapping[int, Section]) -> Mesh:
        """These rectangles on these nodes. `others` are the sections of those that are not layered."""
        sections, corners = Numbering[Section](), self.quads[quads]
        number = cache(lambda layup: sections(layup.section()))
        section_of = [number(self.layups[k]) if k in self.layups else sections(others[k]) for k in quads.tolist()]
        bars = [bar for e, k in enumerate(quads.tolist()) if k in self.layups for bar in self.layups[k].bars(e)]
        facing = np.cross(nodes[corners[:, 1]] - nodes[corners[:, 0]], [0.0, 0.0, 1.0])
        joints = [self.joints[k] for k in quads.tolist() if k in self.joints]
        diagonals = list(self.diagonals(quads, nodes))
        return Mesh(nodes, corners, list(sections.index), np.array(section_of), facing, bars, joints, diagonals)

    def bow(self) -> Floats:
        """(nodes, 3) offsets of the layered walls whose largest in each is 1: sin² between the floors."""
        mesh, levels, own = self.mesh, self.mesh.parts.levels, np.flatnonzero(self.layered)
        found, walls = np.zeros((len(mesh.nodes), 3)), np.zeros(len(mesh.nodes), np.int64)
        sides = np.diff(mesh.nodes[mesh.quads[:, :2], :2], axis=1)[:, 0]
        for drawn, mine in self.by_leg(own):
            angle, nodes = forward(np.arctan2(*drawn.line.tangent[::-1])), np.unique(mesh.quads[own[mine]])
            left, along = np.array([-np.sin(angle), np.cos(angle)]), mesh.nodes[nodes, :2] @ drawn.line.tangent
            crossing = np.isin(nodes, mesh.quads[np.abs(sides @ left) > 0.1 * np.hypot(*sides.T)])
            places, spot = np.unique(along.round(3), return_inverse=True)
            shape = across_leg(LegPoints(nodes, places, np.unique(spot[crossing]), left), levels[1])
            found[nodes, :2], walls[nodes] = np.outer(shape[spot], left), drawn.wall
        np.maximum.at(largest := np.full(walls.max() + 1, 1e-9), walls, np.linalg.norm(found, axis=1))
        up = np.sin(np.pi * np.interp(mesh.nodes[:, 2], levels, np.arange(len(levels)))).round(12)
        return (found * (up * np.abs(up) / largest[walls])[:, None])[self.original]
