"""Factorises a tree of fronts (Duff & Reid 1983), as far as its entries have changed since the last time.

A front takes from its children, always in the same order, and writes only what is its own. So no sum depends on which
thread does which branch, or on what was skipped.

`sound` tells how many entries of each front's panel are still right. It is one more than all if the update is too.
"""

from __future__ import annotations

from typing import Any

from numba import types
from numba.extending import intrinsic

from fewall.arrays import Floats, Ints, Record, Records
from fewall.jit import inline, kernel
from fewall.solver import portable, tiles
from fewall.solver.cholesky import by_tiles, triangle
from fewall.solver.tiles import TILE, TILED, tiles_in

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
    front: Record, fronts: Records, relative: Ints, strips: Ints, into: Floats, updates: Floats, stack: int, late: bool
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
    for number in numbers:
        front = fronts[number]
        new, old, spots = values[front.entry :], known[front.entry :], routes[front.entry :]
        least = whole = sound[number]
        for k in range(front.entries):
            spot = spots[k]
            least = min(least, spot if new[k] != old[k] else whole)
            old[k] = new[k]
        sound[number] = least
        if least < front.area and front.parent >= 0:
            sound[front.parent] = 0
    for step in range(2, len(numbers) + 1):  # an update that is not kept is made again for its parent
        number = numbers[len(numbers) - step]
        front = fronts[number]
        if sound[front.parent] <= fronts[front.parent].area:
            sound[number] = min(sound[number], front.area)


@inline
def offset(front: Record, strips: Ints, firsts: Ints, strip: int) -> int:
    """Where a strip begins in the front's panel."""
    return int(strips[strip] + firsts[strip] // TILE * TILE * TILE - front.panel if strip < len(strips) else front.area)


@inline
def renew(front: Record, strips: Ints, firsts: Ints, routes: Ints, values: Floats, factor: Floats, sound: int) -> int:
    """Put the matrix back in the strips that are not sound, and return the first of them."""
    start, partly = 0, TILED & ((front.child < 0) | (sound == front.area))  # LAPACK and children's updates come whole
    for i in range(len(strips) * partly):
        start += offset(front, strips, firsts, i + 1) <= sound
    cut = offset(front, strips, firsts, start)
    if cut < front.area:
        panel, entries, spots = factor[front.panel :], values[front.entry :], routes[front.entry :]
        stale = panel[cut : front.area]
        for k in range(len(stale)):
            stale[k] = 0.0
        for k in range(front.entries):
            if spots[k] >= cut:
                panel[spots[k]] = entries[k]
        for row in range(max(front.width, TILE * start), TILE * tiles_in(front.width)):
            factor[strips[row // TILE] + TILE * row + row % TILE] = 1.0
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
    relative: Ints,
    routes: Ints,
    values: Floats,
    known: Floats,
    sound: Ints,
    factor: Floats,
    rough: Floats,
    updates: Floats,
) -> int:
    """One thread's work, with its `stack` in the updates. It takes those of the `leaves` that no other has taken, and
    any task that `awaited` only its own last one. Returns −1, or the row that is not positive definite."""
    for task in leaves:
        while task >= 0 and count_down(awaited, task) == 1:
            numbers, task = members[bounds[task] : bounds[task + 1]], above[task]
            compare(numbers, fronts, routes, values, known, sound)
            for number in numbers:
                front = fronts[number]
                if sound[number] > front.area:
                    continue
                end = front.strip + tiles_in(front.width) + tiles_in(front.height)
                mine, starts = strips[front.strip : end], firsts[front.strip : end]
                start = renew(front, mine, starts, routes, values, factor, sound[number])
                if start == 0:
                    inherit(front, fronts, relative, mine, factor, updates, stack, False)
                update = updates[front.update + (0 if front.kept else stack) :]
                failed = factorise_front(factor, mine, starts, front.width, start, update)
                done = len(mine) if failed < 0 else failed // TILE
                begin, end = offset(front, mine, starts, start), offset(front, mine, starts, done)
                copy, fresh = rough[front.panel + begin : front.panel + end], factor[front.panel + begin :]
                for k in range(len(copy)):
                    copy[k] = fresh[k]
                sound[number] = end + (failed < 0)
                if failed >= 0:
                    for other in leaves:  # leave the other threads nothing new to take
                        count_down(awaited, other)
                    return int(front.first + failed)
                inherit(front, fronts, relative, mine, updates, updates, stack, True)
    return -1
