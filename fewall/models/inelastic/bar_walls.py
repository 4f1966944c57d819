"""A wall of a building as its fibre bar model, in space: the same sections, materials and base joint."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
import shapely

from fewall.arrays import Floats, Ints
from fewall.case.building.schema import BuildingCase
from fewall.case.schema import Case
from fewall.case.stages import Pushover
from fewall.case.wall import Wall
from fewall.mesh.building.mesh import BuildingMesh
from fewall.mesh.plan import leg_axis
from fewall.mesh.wall_mesh import rotation
from fewall.models.bar.frame import LONGEST, Frame, usual_values
from fewall.models.bar.lines import STRIPS, Lines, sources_of
from fewall.models.bar.stick import Stick
from fewall.models.inelastic.links import Link, Section
from fewall.models.inelastic.nodes import Nodes
from fewall.sections.fibres import Fibres
from fewall.sections.geometry import frame
from fewall.sections.torsion import thin_walled
from fewall.solver.constraints import ALL, IN_PLAN

ACROSS_FLAT, ACROSS = 4, 20  # strips across a flat wall, and across any other
STIFF = 1e3  # of a link without a section, over the uncracked wall


def is_flat(case: BuildingCase, number: int) -> bool:
    legs = case.building.walls[number].legs
    return bool(
        np.ptp(np.array([end for leg in legs for end in (leg.start, leg.end)]) @ frame(leg_axis(legs))[:, 1]) < 1
    )


def standing(case: BuildingCase, number: int) -> Case:
    """The wall alone, over its own storeys. It is pushed along itself if flat, and else as the building first is."""
    wall = case.building.walls[number]
    storeys = case.building.storeys[: len(wall.storeys_of(wall.legs[0], len(case.building.storeys)))]
    along = is_flat(case, number) or not case.swaying
    direction = float(np.degrees(leg_axis(wall.legs))) if along else case.swaying[0].direction
    alone = case.alone(number, Wall.model_construct(storeys=storeys, legs=list(wall.legs), joints=wall.joints))
    return alone.model_copy(update={"stages": [Pushover.model_construct(type="pushover", direction=direction)]})


def graded(low: float, high: float, count: int) -> Floats:
    turn = np.linspace(0, np.pi, count + 1)
    return low + (high - low) * (0.75 * (1 - np.cos(turn)) / 2 + 0.25 * turn / np.pi)


def cut(stick: Stick, number: int, flat: bool) -> tuple[Lines, Section]:
    """One cross-section in cells, about the bar's axis. The section still lacks its materials."""
    own, turn = stick.sections[number], frame(stick.angle)
    fibres, axis = Fibres(own, stick.angle), stick.sections[0].centroid
    source, sources = sources_of(fibres)
    shapes = [shapely.transform(region.shape, lambda points: (points - axis) @ turn) for region in own.regions]
    left, low, right, high = shapely.total_bounds(shapes)
    us, vs = graded(left, right, STRIPS["fibre"]), graded(low, high, ACROSS_FLAT if flat else ACROSS)
    boxes = shapely.box(us[:-1, None], vs[:-1], us[1:, None], vs[1:]).ravel()
    points, areas = (own.places + own.centroid - axis) @ turn, fibres.area[fibres.bars]
    rows = [np.column_stack([points, areas, source[fibres.bars]])]
    for k, (region, shape) in enumerate(zip(own.regions, shapes, strict=True)):
        kind = fibres.materials.index((region.material, region.crushing_length))
        material, cells = source[np.flatnonzero(fibres.material == kind)[0]], shapely.intersection(shape, boxes)
        cells = cells[shapely.area(cells) > 0]
        net = shapely.area(cells) * (1 - areas[own.hosts == k].sum() / shape.area)
        rows.append(
            np.column_stack([shapely.get_coordinates(shapely.centroid(cells)), net, np.full(len(cells), material)])
        )
    u, v, area, material = np.vstack(rows).T
    section = Section(u, v, area, material.astype(np.int64), [])
    strength = float(fibres.area @ fibres.of_material("yield_strength")) / own.area
    cores = any(region.kind == "core" for region in own.regions)
    covers = tuple(
        k for k, each in enumerate(sources) if cores and not getattr(getattr(each, "concrete", 0), "hooped", True)
    )
    section = replace(section, covers=covers).merged(np.column_stack([np.searchsorted(us, u), np.searchsorted(vs, v)]))
    return Lines(section.y, section.area, section.material, section.material, us, sources, strength), section


