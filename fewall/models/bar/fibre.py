"""The three bar models as a `Model`: a chain of fibre links on a fixed base."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from fewall.arrays import Floats, Ints, Records, table
from fewall.case.stage_loads import Load
from fewall.case.stages import Lateral, Pressure
from fewall.elements.fibre_links import DIRECTIONS, FIBRE, LINK, FibreLinks
from fewall.elements.hinge_spring import HingeSpring
from fewall.elements.leaning import Leaning
from fewall.materials import uniaxial
from fewall.mesh.wall_mesh import Floor
from fewall.models.bar import hinge
from fewall.models.bar.frame import Frame
from fewall.models.bar.laws import LineConcrete, law_of
from fewall.models.bar.lines import Lines, Material
from fewall.models.floors import Chord, Floors
from fewall.models.model import Model, Top
from fewall.solver import structure
from fewall.solver.constraints import Constraints
from fewall.solver.structure import Group, Structure

TOLERANCE = 1e-7  # of a static run: far under the shell's, as the fit takes differences between runs


@dataclass(frozen=True, eq=False)
class Slice:
    """The fibres of one link."""

    u: Floats
    area: Floats
    material: Ints
    materials: list[Material]


def elastic_slice(axial: float, flexural: float) -> Slice:
    """Two fibres with these rigidities."""
    arm = (flexural / axial) ** 0.5
    return Slice(np.array([-arm, arm]), np.full(2, axial / 2), np.zeros(2, np.int64), [LineConcrete.linear(1.0, True)])


def slices_of(frame: Frame, lines: list[Lines]) -> tuple[Slice | None, list[Slice]]:
    """That of the base joint, if there is one, and that of each of the frame's sections."""
    parameters, rigidities = frame.parameters, frame.stick.rigidities

    @cache
    def made(number: int, length: float, stretch: float) -> Slice:
        if frame.kind == "hinge":
            return elastic_slice(rigidities[number, 0], stretch * rigidities[number, 1])
        own = lines[number]
        return Slice(own.u, own.area, own.material, own.materials(length, parameters, stretch))

    stretches = np.where(frame.in_hinge, 1.0, parameters.flexural_stiffness)
    above = list(map(made, frame.element_section[frame.element], frame.weights.round(6), stretches))
    if frame.kind == "hinge":  # the spring beside it takes the moment
        return elastic_slice(rigidities[0, 0], 0.0), above
    if frame.stick.case.analysis.base == "fixed":
        return None, above
    return Slice(lines[0].u, lines[0].area, lines[0].material, lines[0].joint(parameters)), above


def fibre_tables(slices: list[Slice]) -> tuple[Records, Records]:
    """The FIBRE and LAW tables of these slices, one after the other."""
    fibres = np.zeros(sum(len(own.u) for own in slices), FIBRE)
    first_laws = np.cumsum([0, *(len(own.materials) for own in slices)])
    fibres["u"], fibres["area"] = np.hstack([(own.u, own.area) for own in slices])
    fibres["law"] = np.concatenate([own.material + first for own, first in zip(slices, first_laws, strict=False)])
    return fibres, table(uniaxial.LAW, [law_of(material) for own in slices for material in own.materials])


def chain(frame: Frame, joint: Slice | None, above: list[Slice]) -> tuple[Records, list[Slice], Floats, Ints]:
    """The LINK table, the slices that it uses, the heights of the nodes between the links, and the node at the head of
    each element.

    An element has a link for each of its sections. One that the hinge has left none has a link that only shears.
    """
    used = list(dict.fromkeys([*filter(None, [joint]), *above]))
    starts = dict(zip(used, np.cumsum([0, *(len(own.u) for own in used)]), strict=False))
    rows = [{"length": 1.0, "first_fibre": 0, "count": len(joint.u)}] if joint else []
    heights, heads = [0.0] * (1 + len(rows)), []
    for number, head in enumerate(frame.levels[1:]):
        own, foot = np.flatnonzero(frame.element == number), heights[-1]
        places = frame.heights[own] if len(own) else np.array([foot])
        for k, top in enumerate([*(places[1:] + places[:-1]) / 2, head]):
            row = {"length": 1.0, "below": places[k] - heights[-1], "above": top - places[k]}
            row["shear_stiffness"] = len(places) * frame.shear_rigidities[number] / (head - foot)
            if len(own):
                row |= {"first_fibre": starts[above[own[k]]], "count": len(above[own[k]].u)}
                row["length"] = frame.weights[own[k]]
            rows.append(row)
            heights.append(top)
        heads.append(len(rows))
    links = table(LINK, rows)
    links["first_state"] = np.cumsum(links["count"]) - links["count"]
    return links, used, np.array(heights), np.array(heads)


