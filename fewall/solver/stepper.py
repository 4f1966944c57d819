"""Takes steps from one state of equilibrium to the next, cutting them as needed. Only this commits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fewall.arrays import Floats
from fewall.solver.equilibrium import Descent, Loading, Outcome
from fewall.solver.structure import Structure
from fewall.solver.system import System

PATIENCE, LAST_PATIENCE = 60, 1500  # iterations before a step is cut, and when it can be cut no more
MOST_CUTS, MOST_LAG_CUTS = 4, 2
LARGEST_LAG = 0.03  # share by which frozen values may change the stresses' work in a step
REMEMBERED = 0.1  # share of the largest forces so far that stays in play when the wall is unloaded


class StepFailed(Exception):
    """No equilibrium was found, even in the shortest step."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


@dataclass(frozen=True)
class State:
    """A committed state of equilibrium."""

    displacement: Floats
    forces: Floats  # internal; at the supports, the reactions
    fixed: Floats  # the loads that do not follow the control
    factor: float = 0.0
    residual: float = 0.0
    iterations: int = 0


@dataclass(frozen=True)
class Control:
    """Displacement control: `pattern` is scaled to move one unknown, whose value is `gauge · displacement`."""

    pattern: Floats
    unknown: int
    gauge: Floats


class Stepper:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.state = State(*np.zeros((3, structure.size)))
        self.farthest = 0.2 * float(np.ptp(structure.nodes, axis=0).max())
        self.largest_force, self.iterations = 0.0, 0
        self.trend: tuple[float, Floats] | None = None  # the last step's control increment and displacements

    def begin(self, system: System, control: Control | None = None) -> None:
        """Use these constraints and this control from now on. Held displacements stay where they are."""
        self.system, self.control, self.trend = system, control, None

    def move(self, fixed: Floats, target: float = 0.0, cuts: int = 0) -> Iterator[State]:
        """Go to these fixed loads and this value of the control, yielding each state that is committed."""
        start = self.state
        here = float(self.control.gauge @ start.displacement) if self.control else target
        outcome = self.attempt(fixed, target - here, PATIENCE if cuts < MOST_CUTS else LAST_PATIENCE)
        if outcome.converged and (self.structure.advance() <= LARGEST_LAG or cuts >= MOST_LAG_CUTS):
            self.commit(outcome, fixed, target - here)
            yield self.state
        elif cuts < MOST_CUTS:
            yield from self.move((start.fixed + fixed) / 2, (here + target) / 2, cuts + 1)
            yield from self.move(fixed, target, cuts + 1)
        else:
            raise StepFailed(outcome)

    def attempt(self, fixed: Floats, increment: float, patience: int) -> Outcome:
        control = self.control
        loading = Loading(fixed, control.pattern, control.unknown) if control else Loading(fixed)
        descent = Descent(self.system, loading, max(REMEMBERED * self.largest_force, 1e-6), self.farthest)
        outcome = descent.run(self.state.displacement + self.predict(increment), patience)
        self.iterations += outcome.iterations
        return outcome

    def predict(self, increment: float) -> Floats:
        """The step's displacements: the last step's, scaled; else the tangent's response to the pattern."""
        if self.control is None or increment == 0:
            return np.zeros(self.structure.size)
        if self.trend and 0 < increment / self.trend[0] < 20:
            return increment / self.trend[0] * self.trend[1]
        system, unknown = self.system, self.control.unknown
        backed_off = self.state.displacement - (1e-3 * self.trend[1] if self.trend else 0.0)
        self.structure.forces(backed_off)  # so that the moduli are those of unloading
        any(system.factorise(0.0, None, shift) for shift in (0.0, 1e-9, 1e-6, 1e-3, 1.0))
        shape = system.solve(system.reduction @ self.control.pattern)[0]
        return system.expansion @ shape * (increment / shape[unknown])

    def commit(self, outcome: Outcome, fixed: Floats, increment: float) -> None:
        self.structure.commit()
        trial = outcome.trial
        self.trend = (increment, trial.displacement - self.state.displacement) if increment else None
        self.largest_force = max(self.largest_force, outcome.forces_in_play)
        self.state = State(
            trial.displacement, trial.forces, fixed, outcome.factor, outcome.residual, outcome.iterations
        )
