"""Evidence that a wall has collapsed. It always comes from converged states."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fewall.arrays import Floats
from fewall.case.schema import Staged
from fewall.solver.stepper import Control, StepFailed, Stepper
from fewall.solver.system import System
from fewall.wording import plain

LATERAL_LEFT = 0.15  # a wall with less than this share of its peak strength has collapsed
TRAVEL = {"axial": 0.02, "pressure": 0.05}  # over the height, within which the wall must find its load again
TRIAL_STEPS = 200


@dataclass(frozen=True)
class Collapse:
    """The wall carries only `left` of `needed`: its peak shear, its axial load, its pressure or a share of its other
    loads; in an earthquake, its peak overturning moment. Or it has shortened, or a storey has drifted, by `left`, past
    the limit `needed`."""

    kind: str  # lateral, axial, pressure, load, overturning, shortening or drift
    left: float
    needed: float


class StrengthWatch:
    """Follows the lateral strength in each sense of one direction."""

    def __init__(self, peak: Sequence[float] = (0.0, 0.0), reached: Sequence[float] = (0.0, 0.0)) -> None:
        self.peak, self.reached = {1: peak[0], -1: peak[1]}, {1: reached[0], -1: reached[1]}

    def saved(self) -> list[list[float]]:
        return [list(self.peak.values()), list(self.reached.values())]

    def see(self, displacement: float, shear: float) -> Collapse | None:
        """A collapse, if at a displacement never reached before the wall resists next to nothing."""
        sense = 1 if displacement > 0 else -1
        fresh = abs(displacement) > (1 + 1e-9) * self.reached[sense]
        self.reached[sense] = max(self.reached[sense], abs(displacement))
        self.peak[sense] = max(self.peak[sense], sense * shear)
        loaded = self.peak[sense] > 0.2 * self.peak[-sense]  # else it may still be unloading from the other sense
        if fresh and loaded and sense * shear < LATERAL_LEFT * self.peak[sense]:
            return Collapse("lateral", sense * shear, self.peak[sense])
        return None


def driving(system: System, pattern: Floats, unknown: int) -> Control:
    """Control of a translation that no other node follows, or of a leader's vertical one."""
    gauge = np.zeros(len(pattern))
    gauge[6 * system.unknowns.node[unknown] + system.unknowns.direction[unknown]] = 1.0
    return Control(pattern, unknown, gauge)


def load_trial(stepper: Stepper, system: System, control: Control, others: Floats, travel: float) -> float | None:
    """After a step that failed under a fixed load, drive the wall by displacement to see what it does carry.

    The control's pattern is that load; `others` are the rest. Returns None as soon as the wall carries the load
    and gains strength, with the stepper at that state; else the share of the load left after the `travel`.
    Raises `StepFailed` if this finds no equilibrium either, unless a fifth of the load is already lost.
    """
    stepper.begin(system, control)
    stepper.state = replace(stepper.state, fixed=others)
    start, carried = float(control.gauge @ stepper.state.displacement), list[float]()
    for share in np.linspace(0, 1, TRIAL_STEPS + 1)[1:] ** 1.5:
        try:
            carried += [state.factor for state in stepper.move(others, start + share * travel)]
        except StepFailed:
            if not carried or carried[-1] > 0.8 * min(max(carried), 1.0):
                raise
            break
        if len(carried) > 1 and carried[-1] > max(1.0, carried[-2]):
            return None
    return carried[-1]


def collapse_evidence(collapse: Collapse, case: Staged, drift: float) -> str:
    noun = case.noun
    if collapse.kind == "drift":
        return (
            f"At {drift:.2%} drift a storey has reached {collapse.left:.2%}, past its limit of {collapse.needed:.2%}."
        )
    if collapse.kind == "overturning":
        share = f"under {LATERAL_LEFT:.0%} of its peak overturning moment"
        return f"At {drift:.2%} drift, farther than ever before, the {noun} has resisted {share} for a whole period."
    if collapse.kind == "shortening":
        unit, scale = case.units.of("length")
        shortened = f"{plain(collapse.left / scale)} {unit}, over {TRAVEL['axial']:.0%} of its height"
        what = "the wall" if noun == "wall" else "a wall or a column"
        return f"At {drift:.2%} drift {what} carries its axial load only after shortening by {shortened}."
    if collapse.kind == "load":
        return (
            f"At {drift:.2%} drift the wall cannot carry {collapse.needed:.0%} of the stage's loads. "
            f"Driven on through converged states, it did not regain them and ended at {collapse.left:.0%}."
        )
    unit, scale = case.units.of("stress" if collapse.kind == "pressure" else "force")
    left, needed = f"{plain(collapse.left / scale)} {unit}", f"{plain(collapse.needed / scale)} {unit}"
    if collapse.kind == "lateral":
        return f"At {drift:.2%} drift the {noun} resists {left}, against a peak of {needed} in that direction."
    load, way = ("an axial load", "vertically") if collapse.kind == "axial" else ("a pressure", "out of its plane")
    return (
        f"At {drift:.2%} drift the {noun} cannot carry {load} of {needed}. Driven {way} through converged states, "
        f"by up to {TRAVEL[collapse.kind]:.0%} of its height, it did not regain that load and ended at {left}."
    )
