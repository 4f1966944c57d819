"""Equilibrium of one step, found by descent of the step's energy.

Every direction comes from a positive definite matrix, so it leads downhill, and the line search follows it to
the bottom. A snap-back is then a jump to the next stable state.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats
from fewall.elements.tangent import Tangent
from fewall.solver import sums
from fewall.solver.inverse import Inverse

FLAT_ENOUGH = 0.8  # a line search ends when the slope has fallen to this share
STRETCHED = 2.0  # an overshoot by this many first slopes may come from a straight move
LONGEST_SEARCH = 12
FIRM_USES = 6  # iterations with one inexact tangent, whose corrections find the softening that it lacks
DEAR_USES, DEAR_GAIN = 25, 3.0  # the same for a factor that costs many iterations, and the growth that ends it
LOCAL_ITERATIONS = 2  # after each one with such a factor
NEARLY = 4.0  # tolerances, from which one more iteration needs no new factor


@dataclass(slots=True)
class Trial:
    """A displacement, and the forces at it."""

    displacement: Floats
    forces: Floats  # internal, at all nodes
    unbalance: Floats  # fixed loads less internal forces, on the unknowns


@dataclass(slots=True)
class Outcome:
    trial: Trial
    factor: float
    residual: float
    forces_in_play: float
    iterations: int
    tolerance: float

    @property
    def converged(self) -> bool:
        return self.residual <= self.tolerance


class Descent:
    """One attempt at one step. It changes no material state.

    The loads are `fixed + factor · pattern`; the factor is whatever keeps the control in place.
    """

    def __init__(self, inverse: Inverse, fixed: Floats, least_force: float, farthest: float) -> None:
        """`least_force` is the floor of the forces in play; a node that moves `farthest` has run away."""
        system = self.system = inverse.system
        self.inverse, self.pattern, self.fit, self.fixed = inverse, inverse.pattern, inverse.fit, inverse.reduced(fixed)
        self.least_force, self.farthest = least_force, farthest
        geometric = system.structure.geometric
        self.tangents = (Tangent.TRUE, Tangent.FIRM, Tangent.SAFE) if geometric else (Tangent.TRUE, Tangent.SAFE)

    def evaluate(self, displacement: Floats) -> Trial:
        forces, unbalance = self.system.structure.forces(displacement), np.empty(len(self.fixed))
        sums.reduce(*self.system.links, forces, self.fixed, unbalance)
        return Trial(displacement, forces, unbalance)

    def judge(self, trial: Trial, iterations: int) -> Outcome:
        system = self.system
        factor, residual, external = sums.measure(
            trial.unbalance, self.pattern, self.fit, system.scale, trial.forces, system.nodal_scale
        )
        in_play = max(external, self.least_force)
        return Outcome(trial, factor, residual / in_play, in_play, iterations, system.structure.tolerance)

    def search(self, start: Trial, direction: Floats, factor: float, straight: bool = False) -> tuple[Trial, Floats]:
        """Go along the direction to where the downhill slope is near zero. Returns the trial and the move.

        A straight move stretches a shell that turns. If it overshoots with nonlinear geometry, the search
        follows the parabola that takes that stretch out again, unless it must stay `straight`.
        """
        longest, bend = 1 / max(sums.largest(direction, self.system.reach), 1e-300), None
        first = sums.downhill(direction, start.unbalance, factor, self.pattern)
        low, low_slope, high, high_slope, length = 0.0, first, math.inf, 0.0, min(1.0, longest)
        for count in range(LONGEST_SEARCH):
            chord = direction if bend is None else direction + length * bend
            move, displacement = chord if length == 1 else length * chord, start.displacement.copy()
            sums.spread(*self.system.links, move, displacement)
            trial = self.evaluate(displacement)
            slope = sums.downhill(
                chord if bend is None else chord + length * bend, trial.unbalance, factor, self.pattern
            )
            if abs(slope) <= FLAT_ENOUGH * first or (slope > 0 and length >= longest) or first <= 0:
                break
            if count == 0 and slope < -STRETCHED * first and self.system.structure.geometric and not straight:
                pull = factor * self.pattern
                surplus = self.inverse.held(trial.unbalance + pull - (1 - length) * (start.unbalance + pull))
                if sums.largest(surplus, self.system.reach) < 0.5 * length / longest:
                    bend = surplus / length**2
                    continue
            if slope > 0:
                low, low_slope = length, slope
            else:
                high, high_slope = length, slope
            if high == math.inf:
                length = min(length * min(first / max(first - slope, 1e-9 * first), 4.0), longest)
            else:
                share = low_slope / (low_slope - high_slope)
                length = low + (high - low) * (min(max(share, 0.15), 0.85) if math.isfinite(share) else 0.1)
        return trial, move

    def relax(self, outcome: Outcome, moved: Floats) -> tuple[Outcome, Floats]:
        """Iterate on the patch that holds the residual. Returns the outcome, and `moved` with these moves added."""
        patches = self.inverse.patches
        for _ in range(LOCAL_ITERATIONS):
            residual = outcome.trial.unbalance + outcome.factor * self.pattern
            if outcome.converged or (patch := patches.around(residual)) is None:
                break
            with self.system.structure.focus(patch):
                if (direction := patches.direction(patch, residual)) is None:
                    break
                trial, move = self.search(outcome.trial, direction, outcome.factor, straight=True)
            outcome, moved = self.judge(trial, outcome.iterations), moved + move
        return outcome, moved

    def keeps_factor(self, gain: float, nearly: bool = False) -> bool:
        """An inexact tangent is kept for a few iterations, unless the residual grew by the factor `gain`; the true one
        if it has `nearly` converged. Where a factor is dear, any is kept for many, also from the step before."""
        inverse = self.inverse
        if self.system.dear:
            return inverse.in_hand and inverse.corrections < DEAR_USES and gain < DEAR_GAIN
        if inverse.kind is Tangent.TRUE:
            return inverse.used and nearly and gain < 0.5
        return inverse.used and inverse.corrections < FIRM_USES - 1 and gain < 1.2

    def worth_trying(self) -> tuple[Tangent, ...]:
        """In a building, something softens nearly always. Its true tangent is given up for the step once it has
        failed, and a dear one is never tried."""
        failed = self.inverse.used and self.inverse.kind is not Tangent.TRUE
        return self.tangents[self.system.dear or (failed and self.system.structure.border is not None) :]

    def run(self, displacement: Floats, most_iterations: int, least_iterations: int = 0) -> Outcome:
        """Descend from a displacement that has the control at its target."""
        outcome, moved, gain = self.judge(self.evaluate(displacement), 0), None, 0.0
        self.inverse.forget()
        while outcome.iterations < (least_iterations if outcome.converged else most_iterations):
            trial = outcome.trial
            if not sums.within(trial.displacement, displacement, self.farthest):
                break
            nearly = outcome.residual < NEARLY * outcome.tolerance
            if not (self.keeps_factor(gain, nearly) or self.inverse.refresh(*self.worth_trying())):
                break
            direction, factor = self.inverse.direction(trial.unbalance, outcome.factor, moved)
            trial, moved = self.search(trial, direction, factor)
            before, outcome = outcome.residual, self.judge(trial, outcome.iterations + 1)
            if self.system.dear:
                outcome, moved = self.relax(outcome, moved)
            gain = outcome.residual / max(before, 1e-300)
        return outcome
