"""Cuts a displacement history into steps."""

from __future__ import annotations

import math

import numpy as np

# The default step is a share of the largest displacement so far, within limits that are drifts.
SHARE = 0.04
SHORTEST = 2e-5
LONGEST = 1.5e-4
RETRACING = 3.0  # how much longer steps may be well inside the displacements already reached


def equal_steps(start: float, end: float, step: float) -> list[float]:
    count = math.ceil(abs(end - start) / step - 1e-9)
    return np.linspace(start, end, count + 1)[1:].tolist()


def default_steps(start: float, end: float, reached: float, height: float) -> list[float]:
    """Short steps through cracking, longer ones later; `reached` is the largest displacement so far."""
    sign, marks = math.copysign(1.0, end - start), [start]
    while sign * (end - marks[-1]) > 1e-9 * height:
        reached = max(reached, abs(marks[-1]))
        longest = LONGEST * (RETRACING if abs(marks[-1]) < 0.8 * reached or sign * marks[-1] < 0 else 1.0)
        marks.append(marks[-1] + sign * min(max(SHARE * reached, SHORTEST * height), longest * height))
    if len(marks) == 1:
        return []
    return [start + (mark - start) * (end - start) / (marks[-1] - start) for mark in marks[1:-1]] + [end]


def steps_through(start: float, targets: list[float], step: float | None, height: float) -> list[list[float]]:
    """For each target in turn, the displacements that lead to it; the last is the target itself."""
    legs, reached = [], abs(start)
    for target in targets:
        legs.append(
            equal_steps(start, target, step) if step else default_steps(start, target, reached, height)
        )
        start, reached = target, max(reached, abs(target))
    return legs
