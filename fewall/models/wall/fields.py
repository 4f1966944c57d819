"""Strains, cracks, damage and section forces of every element, in the case's units and axes."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Protocol

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints
from fewall.case.schema import Units
from fewall.elements.joint_points import OPENING
from fewall.elements.joints import Joints
from fewall.elements.kinematics import EDGES, LAYER_MODES, Quads
from fewall.elements.shells import Shells
from fewall.mesh.wall_mesh import WallMesh
from fewall.models.instruments import Frame, Later, Maker

KINDS = {  # of unit; the other fields have none
    "thickness": "length",
    "crack_width": "length",
    "steel_stress_vertical": "stress",
    "steel_stress_horizontal": "stress",
    **dict.fromkeys(("Nx", "Ny", "Nxy", "Vx", "Vy"), "force/length"),
    **dict.fromkeys(("Mx", "My", "Mxy"), "force"),
}
SECTION_FORCES = ("Nx", "Ny", "Nxy", "Mx", "My", "Mxy", "Vx", "Vy")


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


def largest_of(groups: Ints, values: Floats, chosen: Ints, count: int) -> Floats:
    """The same among some of the values."""
    return largest_in(groups[chosen], values[chosen], count)


def crack_pattern(
    strain: Floats, bending: Floats | None, cracked: Bools, gathered: Floats, on_joints: Ints, opened: Floats
) -> tuple[Floats, Floats, Floats]:
    """Width, and cosine and sine of the crack's normal, on the face where it is wider. `strain` is the elastic one at
    mid-plane. A joint that has `opened` shows in the element on top of it."""
    if bending is None:
        opening, _, angle = principal(strain)
    else:
        front, back = np.array(principal(strain + bending)), np.array(principal(strain - bending))
        opening, _, angle = np.where(front[0] >= back[0], front, back)
    cos, sin = np.cos(angle), np.sin(angle)
    length = 1 / np.hypot(cos / gathered[:, 0], sin / gathered[:, 1])
    width = np.where(cracked, np.maximum(opening, 0.0), 0.0) * length
    wider = on_joints[opened > width[on_joints]]
    width[on_joints] += np.maximum(opened, 0.0)
    cos[wider], sin[wider] = 0.0, 1.0
    return width, cos, sin


def section_forces(quads: Quads, resultants: Floats, membrane: bool) -> Floats:
    """(SECTION_FORCES, elements)."""
    resultants, forces = resultants / quads.weights.sum(axis=1, keepdims=True), np.zeros((len(resultants), 8))
    forces[:, :3] = resultants[:, :3]
    if not membrane:
        forces[:, 3:6] = resultants[:, 5:8]
        for mode, (i, j) in enumerate(EDGES, LAYER_MODES):
            forces[:, 6:] += resultants[:, mode, None] * (quads.xy[:, j] - quads.xy[:, i]) / 2
    return forces.T


def part(make: Callable[[], Floats | tuple[Floats, ...]], index: int) -> Floats:
    return make()[index]


def scaled(make: Maker, scale: float) -> Floats:
    return make() / scale


class Fields:
    """Reads the model right after a commit. What several readings share is kept until `refresh`."""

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
        self.scales = {name: units.of(kind)[1] for name, kind in KINDS.items()}
        self.length, self.hosts = units.of("length")[1], self.shells.fibres["element"].copy()
        self.vertical, self.horizontal = (np.flatnonzero(self.shells.fibres["vertical"] == k) for k in (1, 0))
        self.crushed, self.most_crushed = cache(self.crushing), cache(lambda: float(self.crushed().max(initial=0.0)))
        self.mean_crushing = cache(lambda: self.mean(self.crushed()) if self.most_crushed() else np.zeros(self.count))
        self.least = cache(
            lambda name: float(self.shells.bar_states[name].min(initial=1.0))
        )  # of `intact` or `straight`

    def refresh(self) -> None:
        """After each commit."""
        for kept in (self.crushed, self.most_crushed, self.mean_crushing, self.least):
            kept.cache_clear()

    @cached_property
    def averaging(self) -> sparse.csr_array:
        starts = np.searchsorted(self.element_of, np.arange(self.count + 1))
        return sparse.csr_array((self.shares, np.arange(starts[-1]), starts), shape=(self.count, starts[-1]))

    def mean(self, values: Floats) -> Floats:
        """Of values at the concrete points, over each element."""
        return self.averaging @ values

    def cracks(self) -> dict[str, Maker]:
        """Their width, and the unit vector along them."""
        states, amplitudes, joints = self.shells.solid_states, self.shells.amplitudes, self.model.joints
        pattern = cache(
            partial(
                crack_pattern,
                amplitudes[:, :3] - self.mean(states["plastic_strain"]),
                None if self.model.membrane else amplitudes[:, 5:8] * self.thickness[:, None] / 2,
                self.mean(states["tension_modulus"] < self.laws["modulus"]) > 0,
                self.shells.surroundings["gathered"].copy(),
                self.on_joints,
                joints.amplitudes[:, OPENING].copy() if joints else np.zeros(0),
            )
        )
        wall, axes = self.model.wall, self.shells.quads.axes

        def direction() -> Floats:
            width, cos, sin = pattern()
            return wall.to_case_axes((cos[:, None] * axes[:, 1] - sin[:, None] * axes[:, 0]) * (width > 0)[:, None])

        return {"crack_width": partial(part, pattern, 0), "crack_direction": direction}

    def crushing(self) -> Floats:
        """At each concrete point: 0 up to the peak strain, 1 once only the residual stress is left."""
        return self.shells.crushing()

    def steel(self) -> dict[str, Maker]:
        states, hosts, count, cells = self.shells.bar_states, self.hosts, self.count, dict[str, Maker]()
        values = {key: states[key].copy() for key in ("strain", "stress")}
        for name, own in (("vertical", self.vertical), ("horizontal", self.horizontal)):
            for key, each in values.items():
                cells[f"steel_{key}_{name}"] = partial(largest_of, hosts, each, own, count)
        cells["steel_strain_vertical"] = cells["steel_strain_vertical"]().view  # slides are too many to hold each bar
        for name, key in (("bar_buckling", "straight"), ("bar_fracture", "intact")):
            harmed = np.flatnonzero(states[key] < 1) if self.least(key) < 1 else hosts[:0]
            cells[name] = partial(largest_in, hosts[harmed], 1 - states[key][harmed], count)
        if len(plates := self.shells.plates):
            worked = self.shells.plate_states["worked"].copy()
            cells["plate_plastic_strain"] = partial(largest_in, plates["element"], worked, count)
        return cells

    def cells(self) -> Later:
        shells, legs = self.shells, self.model.wall.leg_of
        strains = partial(principal, shells.amplitudes[:, :3].copy())
        forces = cache(partial(section_forces, shells.quads, shells.resultants.copy(), self.model.membrane))
        cells: dict[str, Maker] = {
            "leg": lambda: legs + 1.0,
            "thickness": self.thickness.view,
            "principal_strain_max": partial(part, strains, 0),
            "principal_strain_min": partial(part, strains, 1),
            **self.cracks(),
            "crushing": self.mean_crushing().view,
            **self.steel(),
            **{name: partial(part, forces, k) for k, name in enumerate(SECTION_FORCES)},
        }
        return Later(cells | {name: partial(scaled, cells[name], scale) for name, scale in self.scales.items()})

    def frame(self, step: int, displacement: Floats) -> Frame:
        wall = self.model.wall
        moved = displacement.reshape(-1, 6)[: len(wall.mesh.nodes), :3]
        return Frame(step, self.points, wall.mesh.quads, wall.to_case_axes(moved) / self.length, self.cells())
