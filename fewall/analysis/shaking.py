"""Leads a model through its earthquakes: chooses the steps, reads the storeys, and watches for collapse."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fewall.analysis.collapse import LATERAL_LEFT, Collapse, StrengthWatch
from fewall.analysis.ground import STEPS_A_PERIOD, Ground, grounds_of
from fewall.analysis.resultants import in_storeys
from fewall.arrays import Floats
from fewall.mesh.wall_mesh import rotation
from fewall.models.model import Model
from fewall.solver.dynamics import Motion, TimeStepper
from fewall.solver.stepper import Stepper
from fewall.units import GRAVITY

ERROR = (2 * math.pi / STEPS_A_PERIOD) ** 3 / 12  # of a step, over the amplitude: that of a sine at so many steps
SHORTEST = 1 / 40  # automatic step, over the first period
GROWTH, LONGEST_DRIFT = 1.05, 1e-3  # of the automatic step; and the drift that the top may travel in it
LEAST_DRIFT = 0.002  # under which a wall that resists little has only just cracked, or has not been loaded
NOTABLE = 0.7  # share of the largest displacement so far from which a reversal is worth a frame


@dataclass(frozen=True)
class Shaken:
    """A committed instant. Arrays of the storeys are (2, storeys): along the stage's direction, and to its left."""

    time: float
    ground: Floats  # its acceleration: those two ways, and up
    displacement: Floats  # of each storey's head, from where gravity left it
    drift: Floats
    acceleration: Floats  # with the ground's
    shear: Floats  # that the storey resists
    energy: Floats  # put in; kinetic; damped; and absorbed, as strain and damage
    largest_drift: float  # of any storey, anywhere in its plan


