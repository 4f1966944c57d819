"""Factorises a tree of fronts (Duff & Reid 1983), as far as its entries have changed since the last time.

A front takes from its children, always in the same order, and writes only what is its own. So no sum depends on which
thread does which branch, or on what was skipped.

`sound` tells how many entries of each front's panel are still right. It is one more than all if the update is too.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from fewall.arrays import Floats, Ints, Record, Records
from fewall.jit import inline, kernel
from fewall.solver import portable, tiles
from fewall.solver.cholesky import by_tiles, triangle
from fewall.solver.tiles import TILE, TILED, tiles_in

index: Any = np.uint64  # spares the test for a negative one
EARLY, LATE = np.False_, np.True_  # for each of Python's own, numba would compile a function again
add_rows, factorise_front = (tiles.add_rows, by_tiles) if TILED else (portable.add_rows, portable.by_lapack)


def method() -> str:
    """Whether fronts and bands are factorised by "tiles" or by "lapack" in this process."""
    return "tiles" if TILED else "lapack"


def counting_down(_: Any, counters: Any, index: Any) -> Any:
    """Take one from an entry, and return what it was. The thread then sees all that those before it wrote."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.atomic_rmw("sub", builder.gep(data, [arguments[1]]), data.type.pointee(1), "acq_rel")

    return counters.dtype(counters, types.intp), generate


count_down: Any = intrinsic(counting_down)  # callers leave out its first argument


@inline
def inherit(
    front: Record,
    fronts: Records,
    relative: Ints,
    strips: Ints,
    into: Floats,
    updates: Floats,
    stack: int,
    late: np.bool_,
) -> None:
    """Add the children's updates to the front's columns, or `late` to its update, in runs of adjacent rows."""
    own, number = tiles_in(front.width), front.child
    update = front.update + (0 if front.kept else stack) - TILE * TILE * own
    while number >= 0:
        child = fronts[number]
        places, i, number = relative[child.below :], child.shared if late else 0, child.sibling
        while i < child.height:
            row, end = places[i], i + 1
            while end < child.height and end % TILE and places[end] == row + end - i and places[end] % TILE:
                end += 1
            at = child.update + (0 if child.kept else stack) + triangle(i // TILE) + i % TILE
            if late:
                to, first, last = update + triangle(row // TILE - own), child.shared, end
            else:
                to, first, last = strips[row // TILE], 0, min(end, child.shared)
            add_rows(into, to, updates, at, row % TILE, end - i, places, first, last)
            i = end


@inline
def compare(numbers: Ints, fronts: Records, routes: Ints, values: Floats, known: Floats, sound: Ints) -> None:
    """Lower `sound` for the fronts of one task, by how the values differ from those that were `known`."""
    for step in range(len(numbers)):
        number = numbers[step]
        front = fronts[number]
        least = whole = sound[number]
        for k in range(index(front.entry), index(front.entry + front.entries)):
            spot = routes[k]
            least = min(least, spot if values[k] != known[k] else whole)
            known[k] = values[k]
        sound[number] = least
        if least < front.area and front.parent >= 0:
            sound[front.parent] = 0
    for step in range(2, len(numbers) + 1):  # an update that is not kept is made again for its parent
        number = numbers[len(numbers) - step]
        front = fronts[number]
        if sound[front.parent] <= fronts[front.parent].area:
            sound[number] = min(sound[number], front.area)


@inline
def renew(front: Record, strips: Ints, begins: Ints, routes: Ints, values: Floats, panel: Floats, sound: int) -> int:
    """Put the matrix back in the front's strips that are not sound, and return the first of them."""
    start, partly = 0, TILED & ((front.child < 0) | (sound == front.area))  # LAPACK and children's updates come whole
    for i in range(len(strips) * partly):
        start += begins[i + 1] - front.panel <= sound
    cut = begins[start] - front.panel
    if cut < front.area:
        for k in range(index(cut), index(front.area)):
            panel[k] = 0.0
        for k in range(index(front.entry), index(front.entry + front.entries)):
            if routes[k] >= cut:
                panel[routes[k]] = values[k]
        for row in range(max(front.width, TILE * start), TILE * tiles_in(front.width)):
            panel[strips[row // TILE] - front.panel + TILE * row + row % TILE] = 1.0
    return start


@kernel
def eliminate(
    leaves: Ints,
    stack: int,
    awaited: Ints,
    members: Ints,
    bounds: Ints,
    above: Ints,
    fronts: Records,
    strips: Ints,
    firsts: Ints,
    relative: Ints | None,
    begins: Ints,
    routes: Ints,
    values: Floats,
    known: Floats,
    sound: Ints,
    factor: Floats,
    rough: Floats,
    updates: Floats,
) -> int:
    """One thread's work, with its `stack` in the updates. It takes those of the `leaves` that no other has taken, and
    any task that `awaited` only its own last one. Returns −1, or the row that is not positive definite.

    Without `relative`, no front has a child, and the code for children is not compiled.
    """
    for leaf in range(len(leaves)):
        task = leaves[leaf]
        while task >= 0 and count_down(awaited, task) == 1:
            numbers, task = members[bounds[task] : bounds[task + 1]], above[task]
            compare(numbers, fronts, routes, values, known, sound)
            for step in range(len(numbers)):
                number = numbers[step]
                front = fronts[number]
                if sound[number] > front.area:
                    continue
                first, end = front.strip, front.strip + tiles_in(front.width) + tiles_in(front.height)
                mine = strips[first:end]
                start = renew(front, mine, begins[first:], routes, values, factor[front.panel :], sound[number])
                if relative is not None:  # noqa: SIM102 - numba drops only a plain test
                    if start == 0:
                        inherit(front, fronts, relative, mine, factor, updates, stack, EARLY)
                update = updates[front.update + (0 if front.kept else stack) :]
                failed = factorise_front(factor, mine, firsts[first:], front.width, start, update)
                done = begins[end if failed < 0 else first + failed // TILE]
                for k in range(index(begins[first + start]), index(min(done, len(rough)))):
                    rough[k] = factor[k]
                sound[number] = done - front.panel + (failed < 0)
                if failed >= 0:
                    for other in range(len(leaves)):  # leave the other threads nothing new to take
                        count_down(awaited, leaves[other])
                    return int(front.first + failed)
                if relative is not None:
                    inherit(front, fronts, relative, mine, updates, updates, stack, LATE)
    return -1
