"""Implicit steps in time: the generalised-α method of Chung & Hulbert (1993).

It is written as by Arnold & Brüls (2007), with a lagging copy of the acceleration. The equation of motion then holds
at the end of each step, and not between two.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from fewall.arrays import Floats
from fewall.elements.inertia import Inertia
from fewall.solver.stepper import JUMP, MOST_CUTS, State, StepFailed, Stepper

RADIUS = 0.7  # what is left, after one step, of a mode that is far too fast for it
ALPHA_M, ALPHA_F = (2 * RADIUS - 1) / (RADIUS + 1), RADIUS / (RADIUS + 1)
GAMMA = 0.5 - ALPHA_M + ALPHA_F
BETA = (GAMMA + 0.5) ** 2 / 4


@dataclass(frozen=True)
class Dashpots:
    """The damping matrix: `rate` times the masses, plus the outer products of the columns of `modes`."""

    rate: float
    modes: Floats


@dataclass(frozen=True)
class Motion:
    """Of the masses, relative to the ground."""

    time: float
    step: float  # that led here
    displacement: Floats
    velocity: Floats
    acceleration: Floats
    lagging: Floats
    ground: Floats  # its acceleration
    damping: Floats  # the dashpots' forces
    work: Floats  # so far: put in by the ground; taken by the dashpots; and by the structure, beyond its fixed loads
    nodal: Floats  # rows for all nodes: displacements, their rate in that step, and forces with the inertia's

    @classmethod
    def at_rest(cls, time: float, state: State, inertia: Inertia, work: Floats) -> Motion:
        still = np.zeros(len(inertia.places))
        here, nodal = state.displacement[inertia.places], np.array([state.displacement, 0 * state.forces, state.forces])
        return cls(time, 0.0, here, still, still, still, still, still, work, nodal)


class TimeStepper:
    """Leads a `Stepper` through time, under the ground's acceleration at each mass."""

    def __init__(
        self, stepper: Stepper, inertia: Inertia, masses: Floats, dashpots: Dashpots, ground: Callable[[float], Floats]
    ) -> None:
        self.stepper, self.inertia, self.masses, self.dashpots, self.ground = stepper, inertia, masses, dashpots, ground

    def damping(self, velocity: Floats) -> Floats:
        return self.dashpots.rate * self.masses * velocity + self.dashpots.modes @ (velocity @ self.dashpots.modes)

    def start(self, motion: Motion) -> Motion:
        """The same motion, under this ground and these dashpots: the forces in the structure do not jump."""
        ground, damping = self.ground(motion.time), self.damping(motion.velocity)
        jump = motion.ground - ground + (motion.damping - damping) / self.masses
        acceleration, lagging = motion.acceleration + jump, motion.lagging + jump
        return replace(motion, acceleration=acceleration, lagging=lagging, ground=ground, damping=damping)

    def move(self, old: Motion, time: float, fixed: Floats, cuts: int = 0) -> Iterator[Motion]:
        """Go on to this time, in shorter steps if need be. Yields each motion that is committed on the way."""
        stepper, h, ground = self.stepper, time - old.time, self.ground(time)
        lagging = old.acceleration + (old.lagging - old.acceleration) * min(h / (old.step or h), 2.0)
        anchor = old.displacement + h * old.velocity + h * h * (0.5 - BETA) * lagging
        velocity = old.velocity + h * (1 - GAMMA) * lagging
        acceleration = (ALPHA_M * lagging - ALPHA_F * old.acceleration) / (1 - ALPHA_F)
        faster, harder = GAMMA / (BETA * h), (1 - ALPHA_M) / (1 - ALPHA_F) / (BETA * h * h)  # for a unit displacement
        preload = self.masses * (acceleration + ground) + self.damping(velocity)
        springs = (harder + faster * self.dashpots.rate) * self.masses
        self.inertia.aim(anchor, preload, springs, faster**0.5 * self.dashpots.modes)

        start, rate, forces = old.nodal
        predicted = h * rate
        stepper.mend()
        outcome = stepper.seek(fixed, predicted, cuts, 1)  # a faint motion would pass the tolerance untouched
        if not stepper.accepts(outcome, cuts):
            if cuts >= MOST_CUTS:
                raise StepFailed(outcome)
            for middle in self.move(old, (old.time + time) / 2, fixed, cuts + 1):
                yield middle
            yield from self.move(middle, time, fixed, cuts + 1)
            return
        stepper.commit(outcome, fixed, np.zeros(2), predicted)
        after, displacement = stepper.state, stepper.state.displacement[self.inertia.places]
        beyond, moved = displacement - anchor, after.displacement - start
        velocity, acceleration = velocity + faster * beyond, acceleration + harder * beyond
        damping, travel = self.damping(velocity), displacement - old.displacement
        put_in, damped = -(self.masses * (old.ground + ground)) @ travel / 2, (old.damping + damping) @ travel / 2
        inert = (self.masses * (old.acceleration + acceleration)) @ travel / 2 + damped - put_in  # within `forces`
        absorbed = (forces + after.forces - 2 * fixed) @ moved / 2 - inert
        # A part without mass may snap, which says nothing of the next step.
        smooth = np.abs(moved - predicted).max() < JUMP * max(np.abs(travel).max(), np.abs(predicted).max())
        nodal = np.array([after.displacement, moved / h if smooth else rate, after.forces])
        work = old.work + np.array([put_in, damped, absorbed])
        yield Motion(
            time, h, displacement, velocity, acceleration, beyond / (BETA * h * h), ground, damping, work, nodal
        )
