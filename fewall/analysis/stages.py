"""Runs the stages of a case on any model, and yields every committed step."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from fewall.analysis.collapse import TRAVEL, Collapse, StrengthWatch, driving, load_trial
from fewall.analysis.lead import Lead, uncracked_sways
from fewall.analysis.path import path_through
from fewall.analysis.shaking import Shaken, Shaking
from fewall.analysis.stopping import LossWatch
from fewall.arrays import Floats
from fewall.case.earthquake import Earthquake
from fewall.case.stage_loads import Load
from fewall.case.stages import Axial, Cyclic, Gravity, Lateral, Pressure, Pushover
from fewall.models.floors import Chord
from fewall.models.model import Model, Top
from fewall.solver.equilibrium import Outcome
from fewall.solver.stepper import Control, Misled, State, StepFailed, Stepper
from fewall.solver.system import System

LOAD_STEPS, RELEASE_STEPS = 20, 10
MOST_TRIALS = 30  # of one step: a wall that is being crushed may regain its load many times, a little lower each time
KEPT = ("number", "done", "angle", "axial", "pressure", "applied", "driven", "origin", "held", "entry")
Found = TypeVar("Found")
Trial = Callable[[], Collapse | None]
Driven = Callable[[], tuple[System, Control]]  # the equations and the control of a stage, as things stand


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
    chord: Chord | None = None  # what `displacement` is, if not the top's own
    pattern: Floats | None = None  # the loads that the state's factor scales
    time: float = 0.0  # of shaking, so far
    shaken: Shaken | None = None  # in an earthquake


class Collapsed(Exception):
    def __init__(self, collapse: Collapse) -> None:
        self.collapse = collapse


class Stages:
    """Iterate over it to run the analysis. It raises `Collapsed` or `StepFailed` if the run ends early."""

    def __init__(self, model: Model, at_rest: Callable[[], None] = lambda: None) -> None:
        """`at_rest` is called between steps, whenever `saved` would let the run go on from there."""
        self.model, self.floors, self.stepper, self.at_rest = model, model.floors, Stepper(model.structure), at_rest
        self.height, self.clear_height = self.floors.height, self.floors.clear_height
        self.number, self.done, self.angle, self.axial = 1, 0, model.angles[0], 0.0  # `done`: moves of this stage
        zero = np.zeros(model.structure.size)
        self.pressure = self.applied = self.driven = zero  # the last: what the last control applied
        self.fallen = zero  # the move of the last step that failed
        self.origin: Floats | None = None  # the displacements after gravity, once lateral load has come
        self.held = False  # whether a control has moved the top, which then stays where it is left
        self.entry: dict[str, Any] = {}  # how things stood when this stage began
        self.watches: dict[float, StrengthWatch] = {}
        self.losses: dict[float, LossWatch] = {}
        self.stopped: list[int] = []  # the stages that ended at the loss of strength
        self.lead: Lead | None = None  # of the last lateral stage, if that has a top moment
        self.shaking = Shaking(model, self.stepper) if model.case.earthquakes else None
        self.first_sways = {  # by the index of each stage in double curvature
            i: uncracked_sways(model, stage)
            for i, stage in enumerate(model.case.stages)
            if isinstance(stage, Lateral) and model.moment_arm(stage) < 0
        }

    def __iter__(self) -> Iterator[Step]:
        for index, stage in list(enumerate(self.model.case.stages))[self.number - 1 :]:
            if not self.done:
                self.number, now = index + 1, self.stepper.state.displacement
                self.entry = {
                    "displacement": now,
                    "axial": self.axial,
                    "pressure": self.pressure,
                    "applied": self.applied,
                }
                if self.origin is None and not (
                    isinstance(stage, Gravity | Pressure) or (isinstance(stage, Load) and stage.vertical)
                ):
                    self.origin = now
            if isinstance(stage, Axial):
                yield from self.stretch(stage)
            elif isinstance(stage, Pressure | Load):
                yield from self.standing_up(self.carry(stage))
            elif isinstance(stage, Earthquake):
                yield from self.standing_up(self.shake(stage))
            else:
                yield from self.standing_up(self.weigh(stage) if isinstance(stage, Gravity) else self.sway(stage))
            self.done = 0

    def moves(self, count: int) -> Iterator[int]:
        """The moves of this stage that are still to do, from 1."""
        while self.done < count:
            yield self.done + 1
            self.done += 1
            self.at_rest()

    def saved(self) -> dict[str, Any]:
        watches = [[angle, watch.saved()] for angle, watch in self.watches.items()]
        kept = {name: getattr(self, name) for name in KEPT}
        kept |= {"stopped": self.stopped, "losses": [[angle, *own.saved()] for angle, own in self.losses.items()]}
        kept |= {"shaking": self.shaking.saved()} if self.shaking else {}
        return kept | {"watches": watches, "stepper": self.stepper.saved(), "lead": self.lead and asdict(self.lead)}

    def restore(self, saved: dict[str, Any]) -> None:
        for name in KEPT:
            setattr(self, name, saved[name])
        self.watches = {angle: StrengthWatch(*watch) for angle, watch in saved["watches"]}
        self.losses = {angle: LossWatch(d.tolist(), f.tolist()) for angle, d, f in saved["losses"]}
        self.stopped = saved["stopped"]
        self.stepper.restore(saved["stepper"])
        if lead := saved.get("lead"):
            self.lead = Lead(**lead | {"chord": lead["chord"] and Chord(**lead["chord"])})
        if self.shaking:
            self.shaking.restore(saved["shaking"])
        self.model.weigh(self.axial)

    @property
    def chord(self) -> Chord | None:
        return self.lead.chord if self.lead else None

    def system(self, top: Top) -> System:
        return self.model.system(self.angle, top, self.chord.arm if self.chord else 0.0)

    def lateral_displacement(self, moved: Floats) -> float:
        if chord := self.chord:
            return chord.offset + chord.scale * self.floors.sway(moved, self.angle, chord.arm)
        return self.floors.sway(moved, self.angle)

    def standing_up(self, steps: Iterator[Step]) -> Iterator[Step]:
        """The steps, until one finds its equilibrium only with a wall crushed down, or a storey far over."""
        for step in steps:
            drop, height = self.floors.shortening(step.state.displacement, self.model.structure.geometric)
            drift, limit = self.floors.overdrawn(step.moved), TRAVEL["axial"] * height
            yield replace(step, turning=True) if drop > limit or drift else step
            if drop > limit:
                raise Collapsed(Collapse("shortening", drop, limit))
            if drift:
                raise Collapsed(Collapse("drift", *drift))

    @property
    def standing(self) -> Floats:
        """The loads that no control scales."""
        return self.axial * self.model.gravity + self.pressure + self.applied

    def step(
        self, state: State, progress: float, turning: bool, vertical: bool = False, shaken: Shaken | None = None
    ) -> Step:
        moved = state.displacement - (state.displacement if self.origin is None else self.origin)
        displacement = self.floors.rise(moved) if vertical else self.lateral_displacement(moved)
        drift = displacement / (self.clear_height if vertical else self.height)
        chord, pattern = None if vertical else self.chord, getattr(self.stepper.control, "pattern", None)
        time = self.shaking.motion.time if self.shaking else 0.0
        return Step(
            state, self.number, self.angle, displacement, drift, moved, progress, turning, chord, pattern, time, shaken
        )

    def begin(self, system: System, control: Control | None = None) -> None:
        trend = self.stepper.trend
        self.stepper.begin(system, control)
        if self.done:  # resumed
            self.stepper.trend = trend
        else:
            self.stepper.state = replace(self.stepper.state, fixed=self.standing + self.driven)

    def move(self, fixed: Floats, trial: Trial | None, target: float = 0.0, sideways: float = 0.0) -> Iterator[State]:
        """One static step."""
        stepper, control = self.stepper, self.stepper.control

        def states() -> Iterator[State]:
            support = 0.0
            if control and control.support is not None:
                support = sideways - self.floors.sway(stepper.state.displacement, self.angle + math.pi / 2)
            return stepper.move(fixed, target, support)

        return self.persist(states, fixed, trial)

    def persist(self, step: Callable[[], Iterator[Found]], fixed: Floats, trial: Trial | None) -> Iterator[Found]:
        """If the `step` fails, the `trial` finds out whether the wall still carries its load."""
        stepper, system, control = self.stepper, self.stepper.system, self.stepper.control
        for tries_left in reversed(range(MOST_TRIALS + 1)):
            try:
                yield from step()
                return
            except StepFailed as failure:
                if not (trial and tries_left):
                    raise
                self.fallen = failure.outcome.trial.displacement - stepper.state.displacement
            if collapse := trial():
                raise Collapsed(collapse)
            stepper.begin(system, control)
            stepper.state = replace(stepper.state, fixed=fixed)

    def axial_trial(self) -> Collapse | None:
        """Hold the top's sway and drive it vertically: at the cap, or else at its middle node. If another part of the
        top edge then falls away, that part is driven instead."""
        system = self.system("held")
        others, travel = self.pressure + self.applied + self.driven, TRAVEL["axial"] * self.clear_height

        def drive(node: int) -> Collapse | None:
            control = driving(system, self.axial * self.model.gravity, system.unknowns.index(node, 2))
            left = load_trial(self.stepper, system, control, others, -math.copysign(travel, self.axial))
            return None if left is None else Collapse("axial", left * self.axial, self.axial)

        if self.floors.capped:
            return drive(self.floors.top)
        try:
            return drive(self.floors.first_driven(self.axial * self.fallen))
        except StepFailed as failure:
            return drive(self.floors.lowest(self.axial * failure.outcome.trial.displacement))

    def weigh(self, stage: Gravity) -> Iterator[Step]:
        """Bring the axial load to the stage's total."""
        self.begin(self.system("held" if self.held else "free"))
        before = self.entry["axial"]
        count = self.model.gravity_steps(stage.axial - before)
        for k in self.moves(count):
            self.axial = float(np.linspace(before, stage.axial, count + 1)[k])
            self.model.weigh(self.axial)
            for state in self.move(self.standing + self.driven, self.axial_trial if self.axial else None):
                yield self.step(state, k / count, k == count)

    def carry(self, stage: Pressure | Load) -> Iterator[Step]:
        """Replace any earlier pressure by the stage's, or add the stage's loads."""
        system = self.system("held" if self.held else "free")
        self.begin(system)
        pressed, count = isinstance(stage, Pressure), stage.steps or LOAD_STEPS
        full = self.model.pattern(stage)

        def trial() -> Collapse | None:
            """Drive the node that the loads move most."""
            self.stepper.inverse.rest_at(self.stepper.state.displacement)
            response = system.solve(system.reduction @ full)[0]
            response *= (system.unknowns.direction < (2 if pressed else 3)) * ~system.unknowns.leads
            unknown, travel = (int(np.abs(response).argmax()), TRAVEL["pressure"] * self.floors.levels[0].height)
            own = self.pressure if pressed else share * full
            others, travel = self.standing - own + self.driven, math.copysign(travel, response[unknown])
            left = load_trial(self.stepper, system, driving(system, own, unknown), others, travel)
            needed = share * getattr(stage, "pressure", 1.0)
            return None if left is None else Collapse("pressure" if pressed else "load", left * needed, needed)

        for k in self.moves(count):
            share = k / count
            if pressed:
                self.pressure = self.entry["pressure"] + share * (full - self.entry["pressure"])
            else:
                self.applied = self.entry["applied"] + share * full
            for state in self.move(self.standing + self.driven, trial if full.any() else None):
                yield self.step(state, share, k == count)

    def follow(self, driven: Driven, targets: Floats, step: float | None, vertical: bool) -> Iterator[Step]:
        """Drive the control, and the braces, through rows of targets. Earlier lateral loads go in the first step."""
        assert self.origin is not None
        origin, (system, control) = self.origin, driven()
        self.begin(system, control)
        self.held, across = True, self.floors.sway_gauge(self.angle + math.pi / 2)
        own = control.gauge if vertical else self.floors.sway_gauge(self.angle)
        here = np.array([own, across]) @ (self.entry["displacement"] - origin)
        here[0] = self.entry.get("chord", here[0])
        if control.support is None:
            targets[:, 1] = here[1]
        path, turning = path_through(here, targets, step, self.clear_height if vertical else self.height)
        fixed, zero = self.standing, (np.array([control.gauge, across]) @ origin).tolist()

        def reach(k: int) -> Iterator[Step]:
            chord, (along, aside) = None if vertical else self.chord, path[k - 1].tolist()
            point = zero[0] + ((along - chord.offset) / chord.scale if chord else along), zero[1] + aside
            trial = self.axial_trial if self.axial and not (vertical or control.allows) else None
            for state in self.move(fixed, trial, *point):
                self.driven = state.factor * control.pattern
                arrived = turning[k - 1] and abs(control.gauge @ state.displacement - point[0]) < 1e-9 * self.height
                yield self.step(state, k / len(path), bool(arrived), vertical)

        for k in self.moves(len(path)):
            try:
                yield from reach(k)
            except (Misled, StepFailed):
                if not (self.lead and control.allows):
                    raise
                self.lead.hand_over(*self.sways(self.stepper.state.displacement))
                system, control = driven()
                self.stepper.begin(system, control)
                zero = (np.array([control.gauge, across]) @ origin).tolist()
                yield from reach(k)

    def sways(self, displacement: Floats) -> tuple[float, float]:
        """Of the top, and of the end of the lead's arm."""
        assert self.lead and self.origin is not None
        moved = displacement - self.origin
        return self.floors.sway(moved, self.angle), self.floors.sway(moved, self.angle, self.lead.arm)

    def choose_lead(self, stage: Pushover | Cyclic) -> None:
        """A stage goes on with the lead of the one before if their top moments are alike. The chord leads from the
        start if the top end governs even the uncracked wall, or if it led so far."""
        assert self.origin is not None
        arm, now = self.model.moment_arm(stage), self.stepper.state.displacement
        if turned := bool(self.lead and self.lead.angle != self.angle):
            self.lead = None
        if not (self.lead and self.lead.arm == arm):
            led, displacement = self.chord, self.lateral_displacement(now - self.origin)
            self.lead = Lead(self.angle, arm, self.height, self.model.elastic) if arm else None
            uncracked = self.first_sways.get(self.number - 1, (0.0, 0.0))
            if self.lead and not self.done and (led or self.lead.lags(*uncracked)):
                of_arm = self.sways(now)[1]
                self.lead.hand_over(self.lead.share * of_arm if turned else displacement, of_arm)
        if self.chord and not self.done:
            self.entry["chord"] = self.lateral_displacement(now - self.origin)

    def top_may_lead(self, start: State, outcome: Outcome) -> bool:
        assert self.lead
        before, after = (*self.sways(start.displacement), start.factor), self.sways(outcome.trial.displacement)
        return self.lead.allows(np.array(before), np.array([*after, outcome.factor]))

    def sway(self, stage: Pushover | Cyclic) -> Iterator[Step]:
        angle = self.angle = self.model.angle(stage.direction)
        pattern, support = self.model.pattern(stage), self.floors.sideways(angle) if stage.moves_sideways else None
        self.choose_lead(stage)

        def driven() -> tuple[System, Control]:
            system, gauge = self.system("free"), self.floors.sway_gauge(angle, self.chord.arm if self.chord else 0.0)
            allows = self.top_may_lead if self.lead and not self.chord else None
            return system, Control(pattern, system.unknowns.index(self.floors.top, 0), gauge, support, allows=allows)

        targets, step = np.column_stack([stage.targets(self.height), stage.sideways(self.height)]), stage.step
        if isinstance(stage, Pushover) and stage.steps:
            moved = self.entry["displacement"] - self.origin
            aside = targets[0, 1] - self.floors.sway(moved, angle + math.pi / 2) if stage.moves_sideways else 0.0
            here = self.entry.get("chord", self.floors.sway(moved, angle))
            step = math.hypot(targets[0, 0] - here, aside) / stage.steps or None
        watch, loss = self.watches.setdefault(angle, StrengthWatch()), self.losses.setdefault(angle, LossWatch())
        for taken in self.follow(driven, targets, step, False):
            if self.lead and not self.chord:
                self.lead.see(*self.sways(taken.state.displacement))
            if collapse := watch.see(taken.displacement, taken.state.factor):
                yield replace(taken, turning=True)
                raise Collapsed(collapse)
            loss.see(taken.drift, taken.state.factor)
            if stage.until and (taken.turning or isinstance(stage, Pushover)) and loss.lost():
                self.stopped.append(self.number)
                yield replace(taken, turning=True, progress=1.0)
                return
            yield taken

    def shake(self, stage: Earthquake) -> Iterator[Step]:
        """Any lateral load that an earlier stage left is first taken off slowly."""
        assert self.shaking and self.origin is not None
        shaking, self.angle, self.lead = self.shaking, self.model.angle(stage.direction), None
        self.begin(self.system("free"))
        trial, left = self.axial_trial if self.axial else None, self.driven
        for share in np.linspace(1, 0, RELEASE_STEPS + 1)[1:] if left.any() else ():
            self.driven = share * left
            for state in self.move(self.standing + self.driven, trial):
                yield self.step(state, 0.0, False)
        self.held, fixed = False, self.standing
        ground = shaking.begin(self.number - 1, self.angle, self.origin, bool(self.done))
        for k in self.moves(ground.count):
            for now in self.persist(partial(shaking.until, k, fixed), fixed, trial):
                collapse, last = shaking.collapse(now), now.time >= shaking.began + ground.duration * (1 - 1e-9)
                turning = shaking.turns(now) or last or bool(collapse)
                yield self.step(self.stepper.state, k / ground.count, turning, shaken=now)
                if collapse:
                    raise Collapsed(collapse)
        shaking.masses.inertia.release()

    def stretch(self, stage: Axial) -> Iterator[Step]:
        system, gauge = self.model.system(self.angle, "guided"), self.floors.rise_gauge
        control = Control(gauge, system.unknowns.index(self.floors.top, 2), gauge, bifurcates=True)
        targets = np.outer(stage.targets(self.clear_height), [1.0, 0.0])
        yield from self.follow(lambda: (system, control), targets, stage.step, True)
