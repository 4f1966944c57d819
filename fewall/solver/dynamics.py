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
from fewall.jit import inline, kernel
from fewall.solver import sums
from fewall.solver.stepper import JUMP, MOST_CUTS, State, StepFailed, Stepper

RADIUS = 0.7  # what is left, after one step, of a mode that is far too fast for it
ALPHA_M, ALPHA_F = (2 * RADIUS - 1) / (RADIUS + 1), RADIUS / (RADIUS + 1)
GAMMA = 0.5 - ALPHA_M + ALPHA_F
BETA = (GAMMA + 0.5) ** 2 / 4
DISPLACEMENT, VELOCITY, ACCELERATION, LAGGING, GROUND, DAMPING = range(6)  # rows of a motion, as kernels take it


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


@inline
def damp(masses: Floats, rate: float, shapes: Floats, now: Floats) -> None:
    for k in range(len(masses)):
        now[DAMPING, k] = rate * masses[k] * now[VELOCITY, k]
    for shape in shapes:
        amplitude = sums.dot(shape, now[VELOCITY])
        for k in range(len(masses)):
            now[DAMPING, k] += amplitude * shape[k]


@kernel
def coast(
    h: float, ratio: float, masses: Floats, rate: float, shapes: Floats, old: Floats, now: Floats, preload: Floats
) -> None:
    """Set the motion after a step that ends with no lagging acceleration, and the forces that it takes. The step is
    `ratio` times the one before."""
    for k in range(len(masses)):
        lagging = old[ACCELERATION, k] + (old[LAGGING, k] - old[ACCELERATION, k]) * ratio
        now[DISPLACEMENT, k] = old[DISPLACEMENT, k] + h * old[VELOCITY, k] + h * h * (0.5 - BETA) * lagging
        now[VELOCITY, k] = old[VELOCITY, k] + h * (1 - GAMMA) * lagging
        now[ACCELERATION, k] = (ALPHA_M * lagging - ALPHA_F * old[ACCELERATION, k]) / (1 - ALPHA_F)
    damp(masses, rate, shapes, now)
    for k in range(len(masses)):
        preload[k] = masses[k] * (now[ACCELERATION, k] + now[GROUND, k]) + now[DAMPING, k]


@kernel
def land(
    h: float,
    faster: float,
    harder: float,
    masses: Floats,
    rate: float,
    shapes: Floats,
    displacement: Floats,
    old: Floats,
    now: Floats,
    work: Floats,
) -> tuple[float, float]:
    """Correct that motion to this displacement, and add the work of the ground and the dashpots. Returns the longest
    travel of a mass, and the work of the forces of inertia and damping."""
    for k in range(len(masses)):
        beyond = displacement[k] - now[DISPLACEMENT, k]
        now[DISPLACEMENT, k], now[LAGGING, k] = displacement[k], beyond / (BETA * h * h)
        now[VELOCITY, k] += faster * beyond
        now[ACCELERATION, k] += harder * beyond
    damp(masses, rate, shapes, now)
    farthest, put_in, damped, kinetic = 0.0, 0.0, 0.0, 0.0
    for k in range(len(masses)):
        travel = displacement[k] - old[DISPLACEMENT, k]
        farthest = max(farthest, abs(travel))
        put_in -= masses[k] * (old[GROUND, k] + now[GROUND, k]) * travel / 2
        damped += (old[DAMPING, k] + now[DAMPING, k]) * travel / 2
        kinetic += masses[k] * (old[ACCELERATION, k] + now[ACCELERATION, k]) * travel / 2
    work[0], work[1] = work[0] + put_in, work[1] + damped
    return farthest, kinetic + damped - put_in


@kernel
def follow(h: float, old: Floats, displacement: Floats, forces: Floats, fixed: Floats, nodal: Floats) -> float:
    """Set the `nodal` rows of a motion. Returns the work of the forces, beyond the fixed loads."""
    work = 0.0
    for k in range(len(forces)):
        moved = displacement[k] - old[0, k]
        nodal[0, k], nodal[1, k], nodal[2, k] = displacement[k], moved / h, forces[k]
        work += (old[2, k] + forces[k] - 2 * fixed[k]) * moved / 2
    return work


class TimeStepper:
    """Leads a `Stepper` through time, under the ground's acceleration at each mass."""

    def __init__(
        self, stepper: Stepper, inertia: Inertia, masses: Floats, dashpots: Dashpots, ground: Callable[[float], Floats]
    ) -> None:
        self.stepper, self.inertia, self.masses, self.dashpots, self.ground = stepper, inertia, masses, dashpots, ground
        self.shapes = np.ascontiguousarray(dashpots.modes.T)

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
        faster, harder = GAMMA / (BETA * h), (1 - ALPHA_M) / (1 - ALPHA_F) / (BETA * h * h)  # for a unit displacement
        before = np.array([old.displacement, old.velocity, old.acceleration, old.lagging, old.ground, old.damping])
        now, dashpots = np.empty(before.shape), self.dashpots
        now[GROUND], preload = ground, np.empty(len(ground))
        coast(h, min(h / (old.step or h), 2.0), self.masses, dashpots.rate, self.shapes, before, now, preload)
        springs = (harder + faster * dashpots.rate) * self.masses
        self.inertia.aim(now[DISPLACEMENT].copy(), preload, springs, faster**0.5 * dashpots.modes)

        predicted = h * old.nodal[1]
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
        after, nodal, work = stepper.state, np.empty(old.nodal.shape), old.work.copy()
        moved = after.displacement[self.inertia.places]
        farthest, inert = land(h, faster, harder, self.masses, dashpots.rate, self.shapes, moved, before, now, work)
        work[2] += follow(h, old.nodal, after.displacement, after.forces, fixed, nodal) - inert
        # A part without mass may snap, which says nothing of the next step.
        if not sums.within(nodal[1], old.nodal[1], JUMP * max(farthest, sums.peak(predicted)) / h):
            nodal[1] = old.nodal[1]
        displacement, velocity, acceleration, lagging, _, damping = now
        yield Motion(time, h, displacement, velocity, acceleration, lagging, ground, damping, work, nodal)