class Shaking:
    """Make it before the first step, as it needs the uncracked modes."""

    def __init__(self, model: Model, stepper: Stepper) -> None:
        assert model.lumped
        self.model, self.stepper, self.masses = model, stepper, model.lumped
        self.grounds = grounds_of(model)
        self.storeys = np.diff(self.masses.heights, prepend=0.0)
        self.motion = Motion.at_rest(0.0, stepper.state, self.masses.inertia, np.zeros(3))
        self.began, self.wanted, self.amplitude, self.farthest = 0.0, 0.0, 0.0, 0.0
        self.angle = 0.0
        self.watches: dict[float, list[tuple[StrengthWatch, dict[int, float]]]] = {}

    def saved(self) -> dict[str, Any]:
        kept = {name: getattr(self, name) for name in ("angle", "began", "wanted", "amplitude", "farthest")}
        watches = [[angle, [[w.saved(), t[1], t[-1]] for w, t in own]] for angle, own in self.watches.items()]
        return {"kept": kept, "motion": vars(self.motion), "watches": watches}

    def restore(self, saved: dict[str, Any]) -> None:
        vars(self).update(saved["kept"])
        self.motion = Motion(**saved["motion"])
        self.watches = {
            angle: [(StrengthWatch(*watch), {1: ahead, -1: back}) for watch, ahead, back in own]
            for angle, own in saved["watches"]
        }

    def begin(self, index: int, angle: float, origin: Floats, resumed: bool) -> Ground:
        """Take up the stage with this index. An aftershock starts with the motion that the shock before it left."""
        masses, ground = self.masses, self.grounds[index]
        turned = angle != self.angle
        self.ground, self.angle, self.origin = ground, angle, origin[masses.inertia.places]
        turn, dashpots = masses.influence(angle), self.model.vibration(angle).dashpots(ground.stage.damper)
        self.time_stepper = TimeStepper(
            self.stepper, masses.inertia, masses.values, dashpots, lambda time: turn @ ground.at(time - self.began)
        )
        self.gauges, self.unturn = self.storey_gauges(angle), np.linalg.pinv(turn)
        if not resumed:
            if index - 1 not in self.grounds:
                self.motion = Motion.at_rest(self.motion.time, self.stepper.state, masses.inertia, self.motion.work)
            if turned:  # the braces have turned too, and must not go on moving
                self.motion = replace(self.motion, nodal=self.motion.nodal * [[1], [0], [1]])
            self.began, self.wanted = self.motion.time, SHORTEST * ground.period
            self.amplitude = ground.sa * GRAVITY * (ground.period / (2 * math.pi)) ** 2
            self.motion = self.time_stepper.start(self.motion)
        return ground

    def storey_gauges(self, angle: float) -> Floats:
        """For `in_storeys`. The two sides are along this direction, and to its left."""
        masses, axes = self.masses, rotation(angle)[:2, :2].T
        drifts = np.diff(masses.storeys, axis=0, prepend=0.0) / self.storeys[:, None]
        gauges = np.array([np.kron(axes, own) for own in (masses.storeys, drifts, masses.storeys, masses.above)])
        return gauges.reshape(4, 2, len(self.storeys), -1)

    def until(self, k: int, fixed: Floats) -> Iterator[Shaken]:
        """Go on to the end of this many of the stage's longest steps. It may be called again after a failure."""
        end = self.began + self.ground.time(k)
        while (left := end - self.motion.time) > 1e-9 * self.ground.step:
            parts = 1 if self.ground.stage.step else math.ceil(left / self.wanted - 1e-6)
            for motion in self.time_stepper.move(self.motion, end - left * (1 - 1 / max(parts, 1)), fixed):
                self.pace(motion)
                self.before, self.motion = self.motion, motion
                yield self.read(motion)

    def pace(self, motion: Motion) -> None:
        """Choose the next step from the error of this one (Zienkiewicz & Xie 1991). A cracked wall sways more slowly
        and farther, and so gets longer steps."""
        if (shortest := SHORTEST * self.ground.period) >= self.ground.step:
            return
        weights, h = self.masses.values / self.masses.floors.sum(), motion.step
        self.amplitude = max(self.amplitude, math.sqrt(weights @ (motion.displacement - self.origin) ** 2))
        error = h * h / 12 * math.sqrt(weights @ (motion.acceleration - self.motion.acceleration) ** 2)
        exact = h * (ERROR * self.amplitude / error) ** (1 / 3) if error else math.inf
        speed = 0.0 if self.model.elastic else float(np.abs(motion.velocity[self.masses.axis < 3]).max())
        gradual = LONGEST_DRIFT * self.masses.heights[-1] / speed if speed else math.inf
        self.wanted = max(min(GROWTH * self.wanted, exact, gradual, self.ground.step), shortest)

    def read(self, motion: Motion) -> Shaken:
        masses, moved, found = self.masses, motion.displacement - self.origin, np.empty(self.gauges.shape[:3])
        kinetic = in_storeys(
            self.gauges,
            masses.values,
            moved,
            motion.velocity,
            motion.acceleration,
            motion.ground,
            motion.damping,
            found,
        )
        put_in, damped, absorbed = motion.work.tolist()
        return Shaken(
            motion.time,
            self.unturn.dot(motion.ground),
            found[0],
            drift := found[1],
            found[2],
            found[3],
            np.array([put_in, kinetic, damped, absorbed]),
            masses.largest_drift(moved, drift),
        )

    def turns(self, now: Shaken) -> bool:
        """Whether the top has just reversed, near its largest displacement so far."""
        reach = math.hypot(*now.displacement[:, -1].tolist())
        self.farthest = max(self.farthest, reach)
        if reach < NOTABLE * self.farthest:
            return False
        top = slice(self.masses.count - 1, 2 * self.masses.count, self.masses.count)
        away = self.motion.displacement[top] - self.origin[top]
        return bool(away.dot(self.before.velocity[top]) > 0 >= away.dot(self.motion.velocity[top]))

    def collapse(self, now: Shaken) -> Collapse | None:
        """The higher modes may unload a sound wall for an instant, so its weakness must have lasted a whole period."""
        if self.model.elastic:
            return None
        limit = self.ground.stage.collapse_drift
        if now.largest_drift > limit:
            return Collapse("drift", now.largest_drift, limit)
        if self.angle not in self.watches:
            self.watches[self.angle] = [(StrengthWatch(), {1: now.time, -1: now.time}) for _ in range(2)]
        sways, moments = now.displacement[:, -1].tolist(), now.shear.dot(self.storeys).tolist()
        for (watch, strong), sway, moment in zip(self.watches[self.angle], sways, moments, strict=True):
            weak, sense = watch.see(sway, moment), 1 if sway > 0 else -1
            if sense * moment >= LATERAL_LEFT * watch.peak[sense]:
                strong[sense] = now.time
            elif (
                weak
                and abs(sway) > LEAST_DRIFT * self.masses.heights[-1]
                and now.time - strong[sense] > self.ground.period
            ):
                return replace(weak, kind="overturning")
        return None
