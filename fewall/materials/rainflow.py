"""Low-cycle fatigue of a bar model's steel: Miner's sum of (strain range / its limit)² over rainflow half-cycles."""

from __future__ import annotations

from fewall.arrays import Record, record
from fewall.jit import inline

DEPTH = 12  # reversals that wait for their cycle to close; beyond them the oldest is counted as it is
STATE = record("closed", integers=("last",), points=DEPTH)  # `points[last]` is the present strain


@inline
def drop_oldest(state: Record) -> None:
    state.closed += (state.points[1] - state.points[0]) ** 2
    for k in range(state.last):
        state.points[k] = state.points[k + 1]
    state.last -= 1


@inline
def count(strain: float, state: Record) -> float:
    """Go on to this strain (ASTM E1049). Returns the sum of squared ranges so far, with those that are still open."""
    points = state.points
    if state.last == 0 or (strain - points[state.last]) * (points[state.last] - points[state.last - 1]) < 0.0:
        if state.last == DEPTH - 1:
            drop_oldest(state)
        state.last += 1
    points[state.last] = strain
    while state.last >= 2:
        inner = abs(points[state.last - 1] - points[state.last - 2])
        if abs(strain - points[state.last - 1]) < inner:
            break
        if state.last == 2:
            drop_oldest(state)
        else:
            state.closed, state.last = state.closed + 2.0 * inner * inner, state.last - 2
            points[state.last] = strain
    total = state.closed
    for k in range(state.last):
        total += (points[k + 1] - points[k]) ** 2
    return total
