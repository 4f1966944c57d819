"""A building's modes. Its mass is that of its floors, so there are three for each of those."""

from __future__ import annotations

import math

import numpy as np

from fewall.arrays import Floats
from fewall.models.building.bodies import Bodies
from fewall.models.building.model import BuildingModel
from fewall.models.building.responses import GRAVITY_CASES, new_directions
from fewall.solver.modes import natural_modes
from fewall.units import GRAVITY

EQUAL = 1e-6  # periods this close are one, and any mix of their shapes is a mode
ROUNDS = 12  # blocks of six Ritz vectors: from the three rigid motions, and from three random ones


def ritz_modes(model: BuildingModel, rounds: int) -> tuple[Floats, Floats]:
    """As `natural_modes`, for a building with many floors. The vectors start from the rigid motions, so they hold all
    the mass; the slow modes are exact, and the last ones stand for all the faster."""
    bodies, root = model.bodies, np.sqrt(model.bodies.masses)[:, None]
    random = np.random.default_rng(0).normal(size=(len(root), 3)) * (root > 0)
    block = np.hstack([root * ground_motions(bodies, 0.0), random])
    vectors = np.zeros((len(root), 0))
    for _ in range(rounds):
        vectors = np.hstack([vectors, block := new_directions(vectors, block)])
        model.responses.include(root * block)
        block = root * model.flexibility @ (root * block)
    moved = model.flexibility @ (root * vectors)
    values, mixes = np.linalg.eigh(vectors.T @ (root * moved))
    values = values.clip(1e-30)
    shapes = np.where(root > 0, vectors @ mixes / np.where(root > 0, root, 1.0), moved @ mixes / values)
    return values[::-1], shapes[:, ::-1]


def ground_motions(bodies: Bodies, angle: float) -> Floats:
    """Columns: every floor moved by one unit along a direction, and across it; and turned about the centre of mass."""
    arms = bodies.centres - bodies.weights @ bodies.centres / bodies.weights.sum()
    slides = (np.tile([math.cos(own), math.sin(own), 0.0], len(arms)) for own in (angle, angle + math.pi / 2))
    return np.column_stack([*slides, np.column_stack([-arms[:, 1], arms[:, 0], np.ones(len(arms))]).ravel()])


class Modes:
    """`shapes` has a column for each mode, slowest first, with unit modal weight."""

    def __init__(self, model: BuildingModel, rounds: int = ROUNDS) -> None:
        self.model, self.bodies, self.weights = model, model.bodies, model.bodies.masses
        if not self.bodies.weights.sum() > 0:
            cure = "Give the floors a dead load, or the case seismic.weights."
            raise model.case.error(("building",), f"has no mass above its base. {cure}")
        values, self.shapes = (
            natural_modes(model.flexibility, self.weights) if model.responses.complete else ritz_modes(model, rounds)
        )
        self.periods = 2 * math.pi * np.sqrt(values / GRAVITY)
        ground = ground_motions(self.bodies, model.case.axes)
        inertia = self.weights[:, None] * ground / np.sqrt(self.weights @ ground**2).clip(1e-30)
        for own in np.split(np.arange(len(values)), np.flatnonzero(-np.diff(values) > EQUAL * values[1:]) + 1):
            self.shapes[:, own] = self.shapes[:, own] @ np.linalg.qr(self.shapes[:, own].T @ inertia, "complete")[0]
        factors = self.shapes.T @ inertia
        self.shapes *= np.where(factors[np.arange(len(values)), np.abs(factors).argmax(axis=1)] < 0, -1, 1)
        self.mass_shares = factors**2  # (modes, 3): along the two axes of the design, and in twist

    def along(self, angle: float) -> Floats:
        return ground_motions(self.bodies, angle)[:, 0]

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
