"""A building's modes. Its mass is that of its floors, so there are three for each of those."""

from __future__ import annotations

import math

import numpy as np

from fewall.arrays import Floats
from fewall.models.building.model import GRAVITY_CASES, BuildingModel
from fewall.solver.modes import natural_modes
from fewall.units import GRAVITY

EQUAL = 1e-6  # periods this close are one, and any mix of their shapes is a mode


class Modes:
    """`shapes` has a column for each mode, slowest first, with unit modal weight."""

    def __init__(self, model: BuildingModel) -> None:
        self.model, self.bodies, self.weights = model, model.bodies, model.bodies.masses
        if not self.bodies.weights.sum() > 0:
            cure = "Give the floors a dead load, or the case seismic.weights."
            raise model.case.error(("building",), f"has no mass above its base. {cure}")
        values, self.shapes = natural_modes(model.flexibility, self.weights)
        self.periods = 2 * math.pi * np.sqrt(values / GRAVITY)
        centre = self.bodies.weights @ self.bodies.centres / self.bodies.weights.sum()
        arms = self.bodies.centres - centre
        twist = np.column_stack([-arms[:, 1], arms[:, 0], np.ones(len(arms))]).ravel()
        ground = np.column_stack([self.along(model.case.axes), self.along(model.case.axes + math.pi / 2), twist])
        inertia = self.weights[:, None] * ground / np.sqrt(self.weights @ ground**2).clip(1e-30)
        for own in np.split(np.arange(len(values)), np.flatnonzero(-np.diff(values) > EQUAL * values[1:]) + 1):
            self.shapes[:, own] = self.shapes[:, own] @ np.linalg.qr(self.shapes[:, own].T @ inertia, "complete")[0]
        factors = self.shapes.T @ inertia
        self.shapes *= np.where(factors[np.arange(len(values)), np.abs(factors).argmax(axis=1)] < 0, -1, 1)
        self.mass_shares = factors**2  # (modes, 3): along the two axes of the design, and in twist

    def along(self, angle: float) -> Floats:
        """Every body moved by one unit in this direction."""
        return np.tile([math.cos(angle), math.sin(angle), 0.0], len(self.bodies.all))

    def nodal(self, mode: int) -> Floats:
        """(nodes, 3), on the scale of `shapes`."""
        forces = self.weights * self.shapes[:, mode] * (2 * math.pi / self.periods[mode]) ** 2 / GRAVITY
        return self.model.displacements(np.append(np.zeros(GRAVITY_CASES), forces))

    def distortion(self, count: int = 3) -> float:
        """How much longer, at least, the slowest periods would be if floors that are not rigid vibrated freely.

        It is Rayleigh's quotient with the nodes' own motions in place of each body's mean one.
        """
        loose, found = [(k, body) for k, body in enumerate(self.bodies.all) if not body.rigid], 0.0
        for mode in range(min(count, len(self.periods))) if loose else ():
            moved, more = self.nodal(mode)[:, :2], 0.0
            for k, body in loose:
                mean = (
                    self.bodies.rigid_motions(k, self.model.mesh.nodes[body.nodes])
                    @ self.shapes[3 * k : 3 * k + 3, mode]
                )
                more += self.bodies.weights[k] * body.shares @ ((moved[body.nodes] - mean) ** 2).sum(axis=1)
            found = max(found, math.sqrt(1 + more) - 1)
        return found