class FibreBar(Model):
    """Its X axis lies along the load, and its floors are the frame's nodes. It is its own `Instruments`."""

    columns = {"displacement_shear": "length"}

    def __init__(self, frame: Frame, lines: list[Lines], backbones: list[Floats] | None = None) -> None:
        """The hinge model takes no `lines`, but the `backbones` of its hinge: along the load, then against it."""
        super().__init__(frame.stick.case)
        joint, above = slices_of(frame, lines)
        self.frame, (links, slices, heights, leaders) = frame, chain(frame, joint, above)
        self.cap, bends = bool(frame.stick.case.wall.cap), np.append(True, links["count"] > 0)
        if self.cap:
            leaders, bends = np.append(leaders, len(heights)), np.append(bends, True)
            heights = np.append(heights, frame.nodes[-1])
        nodes, numbers = np.outer(heights, [0.0, 0.0, 1.0]), np.arange(len(heights))
        carriers = np.maximum.accumulate(numbers * bends)  # the node that each rises and turns with
        self.dofs, self.carried = 6 * np.column_stack([numbers, carriers, carriers]) + DIRECTIONS, numbers[~bends]
        ends = np.hstack([self.dofs[:-1], self.dofs[1:]])[: len(links)]
        self.links, chords = FibreLinks(links, ends, *fibre_tables(slices)), np.append(0, leaders)
        self.leaning = Leaning.chords(chords, heights[chords], frame.gravity)
        levels = [Floor(float(heights[k]), np.array([k]), np.ones(1), nodes[k]) for k in leaders]
        self.floors, self.masses = Floors(nodes, leaders, levels, True), frame.gravity
        self.supported, self.base, self.gravity = np.arange(1 + bool(joint)), nodes[0], np.zeros(6 * len(nodes))
        np.add.at(self.gravity, self.dofs[leaders, 1:], np.column_stack([-frame.gravity, frame.couples]))
        groups: list[Group] = [self.links, *[self.leaning] * frame.stick.geometric, *self.shaken()]
        if backbones:
            groups.append(
                HingeSpring(
                    self.dofs[0, 2], self.dofs[1, 2], *hinge.spring(frame, backbones), frame.parameters.loop_fullness
                )
            )
        self.structure = Structure(nodes, groups, tolerance=structure.TOLERANCE if self.lumped else TOLERANCE)

    def angle(self, direction: float) -> float:
        return 0.0

    def constraints(self, angle: float, top: Top) -> Constraints:
        constraints = Constraints(self.structure.nodes, DIRECTIONS)
        constraints.fix(0)
        constraints.fix(self.supported, [0])  # the joint does not slide
        constraints.fix(self.carried, DIRECTIONS[1:])
        if self.cap:
            constraints.link(self.floors.top, self.floors.leaders[-2:-1], DIRECTIONS, np.eye(3))
        if top == "held":
            constraints.fix(self.floors.top, [0])
        return constraints

    def pattern(self, stage: Lateral | Pressure | Load) -> Floats:
        assert isinstance(stage, Lateral)  # `Stick` refuses the others
        forces, moment, on_base = self.frame.pattern(stage)
        loads = self.floors.along(0.0, forces)
        loads[0], loads[self.dofs[-1, 2]] = on_base, moment
        return loads

    def weigh(self, axial: float) -> None:
        self.leaning.axial = axial

    def readings(self, displacement: Floats, moved: Floats, angle: float, chord: Chord | None) -> dict[str, float]:
        return {"displacement_shear": float(self.links.links["slip"].sum())}
