"""Runs the stages of a case, and yields every committed step."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fewall.arrays import Floats
from fewall.case.stages import Axial, Cyclic, Gravity, Pushover
from fewall.solver.collapse import Collapse, StrengthWatch, axial_trial
from fewall.solver.model import WallModel
from fewall.solver.protocol import steps_through
from fewall.solver.stepper import Control, State, StepFailed, Stepper
from fewall.solver.system import System

GRAVITY_STEPS = 4


@dataclass(frozen=True)
class Step:
    """A committed state, and its place in the analysis."""

    state: State
    stage: int  # from 1
    angle: float  # of the load, in the model's axes
    displacement: float  # along the stage's direction, from where gravity left the top
    drift: float
    moved: Floats  # all displacements, from the same state
    rise: float  # of the top, from the same state
    progress: float  # through the stage, 0 to 1
    turning: bool  # at a target of the protocol


class Collapsed(Exception):
    def __init__(self, collapse: Collapse) -> None:
        self.collapse = collapse


class Stages:
    """Iterate over it to run the analysis. It raises `Collapsed` or `StepFailed` if the run ends early."""

    def __init__(self, model: WallModel) -> None:
        self.model, self.stepper = model, Stepper(model.structure)
        self.height = model.case.wall.load_height
        self.number, self.angle = 0, model.angles[0]
        self.axial = 0.0
        self.lateral: Floats = np.zeros(model.structure.size)  # the lateral or axial stage's loads in force
        self.origin: Floats | None = None  # the displacements after gravity, once the top has been moved
        self.watches: dict[float, StrengthWatch] = {}

    def __iter__(self) -> Iterator[Step]:
        for self.number, stage in enumerate(self.model.case.stages, 1):
            if isinstance(stage, Gravity):
                yield from self.gravity(stage)
                continue
            if self.origin is None:
                self.origin = self.stepper.state.displacement
            yield from self.stretch(stage) if isinstance(stage, Axial) else self.sway(stage)

    def step(self, state: State, progress: float, turning: bool, vertical: bool = False) -> Step:
        moved = state.displacement - (state.displacement if self.origin is None else self.origin)
        rise = float(self.model.rise_gauge @ moved)
        displacement = rise if vertical else float(self.model.sway_gauge(self.angle) @ moved)
        drift = displacement / (self.model.case.wall.floors[-1] if vertical else self.height)
        return Step(state, self.number, self.angle, displacement, drift, moved, rise, progress, turning)

    def move(self, system: System, control: Control | None, fixed: Floats, target: float) -> Iterator[State]:
        """One step. If it fails, find out whether the wall still carries its axial load."""
        stepper = self.stepper
        for _ in range(3):
            try:
                yield from stepper.move(fixed, target)
                return
            except StepFailed:
                if not self.axial:
                    raise
            others = stepper.state.factor * control.pattern if control else self.lateral
            if collapse := axial_trial(stepper, self.model, self.angle, others, self.axial):
                raise Collapsed(collapse)
            stepper.begin(system, control)
            stepper.state = replace(stepper.state, fixed=fixed)
        yield from stepper.move(fixed, target)

    def gravity(self, stage: Gravity) -> Iterator[Step]:
        """Bring the axial load to the stage's total. A top that has been moved stays where it is."""
        system = self.model.system(self.angle, "free" if self.origin is None else "held")
        self.stepper.begin(system)
        before, count = self.axial, GRAVITY_STEPS if stage.axial != self.axial else 1
        self.stepper.state = replace(self.stepper.state, fixed=before * self.model.gravity + self.lateral)
        for k in range(1, count + 1):
            self.axial = before + (stage.axial - before) * k / count
            for state in self.move(system, None, self.axial * self.model.gravity + self.lateral, 0.0):
                yield self.step(state, k / count, k == count)

    def follow(
        self, system: System, control: Control, targets: list[float], step: float | None, height: float
    ) -> Iterator[tuple[State, float, bool]]:
        """Drive the control through the targets. The loads of the previous stage give way in the first step."""
        assert self.origin is not None
        stepper, fixed = self.stepper, self.axial * self.model.gravity
        stepper.begin(system, control)
        stepper.state = replace(stepper.state, fixed=fixed + self.lateral)
        zero = float(control.gauge @ self.origin)
        legs = steps_through(float(control.gauge @ stepper.state.displacement) - zero, targets, step, height)
        done, total = 0, sum(map(len, legs))
        for leg in legs:
            for target in leg:
                done += 1
                for state in self.move(system, control, fixed, zero + target):
                    self.lateral = state.factor * control.pattern
                    arrived = abs(control.gauge @ state.displacement - zero - leg[-1]) < 1e-9 * height
                    yield state, done / total, bool(arrived)

    def sway(self, stage: Pushover | Cyclic) -> Iterator[Step]:
        self.angle, targets, step = self.model.angle(stage), stage.targets(self.height), stage.step
        if isinstance(stage, Pushover) and stage.steps:
            start = self.step(self.stepper.state, 0.0, False).displacement
            step = abs(targets[0] - start) / stage.steps or None
        watch, control = (
            self.watches.setdefault(self.angle, StrengthWatch()),
            self.model.lateral_control(stage),
        )
        for state, progress, turning in self.follow(
            self.model.system(self.angle), control, targets, step, self.height
        ):
            step_taken = self.step(state, progress, turning)
            collapse = watch.see(step_taken.displacement, state.factor)
            yield replace(step_taken, turning=True) if collapse else step_taken
            if collapse:
                raise Collapsed(collapse)

    def stretch(self, stage: Axial) -> Iterator[Step]:
        model, height = self.model, self.model.case.wall.floors[-1]
        system = model.system(self.angle, "guided")
        control = replace(model.vertical_control(system, model.rise_gauge), gauge=model.rise_gauge)
        for state, progress, turning in self.follow(
            system, control, stage.targets(height), stage.step, height
        ):
            yield self.step(state, progress, turning, vertical=True)
