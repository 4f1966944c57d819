"""Multifrontal Cholesky factorisation, for a building whose walls are joined by beams or slabs.

Most of its fronts are the inner nodes of members, far too small for a library that calls BLAS on each. Those are done
in plain loops, and only the large ones by LAPACK. Branches of the tree run on separate threads; no sum depends on that.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address

from fewall.arrays import Floats, Ints, Records, record
from fewall.elements.workers import Workers
from fewall.jit import inline, kernel
from fewall.solver.tree import Tree

LARGE = 6000  # operations from which a front goes to LAPACK
BRANCH = 8  # a thread's branches each cost under its share of the whole, over this
# A front has `width` columns from `first`, each with its own rows and then `height` more.
FRONT = record(integers=("first", "width", "height", "panel", "below", "update", "child", "sibling"))


def routine(library: str, name: str, arguments: int) -> Any:
    """One of scipy's, by a name that a cached kernel finds again."""
    binding.add_symbol(f"fewall_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name))
    return types.ExternalFunction(f"fewall_{name}", types.void(*[types.voidptr] * arguments))


dpotrf, dtrsm, dsyrk = routine("lapack", "dpotrf", 5), routine("blas", "dtrsm", 11), routine("blas", "dsyrk", 10)


@inline
def by_lapack(panel: Floats, width: int, height: int, update: Floats) -> int:
    letters, signs = np.array([ord("L"), ord("R"), ord("T"), ord("N")], np.uint8), np.array([1.0, -1.0])
    sizes = np.array([width, width + height, height, 0], np.int32)
    lower, right, turned, plain = letters.ctypes, letters[1:].ctypes, letters[2:].ctypes, letters[3:].ctypes
    k, pitch, r, below = sizes.ctypes, sizes[1:].ctypes, sizes[2:].ctypes, panel[width:].ctypes
    dpotrf(lower, k, panel.ctypes, pitch, sizes[3:].ctypes)
    if height and not sizes[3]:
        dtrsm(right, lower, turned, plain, r, k, signs.ctypes, panel.ctypes, pitch, below, pitch)
        dsyrk(lower, plain, r, k, signs[1:].ctypes, below, pitch, signs.ctypes, update.ctypes, r)
    return int(sizes[3]) - 1


@inline
def by_loops(values: Floats, panel: int, width: int, height: int, updates: Floats, update: int) -> int:
    pitch = width + height
    for j in range(width):
        own = np.uint64(panel + j * pitch)
        for k in range(j):
            other = np.uint64(panel + k * pitch)
            share = values[other + np.uint64(j)]
            for i in range(np.uint64(j), np.uint64(pitch)):
                values[own + i] -= share * values[other + i]
        if not values[own + np.uint64(j)] > 0.0:
            return j
        share = 1.0 / math.sqrt(values[own + np.uint64(j)])
        for i in range(np.uint64(j), np.uint64(pitch)):
            values[own + i] *= share
    for k in range(width):
        other = np.uint64(panel + k * pitch + width)
        for j in range(np.uint64(height)):
            share, own = values[other + j], np.uint64(update) + j * np.uint64(height)
            for i in range(j, np.uint64(height)):
                updates[own + i] -= share * values[other + i]
    return -1


@kernel
def eliminate(numbers: Ints, fronts: Records, relative: Ints, values: Floats, updates: Floats) -> int:
    """These fronts, whose children are done. Returns −1, or the row that is not positive definite."""
    for number in numbers:
        front = fronts[number]
        width, height, child = front.width, front.height, front.child
        for j in range(height):
            for i in range(np.uint64(front.update + j * height + j), np.uint64(front.update + (j + 1) * height)):
                updates[i] = 0.0
        while child >= 0:
            own = fronts[child]
            for j in range(own.height):
                column, source, at = (
                    relative[own.below + j],
                    np.uint64(own.update + j * own.height),
                    np.uint64(own.below),
                )
                if column < width:
                    start = front.panel + column * (width + height)
                    for i in range(np.uint64(j), np.uint64(own.height)):
                        values[np.uint64(start + relative[at + i])] += updates[source + i]
                else:
                    start = front.update + (column - width) * height - width
                    for i in range(np.uint64(j), np.uint64(own.height)):
                        updates[np.uint64(start + relative[at + i])] += updates[source + i]
            child = own.sibling
        if width * (width + height) ** 2 > LARGE:
            row = by_lapack(values[front.panel :], width, height, updates[front.update :])
        else:
            row = by_loops(values, front.panel, width, height, updates, front.update)
        if row >= 0:
            return int(front.first + row)
    return -1


@kernel
def substitute(fronts: Records, below: Ints, values: Floats, loads: Floats, work: Floats) -> None:
    """Solve in place. `work` holds the rows of the tallest front."""
    for step in range(2 * len(fronts)):
        back = step >= len(fronts)
        front = fronts[2 * len(fronts) - 1 - step if back else step]
        width, pitch, first, at = (
            np.uint64(front.width),
            np.uint64(front.width + front.height),
            np.uint64(front.first),
            np.uint64(front.below),
        )
        for i in range(width):
            work[i] = loads[first + i]
        for i in range(width, pitch):
            work[i] = loads[np.uint64(below[at + i - width])]
        for count in range(front.width):
            j = np.uint64(front.width - 1 - count if back else count)
            column, own = np.uint64(front.panel) + j * pitch, work[j]
            if back:
                for i in range(j + np.uint64(1), pitch):
                    own -= values[column + i] * work[i]
            own = work[j] = loads[first + j] = own / values[column + j]
            if not back:
                for i in range(j + np.uint64(1), pitch):
                    work[i] -= values[column + i] * own
        if not back:
            for i in range(width, pitch):
                loads[np.uint64(below[at + i - width])] = work[i]


def teams_of(parents: Ints, costs: Floats, threads: int) -> list[Ints]:
    """The fronts of each thread's branches, and last those of the trunk."""
    totals, team, loads = costs.copy(), np.full(len(costs) + 1, threads), np.zeros(threads)
    for k in np.flatnonzero(parents >= 0).tolist():
        totals[parents[k]] += totals[k]
    small = np.append(totals <= costs.sum() / (BRANCH * threads), False)
    for k in sorted(np.flatnonzero(small[:-1] & ~small[parents]).tolist(), key=lambda k: -totals[k]):
        team[k] = loads.argmin()
        loads[team[k]] += totals[k]
    for k in reversed(np.flatnonzero(small[parents]).tolist()):
        team[k] = team[parents[k]]
    return [np.flatnonzero(team[:-1] == k) for k in range(threads + 1)] if threads > 1 else [np.arange(len(costs))]


class Fronts:
    """`values` holds the columns of each front, which are assembled and factorised in place."""

    def __init__(self, tree: Tree, workers: Workers) -> None:
        self.size, self.workers, self.starts, self.below = (
            len(tree.order),
            workers,
            tree.starts,
            np.concatenate(tree.below),
        )
        own = self.fronts = np.zeros(len(tree.below), FRONT)
        own["first"], own["width"], own["height"] = tree.starts[:-1], np.diff(tree.starts), list(map(len, tree.below))
        areas, owners = own["width"] * (own["width"] + own["height"]), np.repeat(np.arange(len(own)), own["height"])
        own["panel"], own["below"], own["child"] = (
            np.cumsum(areas) - areas,
            np.cumsum(own["height"]) - own["height"],
            -1,
        )
        parents = np.array([self.front_of(rows[0]) if len(rows) else -1 for rows in tree.below])
        for k in np.flatnonzero(parents >= 0).tolist():
            own["sibling"][k], own["child"][parents[k]] = own["child"][parents[k]], k
        self.keys, self.values = owners * self.size + self.below, np.zeros(areas.sum())
        self.intensity = float(tree.costs.sum() / areas.sum())
        self.relative, self.teams = (
            self.rows_in(parents[owners], self.below),
            teams_of(parents, tree.costs, workers.threads),
        )
        self.updates, self.work = np.zeros(self.stack(parents) + 1), np.zeros((own["width"] + own["height"]).max())

    def front_of(self, positions: Any) -> Any:
        return np.searchsorted(self.starts, positions, "right") - 1

    def rows_in(self, fronts: Ints, rows: Ints) -> Ints:
        first, width = self.fronts["first"][fronts], self.fronts["width"][fronts]
        lower = width + np.searchsorted(self.keys, fronts * self.size + rows) - self.fronts["below"][fronts]
        return np.where(rows < first + width, rows - first, lower)

    def stack(self, parents: Ints) -> int:
        """Place what each front passes on. A team has two stacks, for even and odd depths. Returns the room for all."""
        sizes, odd, start = (self.fronts["height"] ** 2).tolist(), [False] * len(parents), 0
        for k in reversed(np.flatnonzero(parents >= 0).tolist()):
            odd[k] = not odd[parents[k]]
        for team in self.teams:
            tops, most, held = [0, 0], [0, 0], dict[int, int]()
            for k in team.tolist():
                self.fronts["update"][k] = tops[odd[k]]
                tops[odd[k]] += sizes[k]
                most[odd[k]] = max(most[odd[k]], tops[odd[k]])
                tops[not odd[k]] -= held.pop(k, 0)
                held[parents[k]] = held.get(parents[k], 0) + sizes[k]
            self.fronts["update"][team] += start + most[0] * np.array(odd)[team]
            start += sum(most)
        return start

    def slots(self, rows: Ints, columns: Ints) -> Ints:
        fronts = self.front_of(columns)
        pitch = (self.fronts["width"] + self.fronts["height"])[fronts]
        return self.fronts["panel"][fronts] + (columns - self.starts[fronts]) * pitch + self.rows_in(fronts, rows)

    def factorise(self) -> int | None:
        def job(team: int, _: int) -> int:
            return eliminate(self.teams[team], self.fronts, self.relative, self.values, self.updates)

        branches = [(k, k + 1) for k in range(len(self.teams) - 1)]
        row = max(self.workers.each(job, branches)) if branches else -1
        row = row if row >= 0 else job(-1, 0)
        return None if row < 0 else row

    @property
    def pivots(self) -> Floats:
        return self.values[self.slots(np.arange(self.size), np.arange(self.size))] ** 2

    def solve(self, loads: Floats) -> Floats:
        rows = np.array(loads.T, float, order="C")
        for row in rows:
            substitute(self.fronts, self.below, self.values, row, self.work)
        return rows.T
