"""Forward and back substitution through a tree of fronts. Each strip of the factor is read once for all loads."""

from __future__ import annotations

from typing import Any

import numpy as np

from fewall.arrays import Floats, Ints, Record, Records
from fewall.jit import inline, kernel
from fewall.solver import portable, tiles
from fewall.solver.tiles import TILE, TILED, tiles_in

index: Any = np.uint64  # spares the test for a negative one
steps: Any = tiles if TILED else portable
forward_strip, back_strip = steps.forward_strip, steps.back_strip


@kernel
def substitute(
    forward: Ints,
    back: Ints,
    fronts: Records,
    strips: Ints,
    firsts: Ints,
    relative: Ints | None,
    factor: Floats,
    rows: Floats,
    work: Floats,
) -> None:
    """Solve in place in each of the rows: through the fronts `forward`, and then through those of `back` from its end.

    `work` has room for all the strips of all fronts, for each row. `relative` is None if no front has a child.
    """
    cases = len(rows)
    for step in range(len(forward)):
        front = fronts[forward[step]]
        own, start = tiles_in(front.width), TILE * cases * front.strip
        count = own + tiles_in(front.height)
        for case in range(cases):
            at = start + TILE * count * case
            for i in range(front.width):
                work[index(at + i)] = rows[case, index(front.first + i)]
            for i in range(at + front.width, at + TILE * count):
                work[index(i)] = 0.0
            if relative is not None:
                child = front.child
                while child >= 0:
                    other = fronts[child]
                    tail, child = tail_of(other, cases, case), other.sibling
                    for i in range(other.height):
                        work[index(at + relative[index(other.below + i)])] += work[index(tail + i)]
        for i in range(count):
            strip, first = strips[front.strip + i], firsts[front.strip + i] // TILE
            for case in range(cases):
                forward_strip(factor, strip, first, i, own, work, start + TILE * count * case)
    for step in range(len(back)):
        front = fronts[back[len(back) - 1 - step]]
        own, start = tiles_in(front.width), TILE * cases * front.strip
        count = own + tiles_in(front.height)
        for i in range(count - 1, -1, -1):
            strip, first = strips[front.strip + i], firsts[front.strip + i] // TILE
            for case in range(cases):
                back_strip(factor, strip, first, i, own, work, start + TILE * count * case)
        for case in range(cases):
            at = start + TILE * count * case
            for i in range(front.width):
                rows[case, index(front.first + i)] = work[index(at + i)]
            if relative is not None:
                child = front.child
                while child >= 0:
                    other = fronts[child]
                    tail, child = tail_of(other, cases, case), other.sibling
                    for i in range(other.height):
                        work[index(tail + i)] = work[index(at + relative[index(other.below + i)])]


@inline
def tail_of(front: Record, cases: int, case: int) -> int:
    """Where the rows below a front's own lie in the work of a substitution."""
    own = tiles_in(front.width)
    return int(TILE * (cases * front.strip + (own + tiles_in(front.height)) * case + own))
