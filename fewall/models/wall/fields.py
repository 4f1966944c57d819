"""Strains, cracks, damage and section forces of every element, in the case's units and axes."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from fewall.arrays import Floats, Ints
from fewall.case.schema import Units
from fewall.elements.joint_points import OPENING
from fewall.elements.joints import Joints
from fewall.elements.kinematics import EDGES, LAYER_MODES
from fewall.elements.shells import Shells
from fewall.mesh.wall_mesh import WallMesh
from fewall.models.instruments import Frame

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

    def mean(self, values: Floats) -> Floats:
        """Of a value at the concrete points, over each element."""
        return np.bincount(self.element_of, self.shares * values, self.count).astype(float)

    def cracks(self) -> tuple[Floats, Floats]:
        """Width, and unit vector along the crack, on the face where it is wider."""
        states, amplitudes = self.shells.solid_states, self.shells.amplitudes
        strain = amplitudes[:, :3] - np.column_stack([self.mean(part) for part in states["plastic_strain"].T])
        bending = 0.0 if self.model.membrane else amplitudes[:, 5:8] * self.thickness[:, None] / 2
        front, back = np.array(principal(strain + bending)), np.array(principal(strain - bending))
        opening, _, angle = np.where(front[0] >= back[0], front, back)
        cracked = self.mean(states["tension_modulus"] < self.laws["modulus"]) > 0
        opening = np.where(cracked, np.maximum(opening, 0.0), 0.0)
        cos, sin = np.cos(angle), np.sin(angle)
        x, y = self.shells.quads.axes[:, 0], self.shells.quads.axes[:, 1]
        gathered = self.shells.surroundings["gathered"]
        length = 1 / np.hypot(cos / gathered[:, 0], sin / gathered[:, 1])
        width = opening * length
        if joints := self.model.joints:  # a joint's opening shows in the elements on top of it
            wider = joints.amplitudes[:, OPENING] > width[self.on_joints]
            width[self.on_joints] += np.maximum(joints.amplitudes[:, OPENING], 0.0)
            cos[self.on_joints[wider]], sin[self.on_joints[wider]] = 0.0, 1.0
        return width, (cos[:, None] * y - sin[:, None] * x) * (width > 0)[:, None]

    def crushing(self) -> Floats:
        """At each concrete point: 0 up to the peak strain, 1 once only the residual stress is left."""
        return self.shells.crushing()

    def steel(self) -> dict[str, Floats]:
        fibres, states, cells = self.shells.fibres, self.shells.bar_states, {}
        for name, vertical in (("vertical", 1), ("horizontal", 0)):
            own = fibres["vertical"] == vertical
            for key in ("strain", "stress"):
                cells[f"steel_{key}_{name}"] = largest_in(fibres["element"][own], states[key][own], self.count)
        cells["bar_buckling"] = largest_in(fibres["element"], 1 - states["straight"], self.count)
        cells["bar_fracture"] = largest_in(fibres["element"], 1 - states["intact"], self.count)
        if len(plates := self.shells.plates):
            cells["plate_plastic_strain"] = largest_in(
                plates["element"], self.shells.plate_states["worked"], self.count
            )
        return cells

    def section_forces(self) -> dict[str, Floats]:
        quads, forces = self.shells.quads, np.zeros((self.count, 8))
        resultants = self.shells.resultants / quads.weights.sum(axis=1, keepdims=True)
        forces[:, :3] = resultants[:, :3]
        if not self.model.membrane:
            forces[:, 3:6] = resultants[:, 5:8]
            for mode, (i, j) in enumerate(EDGES, LAYER_MODES):
                forces[:, 6:] += resultants[:, mode, None] * (quads.xy[:, j] - quads.xy[:, i]) / 2
        return dict(zip(("Nx", "Ny", "Nxy", "Mx", "My", "Mxy", "Vx", "Vy"), forces.T, strict=True))

    def cells(self) -> dict[str, Floats]:
        wall = self.model.wall
        larger, smaller, _ = principal(self.shells.amplitudes[:, :3])
        width, direction = self.cracks()
        cells = {
            "leg": wall.leg_of + 1.0,
            "thickness": self.thickness,
            "principal_strain_max": larger,
            "principal_strain_min": smaller,
            "crack_width": width,
            "crack_direction": wall.to_case_axes(direction),
            "crushing": self.mean(self.crushing()),
            **self.steel(),
            **self.section_forces(),
        }
        return {name: values / self.units.of(KINDS.get(name, ""))[1] for name, values in cells.items()}

    def frame(self, step: int, displacement: Floats) -> Frame:
        wall, length = self.model.wall, self.units.of("length")[1]
        moved = displacement.reshape(-1, 6)[: len(wall.mesh.nodes), :3]
        return Frame(step, self.points, wall.mesh.quads, wall.to_case_axes(moved) / length, self.cells())
