"""Takes steps from one state of equilibrium to the next, cutting them as needed. Only this commits."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fewall.arrays import Floats
from fewall.elements.tangent import Tangent
from fewall.solver import sums
from fewall.solver.equilibrium import Descent, Outcome
from fewall.solver.inverse import Inverse
from fewall.solver.stability import settle
from fewall.solver.structure import Structure
from fewall.solver.system import System

PATIENCE, LAST_PATIENCE = 80, 2000  # iterations before a step is cut, and when it can be cut no more
PATIENT_NODES = 1500  # beyond them patience grows, as a fine mesh opens more cracks in a step
MOST_CUTS, MOST_LAG_CUTS = 4, 2
LARGEST_LAG = 0.03  # share by which frozen values may change the stresses' work in a step
REMEMBERED = 0.1  # share of the largest forces so far that stays in play when the wall is unloaded
IDLE = 1.0  # N in play before any load has come, when finite rotations leave only round-off to balance
JUMP = 3.0  # a step that moves this many times more than was predicted is not extrapolated


class StepFailed(Exception):
    """No equilibrium was found, even in the shortest step."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


class Misled(Exception):
    """The control does not allow the state of equilibrium that a step found. It was not committed."""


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
    support: Floats | None = None  # nodal displacements for a unit movement of supports that are driven too
    bifurcates: bool = False  # the strain is uniform, so softening must be helped to pick a place
    allows: Callable[[State, Outcome], bool] | None = None  # whether it may lead from a state to an outcome


class Stepper:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.state = State(*np.zeros((3, structure.size)))
        self.largest_force, self.iterations = 0.0, 0
        self.trend: tuple[Floats, Floats] | None = None  # the last step's two increments, and its displacements

    def saved(self) -> dict[str, Any]:
        kept = {name: getattr(self, name) for name in ("largest_force", "iterations", "trend")}
        return kept | {"state": vars(self.state), "groups": [group.saved() for group in self.structure.groups]}

    def restore(self, saved: dict[str, Any]) -> None:
        self.largest_force, self.iterations = saved["largest_force"], saved["iterations"]
        self.state, self.trend = State(**saved["state"]), saved["trend"] and tuple(saved["trend"])
        for group, states in zip(self.structure.groups, saved["groups"], strict=True):
            group.restore(states)

    def begin(self, system: System, control: Control | None = None) -> None:
        """Use these constraints and this control from now on. Held displacements stay where they are."""
        self.system, self.control, self.trend = system, control, None
        self.inverse = Inverse(system, *((control.pattern, control.unknown) if control else (None, None)))

    def move(self, fixed: Floats, target: float = 0.0, support: float = 0.0, cuts: int = 0) -> Iterator[State]:
        """Go to these fixed loads and this value of the control, and move the supports on by `support`.

        Yields each state that is committed on the way.
        """
        start = self.state
        here = float(self.control.gauge @ start.displacement) if self.control else target
        increments = np.array([0.0 if abs(own) < 1e-14 * self.system.span else own for own in (target - here, support)])
        self.mend()
        predicted = self.predict(increments)
        outcome = self.seek(fixed, predicted, cuts)
        if outcome.converged and self.control and self.control.allows and not self.control.allows(start, outcome):
            raise Misled
        if self.accepts(outcome, cuts):
            self.commit(outcome, fixed, increments, predicted)
            yield self.state
        elif cuts < MOST_CUTS:
            yield from self.move((start.fixed + fixed) / 2, (here + target) / 2, support / 2, cuts + 1)
            yield from self.move(fixed, target, support / 2, cuts + 1)
        else:
            raise StepFailed(outcome)

    def mend(self) -> None:
        for group in self.structure.brittle:
            group.mend()

    def seek(self, fixed: Floats, predicted: Floats, cuts: int, least: int = 0) -> Outcome:
        """Equilibrium at the end of a step that has been halved so many times, in at `least` so many iterations."""
        patience = round(PATIENCE * max(len(self.structure.nodes) / PATIENT_NODES, 1.0) ** 0.5)
        return self.attempt(fixed, predicted, patience if cuts < MOST_CUTS else LAST_PATIENCE, least)

    def accepts(self, outcome: Outcome, cuts: int) -> bool:
        """Whether that may be committed. If it has converged, the states are prepared."""
        return outcome.converged and (self.structure.advance() <= LARGEST_LAG or cuts >= MOST_LAG_CUTS)

    def attempt(self, fixed: Floats, predicted: Floats, patience: int, least: int = 0) -> Outcome:
        idle = self.structure.geometric and not (
            self.largest_force or predicted.any() or (self.system.reduction @ fixed).any()
        )
        least_force = IDLE if idle else max(REMEMBERED * self.largest_force, 1e-6)
        descent = Descent(self.inverse, fixed, least_force, 0.2 * self.system.span)
        outcome = descent.run(self.state.displacement + predicted, patience, least)
        while outcome.converged and sum(group.snap() for group in self.structure.brittle):
            after = descent.run(outcome.trial.displacement, patience)
            outcome = replace(after, iterations=outcome.iterations + after.iterations)
        if outcome.converged and self.control and self.control.bifurcates:
            outcome = settle(descent, outcome, Tangent.TRUE, patience)
        if outcome.converged and self.structure.geometric:
            outcome = settle(descent, outcome, Tangent.FIRM, patience)
        self.iterations += outcome.iterations
        return outcome

    def predict(self, increments: Floats) -> Floats:
        """The step's displacements: the last step's, scaled; else the response of the unloading tangent."""
        along, aside = increments.tolist()
        if self.control is None or not (along or aside):
            return np.zeros(self.structure.size)
        if self.trend:
            first, second = self.trend[0].tolist()
            ratio = (along * first + aside * second) / (first * first + second * second)
            if 0 < ratio < 20 and math.hypot(along - ratio * first, aside - ratio * second) < 1e-10 * math.hypot(
                along, aside
            ):
                return ratio * self.trend[1]
        system, control = self.system, self.control
        backed_off = self.state.displacement - (1e-3 * self.trend[1] if self.trend else 0.0)
        Inverse(system, None, None).rest_at(backed_off)
        dragged = np.zeros(self.structure.size) if control.support is None else increments[1] * control.support
        drag = self.structure.times(dragged) if dragged.any() else dragged
        following, shape = system.solve(system.reduction @ -drag, self.inverse.pattern)
        shape *= (increments[0] - following[control.unknown]) / shape[control.unknown]
        return dragged + system.expansion @ (following + shape)

    def commit(self, outcome: Outcome, fixed: Floats, increments: Floats, predicted: Floats) -> None:
        self.structure.commit()
        trial, self.trend = outcome.trial, None
        if longest := max(map(abs, increments.tolist())):
            moved = trial.displacement - self.state.displacement
            self.trend = increments, moved if sums.within(moved, predicted, JUMP * longest) else predicted
        self.largest_force = max(self.largest_force, outcome.forces_in_play)
        self.state = State(
            trial.displacement, trial.forces, fixed, outcome.factor, outcome.residual, outcome.iterations
        )
