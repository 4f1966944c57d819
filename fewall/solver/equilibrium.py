"""Equilibrium of one step, found by descent of the step's energy.

Every direction comes from a positive definite matrix, so it leads downhill, and the line search follows it to
the bottom. A snap-back is then a jump to the next stable state.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats
from fewall.solver.system import System

TOLERANCE = 1e-4  # of the residual, over the forces in play
FLAT_ENOUGH = 0.5  # a line search ends when the slope has fallen to this share
LONGEST_SEARCH = 12


@dataclass(frozen=True)
class Loading:
    """Nodal loads `fixed + factor · pattern`, the factor being whatever keeps unknown `control` in place."""

    fixed: Floats
    pattern: Floats | None = None
    control: int | None = None


@dataclass(frozen=True)
class Trial:
    """A displacement, and the forces at it."""

    displacement: Floats
    forces: Floats  # internal, at all nodes
    unbalance: Floats  # fixed loads less internal forces, on the unknowns


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    factor: float
    residual: float
    forces_in_play: float
    iterations: int

    @property
    def converged(self) -> bool:
        return self.residual <= TOLERANCE


class Descent:
    """One attempt at one step. It changes no material state."""

    def __init__(self, system: System, loading: Loading, least_force: float, farthest: float) -> None:
        """`least_force` is the floor of the forces in play; a node that moves `farthest` has run away."""
        self.system, self.control = system, loading.control
        self.least_force, self.farthest = least_force, farthest
        self.fixed = system.reduction @ loading.fixed
        self.pattern = (
            np.zeros(system.size) if loading.pattern is None else system.reduction @ loading.pattern
        )
        fit = self.pattern * system.scale**2
        self.fit = fit / (fit @ self.pattern) if self.control is not None else fit
        self.translation = system.unknowns.direction < 3
        self.softening = 1.0

    def evaluate(self, displacement: Floats) -> Trial:
        forces = self.system.structure.forces(displacement)
        return Trial(displacement, forces, self.fixed - self.system.reduction @ forces)

    def judge(self, trial: Trial, iterations: int) -> Outcome:
        factor = -float(self.fit @ trial.unbalance)
        residual = (trial.unbalance + factor * self.pattern) * self.system.scale
        external = trial.forces * self.system.nodal_scale
        in_play = max(math.sqrt(external @ external), self.least_force)
        return Outcome(trial, factor, math.sqrt(residual @ residual) / in_play, in_play, iterations)

    def factorise(self) -> bool:
        """The true tangent if it is positive definite; else without negative moduli; else shifted."""
        if self.system.factorise(1.0, self.control):
            self.softening = 1.0
            return True
        self.softening = 0.0
        return any(self.system.factorise(0.0, self.control, shift) for shift in (0.0, 1e-9, 1e-6, 1e-3, 1.0))

    def direction(self, residual: Floats) -> tuple[Floats, float]:
        """The Newton direction that leaves the control in place, and the change of load factor with it."""
        if self.control is None:
            return self.system.solve(residual)[0], 0.0
        correction, per_factor = self.system.solve(residual, self.pattern)
        change = -correction[self.control] / per_factor[self.control]
        direction = correction + change * per_factor
        direction[self.control] = 0.0
        return direction, change

    def search(self, start: Trial, direction: Floats, factor: float) -> Trial:
        """Go along the direction to where `direction · residual`, the downhill slope, is near zero."""
        move, pull = self.system.expansion @ direction, factor * float(direction @ self.pattern)
        first = float(direction @ start.unbalance) + pull
        longest = (
            0.25 * self.farthest / max(float(np.abs(direction[self.translation]).max(initial=0.0)), 1e-300)
        )
        low, low_slope, high, high_slope, length = 0.0, first, math.inf, 0.0, min(1.0, longest)
        for _ in range(LONGEST_SEARCH):
            trial = self.evaluate(start.displacement + length * move)
            slope = float(direction @ trial.unbalance) + pull
            if abs(slope) <= FLAT_ENOUGH * first or (slope > 0 and length >= longest):
                break
            if slope > 0:
                low, low_slope = length, slope
            else:
                high, high_slope = length, slope
            if high == math.inf:
                length = min(length * min(first / max(first - slope, 1e-9 * first), 4.0), longest)
            else:
                share = low_slope / (low_slope - high_slope)
                length = low + (high - low) * (min(max(share, 0.15), 0.85) if share == share else 0.1)
        return trial

    def run(self, displacement: Floats, most_iterations: int) -> Outcome:
        """Descend from a displacement that has the control at its target."""
        outcome = self.judge(self.evaluate(displacement), 0)
        while not outcome.converged and outcome.iterations < most_iterations:
            trial, factor = outcome.trial, outcome.factor
            moved = np.abs((trial.displacement - displacement).reshape(-1, 6)[:, :3]).max()
            if not (moved < self.farthest and self.factorise()):
                break
            direction, change = self.direction(trial.unbalance + factor * self.pattern)
            outcome = self.judge(self.search(trial, direction, factor + change), outcome.iterations + 1)
        return outcome
