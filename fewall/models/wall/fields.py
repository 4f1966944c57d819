"""Strains, cracks, damage and section forces of every element, in the case's units and axes."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.schema import Units
from fewall.elements.joint_points import OPENING
from fewall.elements.joints import Joints
from fewall.elements.kinematics import EDGES
from fewall.elements.shells import Shells
from fewall.mesh.wall_mesh import WallMesh
from fewall.models.instruments import Frame
from fewall.models.wall import cell_values
from fewall.models.wall.cell_values import CONCRETE, NAMES, SECTION_FORCES, STEEL
from fewall.models.wall.tallies import Tallies

KINDS = {  # of unit; the other fields have none
    "thickness": "length",
    "crack_width": "length",
    "steel_stress_vertical": "stress",
    "steel_stress_horizontal": "stress",
    **dict.fromkeys(("Nx", "Ny", "Nxy", "Vx", "Vy"), "force/length"),
    **dict.fromkeys(("Mx", "My", "Mxy"), "force"),
}


class Shelled(Protocol):
    """Shells with their joints: a wall, or some of a building's."""

    @property
    def wall(self) -> WallMesh: ...
    @property
    def shells(self) -> Shells: ...
    @property
    def joints(self) -> Joints | None: ...
    @property
    def membrane(self) -> bool: ...


def principal(strain: Floats) -> tuple[Floats, Floats, Floats]:
    """The larger and the smaller principal value of rows (xx, yy, xy), and the angle of the larger."""
    ex, ey, gxy = strain.T
    radius = np.hypot(ex - ey, gxy) / 2
    return (ex + ey) / 2 + radius, (ex + ey) / 2 - radius, np.arctan2(gxy, ex - ey) / 2


def largest_in(groups: Ints, values: Floats, count: int) -> Floats:
    """For each group, the value of largest magnitude."""
    high, low = np.zeros((2, count))
    np.maximum.at(high, groups, values)
    np.minimum.at(low, groups, values)
    return np.where(high >= -low, high, low)


class Fields:
    """Reads the model right after a commit."""

    def __init__(self, model: Shelled, units: Units) -> None:
        self.model, self.units, self.shells = model, units, model.shells
        mesh, elements = model.wall.mesh, model.shells.elements
        self.count, self.points = len(mesh.quads), model.wall.to_case_axes(mesh.nodes) / units.of("length")[1]
        self.thickness = np.array([section.thickness for section in mesh.sections])[mesh.section_of]
        edges = (
            (e, quad[k - 1], quad[k])
            for e, quad in enumerate(mesh.quads.tolist() if mesh.joints else [])
            for k in range(4)
        )
        above = {frozenset((a, b)): e for e, a, b in edges}
        self.on_joints = np.array([above[frozenset(joint.nodes[2:])] for joint in mesh.joints], int)
        self.element_of = np.repeat(np.arange(self.count), 4 * elements["layer_count"])
        own = elements[self.element_of]
        layer = own["first_layer"] + (np.arange(len(own)) - own["first_state"]) % own["layer_count"]
        self.law_of = model.shells.layers["law"][layer]
        self.laws = {name: model.shells.solid_laws[name][self.law_of] for name in ("modulus", "tensile_strength")}
        self.core = model.shells.layers["core"][layer] == 1
        self.shares = model.shells.layers["thickness"][layer]
        self.shares /= np.bincount(self.element_of, self.shares)[self.element_of]
        self.tallies, quads = Tallies(self.shells, self.element_of, self.shares, self.law_of), self.shells.quads
        self.reach, self.areas = self.thickness / 2 * (not model.membrane), quads.weights.sum(axis=1)
        self.edges = np.zeros((self.count, 0 if model.membrane else len(EDGES), 2))
        for k, (i, j) in enumerate(() if model.membrane else EDGES):
            self.edges[:, k] = (quads.xy[:, j] - quads.xy[:, i]) / 2
        self.turn = model.wall.to_case_axes(np.eye(3))
        self.axes, self.length = quads.axes @ self.turn, units.of("length")[1]
        self.scales = np.array([[units.of(KINDS.get(name, ""))[1]] for name in NAMES], float)

    def mean(self, values: Floats) -> Floats:
        """Of a value at the concrete points, over each element."""
        return np.bincount(self.element_of, self.shares * values, self.count).astype(float)

    def values(self) -> tuple[Floats, Floats]:
        """(NAMES, elements) in internal units, and the unit vectors along the cracks in the case's axes."""
        shells, tallies, seats = self.shells, self.tallies, self.tallies.elements.seats
        found, directions, opened = np.empty((len(NAMES), self.count)), np.empty((self.count, 3)), np.zeros(self.count)
        if joints := self.model.joints:
            opened[self.on_joints] = joints.amplitudes[:, OPENING]
        cracking = tallies.concrete(), self.reach, shells.surroundings["gathered"].copy(), opened, self.axes
        cell_values.of_concrete(shells.amplitudes, seats, *cracking, found, directions)
        cell_values.of_steel_and_forces(seats, tallies.extremes(), shells.resultants, self.areas, self.edges, found)
        return found, directions

    def named(self, names: tuple[str, ...]) -> dict[str, Floats]:
        return {name: values for name, values in zip(NAMES, self.values()[0], strict=True) if name in names}

    def cracks(self) -> tuple[Floats, Floats]:
        """Width, and unit vector along the crack, on the face where it is wider."""
        values, directions = self.values()
        return values[CONCRETE.index("crack_width")], directions @ self.turn.T

    def crushing(self) -> Floats:
        """At each concrete point: 0 up to the peak strain, 1 once only the residual stress is left."""
        return self.shells.crushing()

    def plates(self) -> dict[str, Floats]:
        if not len(plates := self.shells.plates):
            return {}
        return {"plate_plastic_strain": largest_in(plates["element"], self.shells.plate_states["worked"], self.count)}

    def steel(self) -> dict[str, Floats]:
        return self.named(STEEL) | self.plates()

    def section_forces(self) -> dict[str, Floats]:
        return self.named(SECTION_FORCES)

    def cells(self) -> dict[str, Floats]:
        values, directions = self.values()
        values /= self.scales
        named = [(name, values[k]) for k, name in enumerate(NAMES)]
        return dict(
            [
                ("leg", self.model.wall.leg_of.astype(float) + 1),
                ("thickness", self.thickness / self.length),
                *named[: len(CONCRETE) - 1],
                ("crack_direction", directions),
                *named[len(CONCRETE) - 1 : -len(SECTION_FORCES)],
                *self.plates().items(),
                *named[-len(SECTION_FORCES) :],
            ]
        )

    def frame(self, step: int, displacement: Floats) -> Frame:
        mesh = self.model.wall.mesh
        moved = displacement.reshape(-1, 6)[: len(mesh.nodes), :3]
        return Frame(step, self.points, mesh.quads, moved @ self.turn / self.length, self.cells())
