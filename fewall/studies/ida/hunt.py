"""Chooses the scales at which one record is run, so that few runs bracket every limit state."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

Run = dict[str, Any]  # with its `scale`, `status` and `storey_drift`
COLLAPSE = math.inf  # as a limit on the drift
NARROW = {True: 1.2, False: 2.0}  # ratio of the two scales that is enough: round collapse, and round a drift
LEAP, BEYOND = 2.0, 1.05  # the largest factor from one scale to the next; and how far past a limit a run aims
MOST_RUNS, MOST_FAILURES = 20, 3


@dataclass(frozen=True)
class Bracket:
    """The weakest run that reaches a limit, and the strongest one below it. Runs that did not converge are neither."""

    limit: float
    below: Run | None
    above: Run | None

    @classmethod
    def of(cls, runs: Sequence[Run], limit: float) -> Bracket:
        known = sorted((run for run in runs if run["status"] != "not_converged"), key=lambda run: run["scale"])
        first = next(
            (k for k, run in enumerate(known) if run["status"] == "collapsed" or run["storey_drift"] >= limit),
            len(known),
        )
        return cls(limit, known[first - 1] if first else None, known[first] if first < len(known) else None)

    @property
    def closed(self) -> bool:
        if not (self.below and self.above):
            return False
        return bool(
            self.above["scale"] <= NARROW[self.above["status"] == "collapsed"] * self.below["scale"] * (1 + 1e-9)
        )

    @property
    def scale(self) -> float | None:
        """At which the limit is reached: straight between the logarithms, or halfway to a collapse."""
        if not (self.below and self.above):
            return None
        low, high = self.below, self.above
        share = 0.5
        if high["status"] != "collapsed":
            share = math.log(self.limit / low["storey_drift"]) / math.log(high["storey_drift"] / low["storey_drift"])
        return float(low["scale"] * (high["scale"] / low["scale"]) ** share)

    def next_scale(self, aim: float) -> float:
        """For a run that should reach this drift. Drift is taken to grow in step with the scale."""
        if not self.below:
            assert self.above
            return float(self.above["scale"] * min(max(aim / self.above["storey_drift"], 1 / LEAP), 0.8))
        low = self.below["scale"]
        guess = min(max(aim / self.below["storey_drift"], NARROW[True]), LEAP)
        if not self.above or self.above["status"] != "collapsed":
            return float(self.scale or low * guess)
        parts = math.ceil(
            math.log(self.above["scale"] / low) / math.log(NARROW[True]) - 1e-9
        )  # of the width that is enough
        rungs = (self.above["scale"] / low) ** (np.arange(1, max(parts, 2)) / max(parts, 2))
        return float(low * rungs[np.abs(np.log(rungs / guess)).argmin()])


def hunt(
    run: Callable[[float], Run], first: float, largest: float, limits: Sequence[float], collapse_drift: float
) -> list[Run]:
    """The runs from the scale `first` on, up to the `largest`. They go up to collapse, then fill what is missing."""
    runs, scale = list[Run](), min(first, largest)
    while len(runs) < MOST_RUNS:
        runs.append(run(scale) | {"scale": scale})
        if runs[-1]["status"] == "not_converged":  # no evidence of anything, so try beside it
            scale *= 0.97
            if sum(own["status"] == "not_converged" for own in runs) < MOST_FAILURES:
                continue
            break
        if not runs[-1]["storey_drift"]:  # gravity alone brought it down
            break
        collapse = Bracket.of(runs, COLLAPSE)
        wide = [own for limit in (COLLAPSE, *limits) if (own := Bracket.of(runs, limit)).above and not own.closed]
        if not collapse.above and collapse.below and collapse.below["scale"] < largest:
            scale = min(collapse.next_scale(BEYOND * collapse_drift), largest)
        elif wide:
            scale = wide[0].next_scale(min(wide[0].limit / BEYOND, collapse_drift))
        else:
            break
    return runs
