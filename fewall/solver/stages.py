"""Runs the stages of a case, and yields every committed step."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from fewall.arrays import Floats
from fewall.case.stages import Axial, Cyclic, Gravity, Pressure, Pushover
from fewall.solver.collapse import TRAVEL, Collapse, StrengthWatch, driving, load_trial
from fewall.solver.model import WallModel
from fewall.solver.protocol import path_through
from fewall.solver.stepper import Control, State, StepFailed, Stepper
from fewall.solver.system import System

GRAVITY_STEPS, BUCKLING_GRAVITY_STEPS, PRESSURE_STEPS = 4, 10, 20
Trial = Callable[[], Collapse | None]


@dataclass(frozen=True)
class Step:
    """A committed state, and its place in the analysis."""

    state: State
    stage: int  # from 1
    angle: float  # of the load, in the model's axes
    displacement: float  # along the stage's direction, from where gravity left the top
    drift: float
    moved: Floats  # all displacements, from the same state
    progress: float  # through the stage, 0 to 1
    turning: bool  # at a target of the protocol


class Collapsed(Exception):
    def __init__(self, collapse: Collapse) -> None:
        self.collapse = collapse


class Stages:
    """Iterate over it to run the analysis. It raises `Collapsed` or `StepFailed` if the run ends early."""

    def __init__(self, model: WallModel) -> None:
        self.model, self.loads, self.stepper = model, model.loads, Stepper(model.structure)
        self.height, self.clear_height = model.case.wall.load_height, model.case.wall.floors[-1]
        self.number, self.angle, self.axial = 0, model.angles[0], 0.0
        self.pressure = self.driven = np.zeros(model.structure.size)  # the latter: what the last control applied
        self.origin: Floats | None = None  # the displacements after gravity, once the top has been moved
        self.watches: dict[float, StrengthWatch] = {}

    def __iter__(self) -> Iterator[Step]:
        for stage in self.model.case.stages:
            self.number += 1
            if isinstance(stage, Gravity | Pressure):
                yield from self.standing_up(self.weigh(stage) if isinstance(stage, Gravity) else self.press(stage))
                continue
            if self.origin is None:
                self.origin = self.stepper.state.displacement
            yield from self.stretch(stage) if isinstance(stage, Axial) else self.standing_up(self.sway(stage))

    def standing_up(self, steps: Iterator[Step]) -> Iterator[Step]:
        """The steps, until one finds its equilibrium only with the wall crushed down."""
        limit = TRAVEL["axial"] * self.clear_height
        for step in steps:
            sway = step.state.displacement[6 * self.model.top :][:2]
            drop = (
                -float(self.loads.rise_gauge @ step.state.displacement)
                - self.model.geometric * float(sway @ sway) / self.height
            )
            yield replace(step, turning=True) if drop > limit else step
            if drop > limit:
                raise Collapsed(Collapse("shortening", drop, limit))

    @property
    def standing(self) -> Floats:
        """The loads that no control scales."""
        return self.axial * self.loads.gravity + self.pressure

    def step(self, state: State, progress: float, turning: bool, vertical: bool = False) -> Step:
        moved = state.displacement - (state.displacement if self.origin is None else self.origin)
        displacement = float((self.loads.rise_gauge if vertical else self.loads.sway_gauge(self.angle)) @ moved)
        drift = displacement / (self.clear_height if vertical else self.height)
        return Step(state, self.number, self.angle, displacement, drift, moved, progress, turning)

    def begin(self, system: System, control: Control | None = None) -> None:
        self.stepper.begin(system, control)
        self.stepper.state = replace(self.stepper.state, fixed=self.standing + self.driven)

    def move(self, fixed: Floats, trial: Trial | None, target: float = 0.0, sideways: float = 0.0) -> Iterator[State]:
        """One step. If it fails, the `trial` finds out whether the wall still carries its load."""
        stepper, system, control = self.stepper, self.stepper.system, self.stepper.control
        for tries_left in reversed(range(4)):
            support = 0.0
            if control and control.support is not None:
                support = sideways - float(self.loads.sway_gauge(self.angle + math.pi / 2) @ stepper.state.displacement)
            try:
                yield from stepper.move(fixed, target, support)
                return
            except StepFailed:
                if not (trial and tries_left):
                    raise
            if collapse := trial():
                raise Collapsed(collapse)
            stepper.begin(system, control)
            stepper.state = replace(stepper.state, fixed=fixed)

    def axial_trial(self) -> Collapse | None:
        """Hold the top's sway and drive it vertically: at the cap, or else at its middle node."""
        system, floor = self.model.system(self.angle, "held"), self.model.wall.floors[-1]
        middle = floor.nodes[np.linalg.norm(self.loads.nodes[floor.nodes] - floor.centroid, axis=1).argmin()]
        unknown = system.unknowns.index(int(middle) if self.model.case.wall.cap is None else self.model.top, 2)
        control, travel = (
            driving(system, self.axial * self.loads.gravity, unknown),
            TRAVEL["axial"] * self.clear_height,
        )
        left = load_trial(
            self.stepper, system, control, self.pressure + self.driven, -math.copysign(travel, self.axial)
        )
        return None if left is None else Collapse("axial", left * self.axial, self.axial)

    def weigh(self, stage: Gravity) -> Iterator[Step]:
        """Bring the axial load to the stage's total. A top that has been moved stays where it is."""
        self.begin(self.model.system(self.angle, "free" if self.origin is None else "held"))
        count = 1 if stage.axial == self.axial else BUCKLING_GRAVITY_STEPS if self.model.geometric else GRAVITY_STEPS
        for k, axial in enumerate(np.linspace(self.axial, stage.axial, count + 1)[1:].tolist(), 1):
            self.axial = axial
            if self.model.arm:
                self.model.arm.axial = self.axial / len(self.model.leaders)
            for state in self.move(self.standing + self.driven, self.axial_trial if self.axial else None):
                yield self.step(state, k / count, k == count)

    def press(self, stage: Pressure) -> Iterator[Step]:
        """Replace any earlier pressure by the stage's."""
        system = self.model.system(self.angle, "free" if self.origin is None else "held")
        self.begin(system)
        before, full, count = self.pressure, self.loads.pressure(stage), stage.steps or PRESSURE_STEPS

        def trial() -> Collapse | None:
            """Drive the node that the pressure moves most."""
            self.stepper.inverse.rest_at(self.stepper.state.displacement)
            response = (
                system.solve(system.reduction @ full)[0] * (system.unknowns.direction < 2) * ~system.unknowns.leads
            )
            unknown, travel = (int(np.abs(response).argmax()), TRAVEL["pressure"] * self.model.case.wall.floors[0])
            others = self.axial * self.loads.gravity + self.driven
            left = load_trial(
                self.stepper,
                system,
                driving(system, self.pressure, unknown),
                others,
                math.copysign(travel, response[unknown]),
            )
            return None if left is None else Collapse("pressure", left * share * stage.pressure, share * stage.pressure)

        for share in np.linspace(0, 1, count + 1)[1:].tolist():
            self.pressure = before + share * (full - before)
            for state in self.move(self.standing + self.driven, trial if stage.pressure else None):
                yield self.step(state, share, share == 1)

    def follow(
        self, system: System, control: Control, targets: Floats, step: float | None, vertical: bool
    ) -> Iterator[Step]:
        """Drive the control, and the braces, through rows of targets. Earlier lateral loads go in the first step."""
        assert self.origin is not None
        self.begin(system, control)
        gauges = np.array([control.gauge, self.loads.sway_gauge(self.angle + math.pi / 2)])
        zero, here = gauges @ self.origin, gauges @ (self.stepper.state.displacement - self.origin)
        if control.support is None:
            targets[:, 1] = here[1]
        path, turning = path_through(here, targets, step, self.clear_height if vertical else self.height)
        fixed, trial = self.standing, self.axial_trial if self.axial and not vertical else None
        for k, point in enumerate(zero + path):
            for state in self.move(fixed, trial, *point.tolist()):
                self.driven = state.factor * control.pattern
                arrived = turning[k] and abs(control.gauge @ state.displacement - point[0]) < 1e-9 * self.height
                yield self.step(state, (k + 1) / len(path), bool(arrived), vertical)

    def sway(self, stage: Pushover | Cyclic) -> Iterator[Step]:
        angle = self.angle = self.model.wall.angle(stage.direction)
        system, support = (self.model.system(angle), self.loads.sideways(angle) if stage.moves_sideways else None)
        control = Control(
            self.model.pattern(stage), system.unknowns.index(self.model.top, 0), self.loads.sway_gauge(angle), support
        )
        targets, step = np.column_stack([stage.targets(self.height), stage.sideways(self.height)]), stage.step
        if isinstance(stage, Pushover) and stage.steps:
            now = self.step(self.stepper.state, 0.0, False)
            aside = (
                targets[0, 1] - self.loads.sway_gauge(angle + math.pi / 2) @ now.moved if stage.moves_sideways else 0.0
            )
            step = math.hypot(targets[0, 0] - now.displacement, aside) / stage.steps or None
        watch = self.watches.setdefault(angle, StrengthWatch())
        for taken in self.follow(system, control, targets, step, False):
            if collapse := watch.see(taken.displacement, taken.state.factor):
                yield replace(taken, turning=True)
                raise Collapsed(collapse)
            yield taken

    def stretch(self, stage: Axial) -> Iterator[Step]:
        system, gauge = self.model.system(self.angle, "guided"), self.loads.rise_gauge
        control = Control(gauge, system.unknowns.index(self.model.top, 2), gauge, bifurcates=True)
        yield from self.follow(
            system, control, np.outer(stage.targets(self.clear_height), [1.0, 0.0]), stage.step, True
        )
