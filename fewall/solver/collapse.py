"""Evidence that a wall has collapsed. It always comes from converged states."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from fewall.arrays import Floats
from fewall.solver.model import WallModel
from fewall.solver.stepper import State, StepFailed, Stepper

LATERAL_LEFT = 0.2  # a wall with less than this share of its peak strength has collapsed
AXIAL_TRAVEL = 0.02  # shortening, over the height, within which the wall must find its axial load again
AXIAL_STEPS = 200


@dataclass(frozen=True)
class Collapse:
    """The wall carries only `left` of `needed`: its peak shear if `kind` is lateral, else its axial load."""

    kind: str
    left: float
    needed: float


class StrengthWatch:
    """Follows the lateral strength in each sense of one direction."""

    def __init__(self) -> None:
        self.peak, self.reached = {1: 0.0, -1: 0.0}, {1: 0.0, -1: 0.0}

    def see(self, displacement: float, shear: float) -> Collapse | None:
        """A collapse, if at a displacement never reached before the wall resists next to nothing."""
        sense = 1 if displacement > 0 else -1
        fresh = abs(displacement) > 1.001 * self.reached[sense] or abs(displacement) > self.reached[sense] > 0
        self.reached[sense] = max(self.reached[sense], abs(displacement))
        self.peak[sense] = max(self.peak[sense], sense * shear)
        past_peak = self.peak[sense] > 0.2 * self.peak[-sense]
        if fresh and past_peak and sense * shear < LATERAL_LEFT * self.peak[sense]:
            return Collapse("lateral", sense * shear, self.peak[sense])
        return None


def axial_trial(
    stepper: Stepper, model: WallModel, angle: float, others: Floats, axial: float
) -> Collapse | None:
    """After a failed step, hold the top's sway and drive it vertically, to see what load the wall carries.

    Returns None as soon as it carries the `axial` load again while it gains strength; the stepper is then at
    that state. `others` are the loads besides gravity. Raises `StepFailed` if this finds no equilibrium either.
    """
    system = model.system(angle, "held")
    control = model.vertical_control(system, model.gravity)
    stepper.begin(system, control)
    stepper.state = replace(stepper.state, fixed=others)
    start = float(control.gauge @ stepper.state.displacement)
    travel = -np.sign(axial) * AXIAL_TRAVEL * model.case.wall.floors[-1]
    carried: list[State] = []
    for share in np.linspace(0, 1, AXIAL_STEPS + 1)[1:] ** 1.5:
        try:
            carried += stepper.move(others, start + share * travel)
        except StepFailed:
            if not carried or carried[-1].factor / axial > 0.8:
                raise
            break
        if len(carried) > 1 and carried[-1].factor / axial > max(1.0, carried[-2].factor / axial):
            return None
        carried = [replace(state, displacement=others, forces=others) for state in carried]
    return Collapse("axial", carried[-1].factor, axial)
