"""Chooses the scales at which one record is run, so that few runs bracket every limit state."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

Run = dict[str, Any]  # with its `scale`, `status` and `storey_drift`
COLLAPSE = math.inf  # as a limit on the drift
NARROW = {True: 1.1, False: 1.3}  # ratio of the two scales that is enough: round collapse, and round a drift
NEAR = 1.15  # ratio to a limit within which a run's drift allows a wider bracket
LEAP, BEYOND = 2.5, 1.08  # the largest factor from one scale to the next; and how far past collapse a run aims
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
        collapsed = self.above["status"] == "collapsed"
        if self.above["scale"] <= NARROW[collapsed] * self.below["scale"] * (1 + 1e-9):
            return True
        near = min(self.limit / self.below["storey_drift"], self.above["storey_drift"] / self.limit) < NEAR
        return near and not collapsed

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

    def next_scale(self, collapse_drift: float) -> float:
        """Drift is taken to grow in step with the scale."""
        aim = min(self.limit, BEYOND * collapse_drift)
        if not self.below:
            assert self.above
            return float(
                self.above["scale"] * max(min(aim / max(self.above["storey_drift"], aim), 0.8) ** 1.1, 1 / LEAP**2)
            )
        low = self.below["scale"]
        guess = low * aim / self.below["storey_drift"]
        if not self.above:
            return float(min(max(guess, NARROW[self.limit == COLLAPSE] * low), LEAP * low))
        high = self.above["scale"]
        if self.above["status"] != "collapsed":
            return float(min(max(self.scale or low, low * 1.08), high / 1.08))
        return float(min(math.sqrt(low * high), max(guess, NARROW[True] * low)))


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
        brackets = [Bracket.of(runs, limit) for limit in (*sorted(limits), COLLAPSE)]
        unreached = [own for own in brackets if not own.above and own.below and own.below["scale"] < largest]
        wide = [own for own in reversed(brackets) if own.above and not own.closed]
        ahead = [own for own in unreached if own.below and own.limit > NEAR * own.below["storey_drift"]]
        if not (wanted := ahead or wide):
            break
        scale = min(wanted[0].next_scale(collapse_drift), largest)
    return runs
