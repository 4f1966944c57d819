"""The masses of a model that is shaken, its modes, and the dashpots that go with them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats
from fewall.case.earthquake import Damping
from fewall.case.schema import Staged
from fewall.elements.inertia import Inertia
from fewall.mesh.wall_mesh import rotation
from fewall.models.floors import Floors
from fewall.solver import modes
from fewall.solver.dynamics import Dashpots
from fewall.solver.system import System
from fewall.units import GRAVITY

HELD = 1e-10  # of the largest 1/ω²: a mode that a support holds


@dataclass(frozen=True)
class Vibration:
    """The modes of the uncracked model, slowest first."""

    frequencies: Floats  # ω
    forces: Floats  # (masses, modes): mass times shape, at unit modal mass
    period: float  # of the mode that moves most mass along the earthquake
    shape: Floats  # the storeys' displacements in that mode, with 1 at the top

    def dashpots(self, damping: Damping) -> Dashpots:
        """Modal damping is that in proportion to the masses at the first mode, and a remainder for each other one."""
        if damping.type != "modal":
            return Dashpots(4 * math.pi * damping.share / (damping.period or self.period), self.forces[:, :0].copy())
        rates = 2 * damping.share * self.frequencies
        return Dashpots(float(rates[0]), self.forces[:, 1:] * np.sqrt(rates[1:] - rates[0]))


class Masses:
    """The seismic weights sit on the floors' leaders, and have no rotary inertia. With a vertical component, the axial
    load has mass too, where it acts. Vectors run over `inertia.places`: X of each floor, Y of each, then any Z."""

    def __init__(self, case: Staged, floors: Floors, gravity: Floats) -> None:
        self.heights = np.array(case.heads)
        levels = np.append(0.0, floors.heights)
        storeys = np.column_stack([np.interp(self.heights, levels, row) for row in np.eye(len(levels))])[:, 1:]
        storeys[storeys < 1e-6] = 0.0
        own = storeys.any(axis=0)  # a bar model has nodes between its storeys, and may have none at one
        self.storeys, self.leaders, self.levels = storeys[:, own], floors.leaders[own], floors.heights[own]
        self.floors = np.array(case.weights) @ self.storeys / GRAVITY
        self.place(case, floors, gravity, np.zeros(0))

    def place(self, case: Staged, floors: Floors, gravity: Floats, polar: Floats) -> None:
        """Lay out the vectors, with the floors' `polar` inertias, if any, after their masses."""
        self.above = 1.0 * (self.levels > np.append(0.0, self.heights[:-1])[:, None] + 1e-3)  # loads on each storey
        shares = (-gravity[2::6]).clip(0) * any(stage.vertical for stage in case.earthquakes)
        rising, turning = np.flatnonzero(shares > 1e-12), np.flatnonzero(polar)
        upright = case.axial / GRAVITY * shares[rising] / (shares.sum() or 1)
        self.values = np.concatenate([self.floors, self.floors, polar[turning], upright])
        in_plan = np.concatenate([6 * self.leaders, 6 * self.leaders + 1, 6 * self.leaders[turning] + 5])
        self.inertia = Inertia(np.append(in_plan, 6 * rising + 2))
        self.axis, self.count = self.inertia.places % 6, len(self.leaders)
        nearest = np.abs(floors.nodes[rising, 2][:, None] - floors.heights).argmin(axis=1)
        self.bodies = np.unique(np.append(np.arange(len(in_plan)), len(in_plan) + nearest), return_inverse=True)[1]

    def influence(self, angle: float) -> Floats:
        """(masses, 3): the motion of each when the ground moves along this direction, to its left, and up."""
        return np.vstack([rotation(angle), np.zeros((3, 3))])[self.axis]

    def largest_drift(self, moved: Floats, drifts: Floats) -> float:
        """Of any storey, anywhere in its plan, when the masses have `moved` and the storeys have these drifts."""
        return max(map(math.hypot, *drifts.tolist()))

    def in_plan(self, values: Floats, angle: float) -> Floats:
        """(2, floors): along this direction, and to its left."""
        return rotation(angle)[:2, :2].T @ values[: 2 * self.count].reshape(2, -1)

    def vibration(self, system: System, angle: float) -> Vibration:
        """Before the first step. The vertical masses of one floor count as one body."""
        whole = np.bincount(self.bodies, self.values).astype(float)
        shares = (self.bodies == np.arange(len(whole))[:, None]) * self.values / whole[:, None]
        loads = np.zeros((len(whole), system.structure.size))
        loads[:, self.inertia.places] = shares
        values, shapes = modes.natural_modes(modes.flexibility(system, loads), whole)
        frequencies, shapes = values[values > HELD * values[0]] ** -0.5, shapes[:, values > HELD * values[0]]
        along = np.array([self.in_plan(shape, angle)[0] for shape in shapes.T])
        main = int(np.abs(along @ self.floors).argmax())
        shape = self.storeys @ along[main]
        return Vibration(
            frequencies, shares.T @ (whole[:, None] * shapes), 2 * math.pi / float(frequencies[main]), shape / shape[-1]
        )