class BarWall:
    """Its nodes at the floors carry those of the mesh that a member or a slab uses."""

    def __init__(self, mesh: BuildingMesh, number: int, nodes: Nodes) -> None:
        case, self.number, self.nodes = mesh.parts.case, number, nodes
        self.stick, given = Stick(standing(case, number)), case.building.walls[number].bar
        self.parameters = replace(
            usual_values(self.stick, "fibre"), **(given.model_dump(exclude_none=True) if given else {})
        )
        if self.parameters.hinge_length > LONGEST * self.stick.length:
            raise case.error(
                ("building", "walls", number, "bar", "hinge_length"), "is nearly the wall's height, or more. Check it."
            )
        self.frame, self.axis = Frame(self.stick, "fibre", self.parameters), self.stick.sections[0].centroid
        self.cuts = [cut(self.stick, k, is_flat(case, number)) for k in range(len(self.stick.sections))]
        self.own: Ints = np.unique(mesh.quads[mesh.wall_of == number])
        self.floors = [nodes.support(self.place(0.0), ALL)]
        heights, busy = mesh.nodes[self.own, 2], np.isin(self.own, np.union1d(mesh.pieces, mesh.triangles))
        for level in self.stick.case.wall.floors:
            own = np.abs(heights - level) < 1e-6
            if (body := max(nodes.body_of[k] for k in self.own[own])) < 0:
                raise case.error(
                    ("building", "walls", number, "model"),
                    "cannot be bar, as a floor does not hold the wall. Use shell.",
                )
            self.floors.append(nodes.add(self.place(level), body))
            nodes.arms.append((self.floors[-1], self.own[own & busy]))
            for k in self.own[own & busy].tolist():
                nodes.body_of[k] = body
        self.links = list(self.chain())

    def place(self, height: float) -> Floats:
        return np.append(self.axis, height)

    def chain(self) -> Iterator[Link]:
        """Each element of the frame has a link for each of its sections, or one that only shears."""
        own, stick, parameters, node = self.frame, self.stick, self.parameters, self.floors[0]
        axes, floors = rotation(stick.angle).T[[2, 0, 1]], np.array(stick.case.wall.floors)
        geometric, walled = stick.geometric, [thin_walled(each) for each in stick.sections]

        @cache
        def section(number: int, length: float, stretch: float) -> Section:
            return replace(self.cuts[number][1], materials=self.cuts[number][0].materials(length, parameters, stretch))

        if stick.case.analysis.base != "fixed":
            joint = replace(self.cuts[0][1], materials=self.cuts[0][0].joint(parameters))
            node = self.nodes.support(self.place(0.0), IN_PLAN)
            yield Link((self.floors[0], node), axes, (0.0, 0.0), np.zeros(6), joint, wall=self.number)
        for number, (low, high) in enumerate(zip(own.levels, own.levels[1:], strict=False)):
            points, kind = np.flatnonzero(own.element == number), own.element_section[number]
            (centre, torsion, torque), shears = (
                walled[kind],
                [stick.sections[kind].shear_rigidity(stick.angle + a) for a in (0, np.pi / 2)],
            )
            places = own.heights[points] if len(points) else np.array([low])
            for k, top in enumerate([*(places[1:] + places[:-1]) / 2, high]):
                foot, at_floor = self.nodes.places[node][2], np.flatnonzero(np.abs(floors - top) < 1e-6)
                head = self.floors[1 + at_floor[0]] if len(at_floor) else self.nodes.add(self.place(top))
                springs = (
                    len(places)
                    / (high - low)
                    * np.array([0, 0, 0, *parameters.shear_stiffness * np.array(shears), torsion])
                )
                link = Link(
                    (node, head),
                    axes,
                    (places[k] - foot,) * 2,
                    springs,
                    geometric=geometric,
                    torque=torque,
                    wall=self.number,
                )
                link = replace(link, shear_centre=tuple((centre - self.axis) @ frame(stick.angle)))
                if len(points):
                    length = round(float(own.weights[points[k]]), 6)
                    stretch = 1.0 if own.in_hinge[points[k]] else parameters.flexural_stiffness
                    link = replace(link, section=section(kind, length, stretch), length=length)
                else:
                    springs[:3] = STIFF * stick.rigidities[kind, [0, 1, 1]] / (high - low)
                yield link
                node = head
